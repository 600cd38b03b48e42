/** Geometry on structures: distances and the structures that follow from others. */
@NullMarked
package apertura.structures;

import org.jspecify.annotations.NullMarked;
