/** Photon dose by Monte Carlo transport in water of varying density. docs/monte-carlo.md has the model. */
@NullMarked
package apertura.dose.montecarlo;

import org.jspecify.annotations.NullMarked;
