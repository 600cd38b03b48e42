/** The Course menu: sums, earlier doses, their registration, and the kind of dose on display. */
@NullMarked
package apertura.ui.course;

import org.jspecify.annotations.NullMarked;
