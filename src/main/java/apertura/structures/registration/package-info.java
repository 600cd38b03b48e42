/** A rigid registration of two CTs on their bones, and the picture by which it is judged. */
@NullMarked
package apertura.structures.registration;

import org.jspecify.annotations.NullMarked;
