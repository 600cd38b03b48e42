/** Opens a case from any source. */
@NullMarked
package apertura.io.cases;

import org.jspecify.annotations.NullMarked;
