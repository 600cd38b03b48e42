package apertura.planning.beams;

import apertura.dose.Aiming;
import apertura.dose.DoseEngine;
import apertura.dose.Shadow;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.PlanBeam;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.planning.threads.Workers;
import apertura.structures.Masks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Two nearly opposed beams that glance a target under the skin, and their open fields. */
final class Tangents {
    static final double USUAL_FLASH_MM = 20;
    /** A target lies under the skin where it comes this near to it. */
    static final double UNDER_SKIN_MM = 10;

    /** From the target's surface to the deep edge of an open field. */
    static final double USUAL_MARGIN_MM = 5;

    private static final int STEP_DEG = 2;
    /** The beams may be this far from opposed, which lets their deep edges lie in one plane. */
    private static final int MOST_SKEW_DEG = 12;

    private static final int MOST_COLLIMATOR_DEG = 30;
    private static final int TISSUE_POINTS = 36000;
    private static final int TARGET_POINTS = 2500;
    /** What the whole of an organ in a field costs, in target volumes of other tissue: with a goal, and without. */
    private static final double NAMED_ORGAN = 15;

    private static final double OTHER_ORGAN = 3;
    /** A smaller structure without a goal, such as a scar or a wire, does not steer the beams. */
    private static final double LEAST_ORGAN_CC = 50;
    /** Tangents cross at most this much other tissue, beside the target's volume and this many cc. */
    private static final double MOST_TISSUE_IN_TARGETS = 2;

    private static final double MOST_TISSUE_CC = 600;

    private final DoseEngine engine;
    private final Aiming aiming;
    private final List<Vec3> skinMm;
    private final List<Vec3> targetMm;
    /** A sample of the tissue outside the targets, and what each point costs in a field. */
    private final List<Vec3> tissueMm = new ArrayList<>();

    private final double[] costs;
    private final double pointCc;
    private final double targetCc;

    Tangents(DoseEngine engine, Aiming aiming, List<Structure> targets, GoalSet goals) {
        this.engine = engine;
        this.aiming = aiming;
        skinMm = aiming.skinWithinMm(UNDER_SKIN_MM);
        if (skinMm.isEmpty()) {
            throw central(
                    targets.get(0).name() + " lies more than " + Decimals.plain(UNDER_SKIN_MM) + " mm under the skin");
        }
        Case patientCase = engine.patientCase();
        Grid grid = patientCase.grid();
        List<Vec3> surface = aiming.surfaceMm();
        targetMm = IntStream.of(thinned(IntStream.range(0, surface.size()).toArray(), TARGET_POINTS))
                .mapToObj(surface::get)
                .toList();
        BitSet treated = new BitSet();
        targets.forEach(target -> treated.or(Masks.of(target.voxels())));
        targetCc = treated.cardinality() * grid.voxelCc();
        int[] tissue = Arrays.stream(engine.densities().dosedVoxels())
                .filter(voxel -> !treated.get(voxel))
                .toArray();
        int[] sample = thinned(tissue, TISSUE_POINTS);
        pointCc = grid.voxelCc() * tissue.length / sample.length;
        Arrays.stream(sample).forEach(voxel -> tissueMm.add(grid.centreMm(voxel)));
        costs = new double[sample.length];
        Arrays.fill(costs, pointCc / targetCc);
        for (Structure organ : patientCase.structures()) {
            boolean named = goals.goals().stream()
                    .anyMatch(goal -> patientCase.structure(goal.structure()).equals(organ));
            double cc = organ.size() * grid.voxelCc();
            boolean apart =
                    2 * Arrays.stream(organ.voxels()).filter(treated::get).count() < organ.size();
            if (apart && !organ.isNamedAsBody() && (named || cc > LEAST_ORGAN_CC)) {
                for (int i = 0; i < sample.length; i++) {
                    costs[i] += organ.contains(sample[i]) ? (named ? NAMED_ORGAN : OTHER_ORGAN) * pointCc / cc : 0;
                }
            }
        }
    }

    private static BadInputException central(String cause) {
        return new BadInputException("tangents are for a target on the patient's surface, such as a breast, but "
                + cause + "; plan it with other beams");
    }

    /** About so many, spread by the golden ratio so that they follow no line of the grid. */
    private static int[] thinned(int[] all, int wanted) {
        return IntStream.range(0, all.length)
                .filter(i -> (0.6180339887 * i) % 1 * all.length < wanted)
                .map(i -> all[i])
                .toArray();
    }

    /** The pair that crosses the least of the organs and of other tissue. */
    List<BeamGeometry> best(Vec3 isocenterMm, Settings settings, Workers workers) {
        int count = 360 / STEP_DEG;
        IntFunction<BeamGeometry> beam =
                i -> engine.machine().geometry(new BeamAngle(i % count * STEP_DEG, 0), 0, isocenterMm);
        List<Double> each = workers.map(
                count,
                i -> settings.avoids(i * STEP_DEG) || aiming.collides(beam.apply(i))
                        ? Double.POSITIVE_INFINITY
                        : crossed(beam.apply(i), point -> costs[point]));
        List<BeamGeometry> best = List.of();
        double least = Double.POSITIVE_INFINITY;
        for (int first = 0; first < count; first++) {
            for (int second = first + (180 - MOST_SKEW_DEG) / STEP_DEG; second <= first + count / 2; second++) {
                if (each.get(first) + each.get(second % count) < least) {
                    least = each.get(first) + each.get(second % count);
                    best = List.of(beam.apply(first), beam.apply(second));
                }
            }
        }
        if (best.isEmpty()) {
            throw new BadInputException("no two opposed beams clear the patient and the sectors to avoid");
        }
        double crossedCc = crossed(best.get(0), point -> pointCc);
        if (crossedCc > MOST_TISSUE_CC + MOST_TISSUE_IN_TARGETS * targetCc || !isGlancing(best.get(0))) {
            throw central("the best pair would go through the patient, across " + Decimals.fixed(crossedCc, 0)
                    + " cc of other tissue");
        }
        return best.stream()
                .sorted(Comparator.comparingDouble(own -> own.angle().gantryDeg()))
                .toList();
    }

    /** Whether the field reaches the patient's outline: just beyond its outer edge, rays meet little tissue. */
    private boolean isGlancing(BeamGeometry beam) {
        Shadow field = shadow(beam);
        int side = outwards(beam);
        List<Vec3> seen = aiming.projected(beam, tissueMm);
        Function<Integer, Long> beyond = way -> seen.stream()
                .filter(point -> {
                    int pair = field.pairAt(point.y());
                    return field.isOpen(pair)
                            && (way > 0 ? point.x() - field.rightMm()[pair] : field.leftMm()[pair] - point.x())
                                    > UNDER_SKIN_MM;
                })
                .count();
        return 10 * beyond.apply(side) < beyond.apply(-side);
    }

    private Shadow shadow(BeamGeometry beam) {
        return Shadow.of(engine.machine(), aiming.projected(beam, targetMm), USUAL_MARGIN_MM);
    }

    private double crossed(BeamGeometry beam, IntToDoubleFunction cost) {
        Shadow field = shadow(beam);
        List<Vec3> seen = aiming.projected(beam, tissueMm);
        return IntStream.range(0, seen.size())
                .filter(i -> field.holds(seen.get(i)))
                .mapToDouble(cost)
                .sum();
    }

    /** 1 if the air lies towards +x in the beam's-eye view, and otherwise -1. */
    private int outwards(BeamGeometry beam) {
        return aiming.projected(beam, tissueMm).stream().mapToDouble(Vec3::x).sum() / tissueMm.size()
                        < aiming.projected(beam, targetMm).stream()
                                        .mapToDouble(Vec3::x)
                                        .sum()
                                / targetMm.size()
                ? 1
                : -1;
    }

    /** With the collimator turned so that the deep jaw follows the chest wall. */
    BeamGeometry alongChestWall(BeamGeometry beam) {
        return IntStream.rangeClosed(-MOST_COLLIMATOR_DEG, MOST_COLLIMATOR_DEG)
                .mapToObj(degrees -> beam.at(beam.angle(), (360 + degrees) % 360))
                .map(turned -> Map.entry(turned, withinJaws(turned)))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    private double withinJaws(BeamGeometry beam) {
        List<Vec3> target = aiming.projected(beam, targetMm);
        DoubleSummaryStatistics x = target.stream().mapToDouble(Vec3::x).summaryStatistics();
        DoubleSummaryStatistics y = target.stream().mapToDouble(Vec3::y).summaryStatistics();
        List<Vec3> seen = aiming.projected(beam, tissueMm);
        return IntStream.range(0, seen.size())
                .filter(i -> seen.get(i).x() > x.getMin()
                        && seen.get(i).x() < x.getMax()
                        && seen.get(i).y() > y.getMin()
                        && seen.get(i).y() < y.getMax())
                .mapToDouble(i -> costs[i])
                .sum();
    }

    /** One monitor unit through the targets' outline, opened this far beyond the skin over them. */
    PlanBeam openField(BeamGeometry beam, double marginMm, double flashMm) {
        Shadow field = aiming.conformal(beam, marginMm);
        Shadow flash = Shadow.of(
                engine.machine(),
                aiming.projected(beam, skinMm),
                flashMm + 5 * Math.cbrt(engine.patientCase().grid().voxelCc()));
        boolean right = outwards(beam) > 0;
        for (int pair = 0; pair < field.pairs(); pair++) {
            if (field.isOpen(pair) && right) {
                field.rightMm()[pair] = Math.max(field.rightMm()[pair], flash.rightMm()[pair]);
            } else if (field.isOpen(pair)) {
                field.leftMm()[pair] = Math.min(field.leftMm()[pair], flash.leftMm()[pair]);
            }
        }
        return new PlanBeam(beam, List.of(new Aperture(1, field.leaves())));
    }
}
