/** Doses as values, and what every dose engine shares. Each engine has a package below this one. */
@NullMarked
package apertura.dose;

import org.jspecify.annotations.NullMarked;
