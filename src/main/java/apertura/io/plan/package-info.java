/** The plan file. */
@NullMarked
package apertura.io.plan;

import org.jspecify.annotations.NullMarked;
