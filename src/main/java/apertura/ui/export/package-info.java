/** The window's Export. */
@NullMarked
package apertura.ui.export;

import org.jspecify.annotations.NullMarked;
