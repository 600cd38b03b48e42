/** The window's side of the dose engine: the second check, commissioning and stored beamlets. */
@NullMarked
package apertura.ui.engine;

import org.jspecify.annotations.NullMarked;
