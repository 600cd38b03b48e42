/** Photon dose by Monte Carlo transport in water of varying density. docs/dose-engine.md has the model. */
@NullMarked
package apertura.dose.montecarlo;

import org.jspecify.annotations.NullMarked;
