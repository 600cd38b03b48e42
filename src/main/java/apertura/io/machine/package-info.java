/** The machine file and the presets. */
@NullMarked
package apertura.io.machine;

import org.jspecify.annotations.NullMarked;
