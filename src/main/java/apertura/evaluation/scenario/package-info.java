/** A dose under set-up errors: the shifts, the dose as a shifted patient receives it, and what that does to the goals. */
@NullMarked
package apertura.evaluation.scenario;

import org.jspecify.annotations.NullMarked;
