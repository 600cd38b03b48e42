/** Fits a beam model to measurements in water. */
@NullMarked
package apertura.dose.commission;

import org.jspecify.annotations.NullMarked;
