/** The numerical experiments of Kong's and Zhou's theses, rerun on instances drawn as they describe. */
@NullMarked
package apertura.experiments;

import org.jspecify.annotations.NullMarked;
