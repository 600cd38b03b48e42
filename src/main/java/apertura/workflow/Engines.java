package apertura.workflow;

import apertura.dose.DoseEngine;
import apertura.dose.pencil.PencilBeamEngine;

/** The dose engines, and which of them serves. */
final class Engines {
    static final DoseEngine.Factory PENCIL_BEAM = PencilBeamEngine::new;

    private Engines() {}

    static int allCores() {
        return Runtime.getRuntime().availableProcessors();
    }
}
