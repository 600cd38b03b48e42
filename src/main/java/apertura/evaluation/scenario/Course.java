package apertura.evaluation.scenario;

import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.model.Case;
import apertura.model.Delivered;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A course of treatment, of which a part may have been given.
 *
 * @param planned the dose of the fractions to come, with the patient as planned
 * @param given the dose so far, with the shifts that it had; null before the first fraction
 */
public record Course(Dose planned, @Nullable Dose given) {
    public static Course of(DoseCalculator calculator, Plan plan, Progress progress) {
        return of(calculator, plan, calculator.dose(plan, progress), progress);
    }

    /** {@code planned} is the plan's own dose. */
    public static Course of(DoseCalculator calculator, Plan plan, Dose planned, Progress progress) {
        Case patientCase = planned.inFractions(plan.fractions()).patientCase();
        if (plan.delivered().isEmpty()) {
            return new Course(planned, null);
        }
        double[] gy = new double[patientCase.grid().voxelCount()];
        for (Delivered part : plan.delivered()) {
            Dose dose = calculator.dose(part.plan(), progress);
            double reachMm =
                    part.shiftsMm().stream().mapToDouble(Vec3::length).max().orElseThrow();
            PaddedGrid grid = new PaddedGrid(dose, new Vec3(reachMm, reachMm, reachMm));
            double[] field = grid.field(dose);
            Blur blur = grid.blur(part.shiftsMm());
            double share = (double) part.shiftsMm().size() / part.plan().fractions();
            Arrays.parallelSetAll(
                    gy,
                    voxel -> Double.isNaN(dose.atVoxel(voxel))
                            ? Double.NaN
                            : gy[voxel] + share * blur.at(field, grid.place(voxel)));
        }
        return new Course(
                planned, Dose.ofVoxels(patientCase, voxel -> gy[voxel]).inFractions(plan.deliveredFractions()));
    }

    /** What has been given, and what is planned. */
    public Dose whole() {
        return after(planned);
    }

    /** What has been given, and this. */
    public Dose after(Dose rest) {
        return given == null ? rest : rest.plus(given);
    }

    /** The whole course, with the fractions to come all shifted alike, by the static dose cloud. */
    public Scenarios scenarios(double shiftMm) {
        return Scenarios.of(planned, shiftMm).map(this::after);
    }

    /** The same by the dose engine, for the plan whose course this is. */
    public Scenarios recomputed(DoseCalculator calculator, Plan plan, double shiftMm, Progress progress) {
        return Scenarios.recomputed(calculator, plan, planned, shiftMm, progress)
                .map(this::after);
    }

    /** What a reader must know of a plan that is the rest of a course. */
    public static Optional<String> note(Plan plan) {
        return plan.delivered().isEmpty()
                ? Optional.empty()
                : Optional.of("The figures are those of the whole course: " + plan.deliveredFractions()
                        + " fractions as delivered, and this plan's " + plan.fractions() + ".");
    }
}
