/** What the panes share: actions, plots, colours, text and dialogs. */
@NullMarked
package apertura.ui.controls;

import org.jspecify.annotations.NullMarked;
