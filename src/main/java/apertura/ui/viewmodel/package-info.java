/** The window's view-models. They hold no widgets, and are used from the JavaFX thread only. */
@NullMarked
package apertura.ui.viewmodel;

import org.jspecify.annotations.NullMarked;
