/** Which apertures a beam may form, and which of them is cheapest. */
@NullMarked
package apertura.planning.aperture;

import org.jspecify.annotations.NullMarked;
