/** Checks a case's matrices against what the case says of them. */
@NullMarked
package apertura.evaluation.audit;

import org.jspecify.annotations.NullMarked;
