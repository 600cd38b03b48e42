/** Sets of plans on one pool of apertures, and navigation among their blends. */
@NullMarked
package apertura.planning.tradeoff;

import org.jspecify.annotations.NullMarked;
