package apertura.api;

import apertura.dose.Dose;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.workflow.GoalInput;
import apertura.workflow.GridDose;
import apertura.workflow.NamedDose;
import apertura.workflow.OpenPlan;
import java.util.List;
import java.util.stream.IntStream;

/** The dose of a whole course on a case: a plan's, or another system's. */
public final class DoseDistribution {
    private final NamedDose named;
    private final List<Note> runNotes;

    DoseDistribution(NamedDose named, List<Note> runNotes) {
        this.named = named;
        this.runNotes = runNotes;
    }

    private Dose values() {
        return InputException.from(() -> named.course(Progress.NONE).whole());
    }

    /** The grid of {@link #gy}, which is the case's. */
    public VoxelGrid grid() {
        return new VoxelGrid(named.patientCase().grid());
    }

    /** A new array with the dose at each voxel's centre. NaN is unknown, not zero. */
    public float[] gy() {
        return values().atVoxels(IntStream.range(0, named.patientCase().grid().voxelCount())
                .toArray());
    }

    /** The histogram that the window and the report draw. Contours are sampled finer than the grid. */
    public DoseVolumeHistogram dvh(String structure) {
        return InputException.from(
                () -> new DoseVolumeHistogram(values().in(named.patientCase().structure(structure))
                        .orElseThrow(() -> new BadInputException("the dose of " + structure + " is unknown"))));
    }

    /** Judges it as {@code apertura evaluate} does. A plan keeps its own densities, whatever the goals say. */
    public PlanEvaluation evaluate(Goals goals) {
        return InputException.from(() -> {
            Case before = named instanceof OpenPlan plan ? plan.present() : named.patientCase();
            GoalInput fitted = goals.fittedTo(before);
            Case defined = fitted.define(before);
            if (named instanceof OpenPlan plan) {
                OpenPlan moved = plan.on(defined);
                return new PlanEvaluation(moved, moved.onItsPriors(fitted.goals(moved.dosedCase())), runNotes);
            }
            return new PlanEvaluation(
                    new GridDose(values().withStructuresOf(defined), named.fractions(), named.notes()),
                    fitted.goals(defined),
                    runNotes);
        });
    }
}
