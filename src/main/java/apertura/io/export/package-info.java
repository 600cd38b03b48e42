/** The one way to export a plan, for the command line and the window. */
@NullMarked
package apertura.io.export;

import org.jspecify.annotations.NullMarked;
