/** A run's candidate beams: the case's own, or those that a dose engine computes. */
@NullMarked
package apertura.planning.beams;

import org.jspecify.annotations.NullMarked;
