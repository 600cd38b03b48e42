package apertura.workflow;

import apertura.dose.BeamSet;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Progress;

/** Stores a case with beamlet matrices that are computed from its CT, for other programs. */
public final class ComputeBeams {
    private ComputeBeams() {}

    /** Aims the beams and sizes their matrices, which {@link BeamSetFile} then computes as it writes them. */
    public static BeamSet of(
            Case patientCase, GoalSet goals, Machine machine, BeamSet.Choice choice, Progress progress) {
        return BeamSet.of(patientCase, goals, machine, choice, Engines.PENCIL_BEAM, progress);
    }
}
