/** New weights for given shapes or beamlets. */
@NullMarked
package apertura.planning.refit;

import org.jspecify.annotations.NullMarked;
