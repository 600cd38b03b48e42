/** The default planner: column generation with corrective steps. */
@NullMarked
package apertura.planning.auto;

import org.jspecify.annotations.NullMarked;
