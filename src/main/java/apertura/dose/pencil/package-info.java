/** The photon pencil beam: dose from a CT and the positions of leaves and jaws. docs/dose-engine.md has the model. */
@NullMarked
package apertura.dose.pencil;

import org.jspecify.annotations.NullMarked;
