/** A case, its goals and its settings as one problem for any planner. */
@NullMarked
package apertura.planning.problem;

import org.jspecify.annotations.NullMarked;
