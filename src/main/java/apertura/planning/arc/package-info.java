/** Plans arcs: column generation at ever closer control points, then descent on the moving leaves. */
@NullMarked
package apertura.planning.arc;

import org.jspecify.annotations.NullMarked;
