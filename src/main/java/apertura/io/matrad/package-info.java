/** matRad photon workspaces. */
@NullMarked
package apertura.io.matrad;

import org.jspecify.annotations.NullMarked;
