package apertura.workflow;

import apertura.dose.DoseEngine;
import apertura.evaluation.check.Gamma;
import apertura.evaluation.check.SecondCheck;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.structures.Overrides;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The second check: a plan's dose from its leaves and the CT, beside the dose that the plan came with. */
public final class Recalculate {
    private Recalculate() {}

    /** Beside the other dose or else, for a plan on matrices, theirs. */
    public static SecondCheck of(
            OpenPlan plan, Machine machine, @Nullable DoseGrid other, Gamma.Criteria criteria, Progress progress) {
        DoseEngine engine = plan.engines().on(plan.patientCase().withoutBeams(), machine, Engines.allCores());
        return SecondCheck.of(engine, plan.patientCase(), plan.plan(), machine, other, criteria, progress)
                .noting(plan.densityNote().stream().toList());
    }

    /** Another system's plan. One of our own exports brings its densities, which take the place of the case's. */
    public static SecondCheck of(
            Case patientCase, ClinicPlan plan, Machine machine, Gamma.Criteria criteria, Progress progress) {
        boolean own = !plan.overrides().isEmpty();
        Case anatomy = (own ? Overrides.imposed(patientCase, plan.overrides()) : patientCase).withoutBeams();
        return SecondCheck.of(Engines.PENCIL_BEAM.on(anatomy, machine, Engines.allCores()), plan, criteria, progress)
                .noting(
                        own
                                ? List.of(Note.of("The RT Plan brings the override "
                                        + Overrides.describe(plan.overrides()) + ", which was applied."))
                                : List.of());
    }
}
