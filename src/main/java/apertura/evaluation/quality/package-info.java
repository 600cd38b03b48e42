/** What a physicist looks at besides the goals. */
@NullMarked
package apertura.evaluation.quality;

import org.jspecify.annotations.NullMarked;
