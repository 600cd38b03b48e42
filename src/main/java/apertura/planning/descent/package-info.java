/** A convex cost of the sampled dose, and the descent that lowers it. */
@NullMarked
package apertura.planning.descent;

import org.jspecify.annotations.NullMarked;
