/** Dose from weights, and figures from dose. */
@NullMarked
package apertura.dose;

import org.jspecify.annotations.NullMarked;
