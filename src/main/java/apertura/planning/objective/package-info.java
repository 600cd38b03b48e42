/** The objectives that the planners minimise, and how their weights follow the goals. */
@NullMarked
package apertura.planning.objective;

import org.jspecify.annotations.NullMarked;
