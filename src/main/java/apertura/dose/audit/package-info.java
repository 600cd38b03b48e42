/** Checks a case's matrices against what the case says of them. */
@NullMarked
package apertura.dose.audit;

import org.jspecify.annotations.NullMarked;
