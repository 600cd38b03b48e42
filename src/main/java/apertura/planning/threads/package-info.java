/** Work on a run's threads, with results that do not depend on their number. */
@NullMarked
package apertura.planning.threads;

import org.jspecify.annotations.NullMarked;
