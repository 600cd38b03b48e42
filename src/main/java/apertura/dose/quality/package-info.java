/** What a physicist looks at besides the goals. */
@NullMarked
package apertura.dose.quality;

import org.jspecify.annotations.NullMarked;
