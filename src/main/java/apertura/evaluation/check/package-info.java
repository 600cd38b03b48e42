/** The second check: the engine's dose of a plan beside the dose that came with it. */
@NullMarked
package apertura.evaluation.check;

import org.jspecify.annotations.NullMarked;
