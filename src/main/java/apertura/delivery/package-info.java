/** A plan on a treatment machine: leaf and jaw positions, their order, monitor units and time. */
@NullMarked
package apertura.delivery;

import org.jspecify.annotations.NullMarked;
