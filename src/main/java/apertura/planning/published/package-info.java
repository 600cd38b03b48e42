/** The published conditional gradient methods on their planning models. */
@NullMarked
package apertura.planning.published;

import org.jspecify.annotations.NullMarked;
