/** Steps that importers share in making a case. */
@NullMarked
package apertura.io.build;

import org.jspecify.annotations.NullMarked;
