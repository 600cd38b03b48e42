package apertura.planning.corrective;

import apertura.delivery.BeamCells;
import apertura.model.Aperture;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.descent.ProjectedDescent;
import apertura.planning.descent.QuasiNewton;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Apertures whose leaves may stand inside a beamlet, as variables: each one's weight, then its open rows' left and right
 * leaves. The bounds keep every opening in one piece, and so keep the rules that the shapes obey.
 */
final class DirectApertures implements ProjectedDescent.Variables {
    private static final double REACH_MM = 10;
    private static final double NARROWEST_MM = 5;
    private static final double LEAF_UNIT_MM = 5;

    /** As a share of the mean weight. */
    private static final double WEIGHT_UNIT = 0.1;

    /** A step between neighbouring leaves is priced as a parabola below about this length. */
    private static final double ROUNDING_MM = 1;

    private final PlanningProblem problem;
    private final SampledProblem model;
    private final double perEdgeMm;
    private final double weightUnit;
    private final List<Field> fields = new ArrayList<>();
    private final float[] start;
    private final float[] lowest;
    private final float[] highest;

    private record Field(int beam, BeamCells cells, List<Shape> shapes) {}

    /**
     * @param first its weight's place among the variables
     * @param joined whether each open row touches the one before it
     * @param otherPrice for each unit of weight, beside the leaves' sides
     */
    private record Shape(int first, List<Leaf> leaves, int[] rows, boolean[] joined, double otherPrice) {
        int left(int leaf) {
            return first + 1 + 2 * leaf;
        }
    }

    DirectApertures(PlanningProblem problem, SampledProblem model, List<WeightedAperture> segments, ShapePrice price) {
        this.problem = problem;
        this.model = model;
        perEdgeMm = price.perEdgeMm();
        weightUnit = WEIGHT_UNIT
                * segments.stream()
                        .mapToDouble(WeightedAperture::weight)
                        .average()
                        .orElseThrow();
        int count = segments.stream()
                .mapToInt(s -> 1
                        + 2
                                * problem.candidates()
                                        .get(s.beam())
                                        .leaves(s.shape())
                                        .size())
                .sum();
        start = new float[count];
        lowest = new float[count];
        highest = new float[count];
        int first = 0;
        for (int beam : segments.stream()
                .map(WeightedAperture::beam)
                .distinct()
                .sorted()
                .toList()) {
            MlcRules rules = problem.candidates().get(beam);
            List<Double> boundariesMm = rules.beam().beamlets().stream()
                    .flatMap(cell -> Stream.of(cell.yMm() - cell.heightMm() / 2, cell.yMm() + cell.heightMm() / 2))
                    .map(mm -> mm + 0.0)
                    .distinct()
                    .sorted()
                    .toList();
            Field field = new Field(beam, new BeamCells(rules.beam(), boundariesMm), new ArrayList<>());
            for (WeightedAperture segment :
                    segments.stream().filter(s -> s.beam() == beam).toList()) {
                Shape shape = shape(
                        first,
                        segment.weight(),
                        rules.leaves(segment.shape()),
                        boundariesMm,
                        price.of(rules, segment.shape()));
                bound(shape, field.cells, boundariesMm, rules.simplicity().leastPieceCm2());
                field.shapes.add(shape);
                first = shape.left(shape.rows.length);
            }
            fields.add(field);
        }
    }

    private DirectApertures(DirectApertures other, SampledProblem model) {
        this.model = model;
        problem = other.problem;
        perEdgeMm = other.perEdgeMm;
        weightUnit = other.weightUnit;
        fields.addAll(other.fields);
        start = other.start;
        lowest = other.lowest;
        highest = other.highest;
    }

    DirectApertures on(SampledProblem other) {
        return new DirectApertures(this, other);
    }

    float[] start() {
        return start;
    }

    private Shape shape(int first, double weight, List<Leaf> leaves, List<Double> boundariesMm, double price) {
        int[] rows = leaves.stream()
                .mapToInt(leaf -> -Collections.binarySearch(boundariesMm, leaf.yMm()) - 2)
                .toArray();
        Shape shape = new Shape(first, leaves, rows, new boolean[rows.length], 0);
        start[first] = (float) (weight / weightUnit);
        lowest[first] = (float) (Math.min(weight, Math.max(problem.limits().leastWeight(), weight / 10)) / weightUnit);
        highest[first] = Float.MAX_VALUE;
        for (int n = 0; n < rows.length; n++) {
            Leaf leaf = leaves.get(n);
            start[shape.left(n)] = (float) (leaf.leftMm() / LEAF_UNIT_MM);
            start[shape.left(n) + 1] = (float) (leaf.rightMm() / LEAF_UNIT_MM);
            shape.joined[n] = n > 0
                    && rows[n] == rows[n - 1] + 1
                    && leaf.leftMm() <= leaves.get(n - 1).rightMm()
                    && leaves.get(n - 1).leftMm() <= leaf.rightMm();
        }
        return new Shape(
                first,
                leaves,
                rows,
                shape.joined,
                price - perEdgeMm * sidesMm(shape, start, 0, new float[start.length]));
    }

    /** How far every leaf of some open rows may close before they have less than this area. */
    private static double slackMm(Shape shape, int from, int to, List<Double> boundariesMm, double leastCm2) {
        double heightMm = 0;
        double areaMm2 = 0;
        for (int n = from; n < to; n++) {
            double rowMm = boundariesMm.get(shape.rows[n] + 1) - boundariesMm.get(shape.rows[n]);
            heightMm += rowMm;
            areaMm2 +=
                    rowMm * (shape.leaves.get(n).rightMm() - shape.leaves.get(n).leftMm());
        }
        return Math.floor(10 * (areaMm2 - 100 * leastCm2) / (2 * heightMm)) / 10;
    }

    private void bound(Shape shape, BeamCells cells, List<Double> boundariesMm, double leastPieceCm2) {
        Machine.Limits limits = problem.source().machine().orElseThrow().limits();
        DoubleSummaryStatistics lefts =
                shape.leaves.stream().mapToDouble(Leaf::leftMm).summaryStatistics();
        DoubleSummaryStatistics rights =
                shape.leaves.stream().mapToDouble(Leaf::rightMm).summaryStatistics();
        // Leaves that keep between their bank's outermost two break no limit on their travel.
        double beyondMm = Double.isFinite(
                        Math.min(limits.maxRetractionMm(), Math.min(limits.maxOvertravelMm(), limits.maxSpreadMm())))
                ? 0
                : REACH_MM;
        double wholeSlackMm = slackMm(
                shape,
                0,
                shape.rows.length,
                boundariesMm,
                problem.settings().rules().minAreaCm2());
        double slackMm = 0;
        for (int n = 0; n < shape.rows.length; n++) {
            if (!shape.joined[n]) {
                int end = IntStream.range(n + 1, shape.rows.length)
                        .filter(next -> !shape.joined[next])
                        .findFirst()
                        .orElse(shape.rows.length);
                slackMm = Math.min(wholeSlackMm, slackMm(shape, n, end, boundariesMm, leastPieceCm2));
            }
            Leaf leaf = shape.leaves.get(n);
            double[] run = cells.runsMm(shape.rows[n]).stream()
                    .filter(ends -> ends[1] > leaf.leftMm())
                    .findFirst()
                    .orElseThrow();
            double inwardsMm = Math.max(
                    0,
                    Math.min(
                            Math.min(REACH_MM, slackMm),
                            (leaf.rightMm() - leaf.leftMm() - Math.max(NARROWEST_MM, Math.ceil(limits.minGapMm())))
                                    / 2));
            int i = shape.left(n);
            lowest[i] = units(Math.max(Math.max(run[0], lefts.getMin() - beyondMm), leaf.leftMm() - REACH_MM));
            highest[i] = units(Math.min(lefts.getMax() + beyondMm, leaf.leftMm() + inwardsMm));
            lowest[i + 1] = units(Math.max(rights.getMin() - beyondMm, leaf.rightMm() - inwardsMm));
            highest[i + 1] = units(Math.min(Math.min(run[1], rights.getMax() + beyondMm), leaf.rightMm() + REACH_MM));
            if (shape.joined[n]) {
                float sharedLeft = Math.max(start[i], start[i - 2]);
                float sharedRight = Math.min(start[i + 1], start[i - 1]);
                float spare = Math.max(0, sharedRight - sharedLeft - units(NARROWEST_MM)) / 2;
                for (int left = i - 2; left <= i; left += 2) {
                    highest[left] = Math.min(highest[left], sharedLeft + spare);
                    lowest[left + 1] = Math.max(lowest[left + 1], sharedRight - spare);
                }
            }
        }
    }

    private static float units(double mm) {
        return (float) (mm / LEAF_UNIT_MM);
    }

    /** The length of the leaves' exposed sides. Its slopes are added, times {@code factor}. */
    private static double sidesMm(Shape shape, float[] x, double factor, float[] slopes) {
        double sum = 0;
        for (int n = 0; n < shape.rows.length; n++) {
            int i = shape.left(n);
            int ends = (shape.joined[n] ? 0 : 1) + (n + 1 < shape.rows.length && shape.joined[n + 1] ? 0 : 1);
            sum += ends * LEAF_UNIT_MM * (x[i + 1] - x[i]);
            slopes[i] -= (float) (factor * ends * LEAF_UNIT_MM);
            slopes[i + 1] += (float) (factor * ends * LEAF_UNIT_MM);
            for (int leaf = i; shape.joined[n] && leaf <= i + 1; leaf++) {
                double stepMm = LEAF_UNIT_MM * (x[leaf] - x[leaf - 2]);
                double lengthMm = Math.sqrt(stepMm * stepMm + ROUNDING_MM * ROUNDING_MM);
                sum += lengthMm;
                slopes[leaf] += (float) (factor * LEAF_UNIT_MM * stepMm / lengthMm);
                slopes[leaf - 2] -= (float) (factor * LEAF_UNIT_MM * stepMm / lengthMm);
            }
        }
        return sum;
    }

    @Override
    public float[] projected(float[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] = Math.max(lowest[i], Math.min(highest[i], x[i]));
        }
        return x;
    }

    @Override
    public float[] free(float[] x, float[] gradient) {
        float[] free = new float[x.length];
        for (int i = 0; i < x.length; i++) {
            free[i] = ProjectedDescent.within(gradient[i], x[i], lowest[i], highest[i]);
        }
        return free;
    }

    @Override
    public float[] dose(float[] x) {
        float[] dose = model.residualGy().clone();
        problem.workers()
                .map(fields.size(), f -> dose(fields.get(f), x))
                .forEach(part -> QuasiNewton.add(dose, 1, part));
        return dose;
    }

    private float[] dose(Field field, float[] x) {
        double[] fluence = new double[field.cells.beam().beamlets().size()];
        for (Shape shape : field.shapes) {
            for (int n = 0; n < shape.rows.length; n++) {
                int i = shape.left(n);
                field.cells.uncover(
                        shape.rows[n],
                        LEAF_UNIT_MM * x[i],
                        LEAF_UNIT_MM * x[i + 1],
                        weightUnit * x[shape.first],
                        fluence);
            }
        }
        float[] dose = new float[model.rowCount()];
        model.matrix(field.beam).addTimes(fluence, 1, dose);
        return dose;
    }

    @Override
    public double cost(float[] x) {
        float[] unused = new float[x.length];
        return fields.stream()
                .flatMap(field -> field.shapes.stream())
                .mapToDouble(shape ->
                        weightUnit * x[shape.first] * (shape.otherPrice + perEdgeMm * sidesMm(shape, x, 0, unused)))
                .sum();
    }

    @Override
    public float[] gradient(float[] x, float[] byRow) {
        List<float[]> prices = problem.workers()
                .map(fields.size(), f -> model.matrix(fields.get(f).beam).price(byRow));
        float[] slopes = new float[x.length];
        double[] perMm = new double[2];
        for (int f = 0; f < fields.size(); f++) {
            for (Shape shape : fields.get(f).shapes) {
                double weight = weightUnit * x[shape.first];
                double price = shape.otherPrice + perEdgeMm * sidesMm(shape, x, weight * perEdgeMm, slopes);
                for (int n = 0; n < shape.rows.length; n++) {
                    int i = shape.left(n);
                    price += fields.get(f)
                            .cells
                            .price(shape.rows[n], LEAF_UNIT_MM * x[i], LEAF_UNIT_MM * x[i + 1], prices.get(f), perMm);
                    slopes[i] -= (float) (weight * LEAF_UNIT_MM * perMm[0]);
                    slopes[i + 1] += (float) (weight * LEAF_UNIT_MM * perMm[1]);
                }
                slopes[shape.first] = (float) (weightUnit * price);
            }
        }
        return slopes;
    }

    /** With the leaves rounded to a tenth of a millimetre. */
    Plan plan(float[] x) {
        List<PlanBeam> beams = new ArrayList<>();
        for (Field field : fields) {
            beams.add(new PlanBeam(
                    field.cells.beam().geometry(),
                    field.shapes.stream()
                            .map(shape -> new Aperture(
                                    Math.max(problem.limits().leastWeight(), weightUnit * x[shape.first]),
                                    IntStream.range(0, shape.rows.length)
                                            .mapToObj(n -> new Leaf(
                                                    shape.leaves.get(n).yMm(),
                                                    mm(x[shape.left(n)]),
                                                    mm(x[shape.left(n) + 1])))
                                            .toList()))
                            .toList()));
        }
        return problem.withOpenFields(beams);
    }

    private static double mm(float units) {
        return Math.round(10 * LEAF_UNIT_MM * units) / 10.0;
    }
}
