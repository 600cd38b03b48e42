/** From goals to apertures: the planning models, aperture pricing, machine rules and the planners. */
@NullMarked
package apertura.planning;

import org.jspecify.annotations.NullMarked;
