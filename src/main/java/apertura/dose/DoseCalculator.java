package apertura.dose;

import apertura.delivery.Delivery;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.Progress;
import java.util.List;
import java.util.Optional;

/** Gives the plans on one case their dose over the whole course: from the case's matrices, or by a dose engine. */
public sealed interface DoseCalculator permits MatrixCalculator, EngineCalculator {
    /** For this plan and others like it. Only a plan that the matrices do not hold gets an engine, on its own machine. */
    static DoseCalculator of(Case patientCase, Plan plan, DoseEngine.Factory engines, int threads) {
        return plan.isComputed()
                ? of(engines.on(patientCase, plan.requireMachine(), threads))
                : onMatrices(patientCase);
    }

    static DoseCalculator of(DoseEngine engine) {
        return new EngineCalculator(engine);
    }

    static DoseCalculator onMatrices(Case patientCase) {
        return new MatrixCalculator(patientCase);
    }

    Case patientCase();

    /** Empty where the dose is a sum of the matrices' columns. */
    Optional<DoseEngine> engine();

    Dose dose(Plan plan, Progress progress);

    /** Good enough to steer a search or to show its progress, and for no figure. An engine gathers arcs in few directions. */
    default Dose roughDose(Plan plan, Progress progress) {
        return dose(plan, progress);
    }

    /** For each unit of the plan's weight, in these voxels alone. */
    double[] unitDose(Plan plan, int[] voxels);

    /** Of free beamlet weights, one array for each of the beams. */
    Dose dose(List<Beam> beams, List<double[]> fluences);

    /** The same, to steer a search. */
    default Dose roughDose(List<Beam> beams, List<double[]> fluences) {
        return dose(beams, fluences);
    }

    /** The mean dose that each beam of a plan's delivery gives these voxels. */
    double[] beamsGy(Plan plan, Delivery delivery, int[] voxels);

    /** What kind of dose it gives, as a sentence. */
    String describe();
}
