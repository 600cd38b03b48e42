/** What the panes share: actions, plots, colours, text and dialogs. */
@NullMarked
package apertura.ui.kit;

import org.jspecify.annotations.NullMarked;
