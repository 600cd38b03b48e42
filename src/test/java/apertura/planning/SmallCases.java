package apertura.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.Plans;
import apertura.dose.Dose;
import apertura.dose.phantom.PelvisPhantom;
import apertura.io.goals.GoalFiles;
import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.GoalSet;
import apertura.model.Leaf;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.run.Snapshot;
import apertura.planning.threads.Workers;
import apertura.solver.ScalarFunction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Coarse phantoms, built once, and bare beams for tests of shapes. */
public final class SmallCases {
    public static final Case PELVIS = new PelvisPhantom(9, 12, 12).build();

    public static final GoalSet GOALS = goals("""
            PTV70: V70 >= 95%
            PTV70: V78 <= 5%
            PTV56: V56 >= 95%
            Rectum: V50 <= 40%
            Bladder: V50 <= 35%
            Body: Dmax <= 81 Gy
            """);

    private SmallCases() {}

    public static GoalSet goals(String text) {
        return GoalFiles.parse(text);
    }

    public static GoalSet goalsAnd(String more) {
        return goals(GoalFiles.format(GOALS) + "\n" + more);
    }

    public static Settings.Builder settings() {
        return Settings.DEFAULT.toBuilder();
    }

    public static Outcome plan(GoalSet goals, Settings.Builder settings) {
        return Planner.plan(Plans.request(PELVIS, goals, settings.build()), Monitor.NONE);
    }

    /** A grid of 10 mm beamlets with some missing, in shuffled order, and without dose. */
    public static Beam holedBeam(Random random, int rows, int columns) {
        List<Beamlet> beamlets = new ArrayList<>();
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                if (random.nextDouble() < 0.8) {
                    beamlets.add(new Beamlet(10 * c + 5, 10 * r + 5, 10, 10));
                }
            }
        }
        Collections.shuffle(beamlets, random);
        BeamGeometry geometry = new BeamGeometry(new BeamAngle(0, 0), 0, 1000, new Vec3(0, 0, 0), 6);
        return new Beam(
                geometry, beamlets, () -> new DoseMatrix(1, new int[beamlets.size() + 1], new int[0], new float[0]));
    }

    /** The contract's rule, from millimetres alone. */
    public static boolean interdigitates(List<Leaf> leaves, double leafWidthMm) {
        for (int i = 1; i < leaves.size(); i++) {
            Leaf a = leaves.get(i - 1);
            Leaf b = leaves.get(i);
            if (b.yMm() - a.yMm() > 1.5 * leafWidthMm || a.leftMm() > b.rightMm() || b.leftMm() > a.rightMm()) {
                return true;
            }
        }
        return false;
    }

    public static double areaCm2(List<Leaf> leaves, double leafWidthMm) {
        return leaves.stream()
                .mapToDouble(leaf -> (leaf.rightMm() - leaf.leftMm()) * leafWidthMm / 100)
                .sum();
    }

    public static List<Aperture> apertures(Plan plan) {
        return plan.beams().stream().flatMap(beam -> beam.apertures().stream()).toList();
    }

    public static void assertGradient(ScalarFunction function, double[] x, int from, int to) {
        double[] gradient = new double[x.length];
        function.evaluate(x, 0.5, gradient);
        Random random = new Random(4);
        for (int trial = 0; trial < 3; trial++) {
            double[] direction = IntStream.range(0, x.length)
                    .mapToDouble(i -> i >= from && i < to ? 1 + random.nextGaussian() : 0)
                    .toArray();
            DoubleUnaryOperator along = t -> function.evaluate(
                    IntStream.range(0, x.length)
                            .mapToDouble(i -> x[i] + t * direction[i])
                            .toArray(),
                    0.5,
                    null);
            double slope = IntStream.range(0, x.length)
                    .mapToDouble(i -> gradient[i] * direction[i])
                    .sum();
            assertEquals(
                    (along.applyAsDouble(1e-6) - along.applyAsDouble(-1e-6)) / 2e-6,
                    slope,
                    1e-3 * Math.abs(slope) + 1e-7);
        }
    }

    public static PlanningProblem problem(Case patientCase, GoalSet goals, Settings settings) {
        return Plans.problem(patientCase, goals, settings, null, new Workers(1));
    }

    /** Two apertures on each of four spread beams, which give about the prescription. */
    public static List<WeightedAperture> fourFields(PlanningProblem problem) {
        List<WeightedAperture> segments = new ArrayList<>();
        for (int beam : problem.candidates().spread(4)) {
            ApertureShape open = problem.candidates().openField(beam);
            segments.add(new WeightedAperture(beam, open, problem.scales().openFieldWeight() * 0.14));
            segments.add(new WeightedAperture(
                    beam, open.with(3, 0, 0), problem.scales().openFieldWeight() * 0.12));
        }
        return segments;
    }

    /** The sampled dose in units of the highest prescription. */
    public static double[] inUnits(PlanningProblem problem, List<WeightedAperture> segments) {
        float[] dose = problem.model().dose(segments);
        return IntStream.range(0, dose.length)
                .mapToDouble(row -> dose[row] / problem.scales().topGy())
                .toArray();
    }

    public static Settings.Builder lean() {
        return settings().turn(Setting.LEAN, true);
    }

    public static double meanGy(Outcome outcome, String structure) {
        Dose dose = outcome.evaluation().dose();
        return dose.in(dose.patientCase().structure(structure)).orElseThrow().value(Metric.Statistic.MEAN);
    }

    /** Every snapshot of a run is added to the list. */
    public static Outcome watched(Request request, List<Snapshot> snapshots) {
        return Planner.plan(request, new Monitor() {
            @Override
            public void snapshot(Snapshot snapshot) {
                snapshots.add(snapshot);
            }

            @Override
            public long snapshotMillis() {
                return 0;
            }
        });
    }
}
