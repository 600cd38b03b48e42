/** Figures from a dose: goal values, indices, scenarios and comparisons. It does not know which engine gave the dose. */
@NullMarked
package apertura.evaluation;

import org.jspecify.annotations.NullMarked;
