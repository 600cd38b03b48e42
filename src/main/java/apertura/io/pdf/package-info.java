/** The PDF report. */
@NullMarked
package apertura.io.pdf;

import org.jspecify.annotations.NullMarked;
