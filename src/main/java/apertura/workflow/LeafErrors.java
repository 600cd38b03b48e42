package apertura.workflow;

import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.evaluation.Evaluation;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Leaf;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** A plan's goals if every open leaf stands a little further out than planned, and if every one stands further in. */
public record LeafErrors(double mm, List<GoalResult> planned, List<GoalResult> wider, List<GoalResult> narrower) {
    public static final double USUAL_MM = 1;
    private static final double MOST_MM = 5;

    public static LeafErrors of(OpenPlan plan, GoalSet goals, double mm, Progress progress) {
        if (!(mm > 0 && mm <= MOST_MM)) {
            throw new BadInputException("a leaf error must be above 0 and at most " + Decimals.plain(MOST_MM) + " mm");
        }
        plan.plan().requireWholeCourse();
        DoubleFunction<List<GoalResult>> off =
                by -> Evaluation.of(dose(plan, by, progress).inFractions(plan.fractions()), goals)
                        .results();
        return new LeafErrors(mm, plan.evaluate(goals, progress).results(), off.apply(mm), off.apply(-mm));
    }

    private static Dose dose(OpenPlan open, double mm, Progress progress) {
        DoseEngine engine = open.calculator().engine().orElse(null);
        if (engine != null) {
            return engine.dose(
                    Fields.of(open.patientCase(), open.plan(), Fields.ARC_BIN_DEG).stream()
                            .map(field -> new TreatmentField(
                                    field.geometry(),
                                    field.exposures().stream()
                                            .map(exposure -> exposure.widened(
                                                    mm,
                                                    engine.machine()
                                                            .beamFor(field.geometry())
                                                            .leafGapMm()))
                                            .toList()))
                            .toList(),
                    progress);
        }
        open.plan().requireStatic("a leaf error on a case's own beams");
        List<Beam> beams = open.plan().beams().stream()
                .map(beam -> open.patientCase().beam(beam.angle()))
                .toList();
        return open.calculator()
                .dose(
                        beams,
                        IntStream.range(0, beams.size())
                                .mapToObj(b -> fluence(
                                        beams.get(b), open.plan().beams().get(b), mm))
                                .toList());
    }

    /** A beamlet counts by the share of it that is open. */
    private static double[] fluence(Beam beam, PlanBeam planned, double mm) {
        double[] fluence = new double[beam.beamlets().size()];
        for (Aperture aperture : planned.apertures()) {
            for (Leaf leaf : aperture.leaves()) {
                for (int j = 0; j < fluence.length && leaf.rightMm() > leaf.leftMm(); j++) {
                    Beamlet cell = beam.beamlets().get(j);
                    double openMm =
                            Math.min(cell.rightMm(), leaf.rightMm() + mm) - Math.max(cell.leftMm(), leaf.leftMm() - mm);
                    fluence[j] += Math.abs(cell.yMm() - leaf.yMm()) < cell.heightMm() / 2 && openMm > 0
                            ? aperture.weight() * openMm / cell.widthMm()
                            : 0;
                }
            }
        }
        return fluence;
    }

    public List<String> headings() {
        return List.of("Goal", "As planned", "Leaves " + Decimals.plain(mm) + " mm further out", "Further in");
    }

    /** One for each goal, as text under the headings. */
    public List<List<String>> rows() {
        return IntStream.range(0, planned.size())
                .mapToObj(g -> List.of(
                        planned.get(g).goal().toString(),
                        text(planned.get(g)),
                        text(wider.get(g)),
                        text(narrower.get(g))))
                .toList();
    }

    private static String text(GoalResult result) {
        return (result.met() ? "" : "MISSED ") + result.goal().metric().unit().after(Decimals.fixed(result.value(), 2));
    }
}
