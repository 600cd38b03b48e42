/** The window's saved work. */
@NullMarked
package apertura.io.workspace;

import org.jspecify.annotations.NullMarked;
