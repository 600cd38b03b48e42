/** The dose of arcs on a case's matrices, with the leaves moving. */
@NullMarked
package apertura.dose.arc;

import org.jspecify.annotations.NullMarked;
