/** Dose on the CT. */
@NullMarked
package apertura.ui.slice;

import org.jspecify.annotations.NullMarked;
