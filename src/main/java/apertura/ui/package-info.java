/** The workstation's window: its actions, panes and dialogs. */
@NullMarked
package apertura.ui;

import org.jspecify.annotations.NullMarked;
