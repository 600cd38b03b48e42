/** The lines that the window and the report both draw: isodoses, outlines and shadows. */
@NullMarked
package apertura.evaluation.picture;

import org.jspecify.annotations.NullMarked;
