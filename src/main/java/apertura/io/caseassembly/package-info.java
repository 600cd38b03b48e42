/** Steps that importers share in making a case. */
@NullMarked
package apertura.io.caseassembly;

import org.jspecify.annotations.NullMarked;
