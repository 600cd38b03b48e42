/** Synthetic patients and the pencil beam that doses them. */
@NullMarked
package apertura.dose.phantom;

import org.jspecify.annotations.NullMarked;
