package apertura.planning.arc;

import apertura.delivery.BeamCells;
import apertura.dose.ReducedMatrix;
import apertura.model.Arc;
import apertura.model.Beamlet;
import apertura.planning.descent.QuasiNewton;
import apertura.planning.sample.SampledProblem;
import apertura.planning.threads.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A motion's dose on the sampled rows, as a function of the leaves and weights at some of its points. Either each of
 * those stands for the stretch around it as one static aperture, or the leaves move between them.
 */
final class ArcDose {
    /** Beams are summed in this many fixed groups, so that the sum is the same on any number of threads. */
    private static final int GROUPS = 8;

    private final GantryPath path;
    private final Workers workers;
    private final SampledProblem model;
    private final int[] points;
    private final List<Integer> lit;
    private final List<List<Step>> steps = new ArrayList<>();

    /** The leaves lie {@code share} of the way from one point to another, and the first point's weight applies. */
    private record Step(int from, int to, double share, double degrees) {}

    ArcDose(GantryPath path, Workers workers, SampledProblem model, int[] points, boolean moving) {
        this.path = path;
        this.workers = workers;
        this.model = model;
        this.points = points;
        IntStream.range(0, path.size()).forEach(k -> steps.add(new ArrayList<>()));
        for (int n = 0; n + 1 < points.length; n++) {
            int from = points[n];
            int to = points[n + 1];
            double spanDeg = path.degrees(from, to);
            if (!moving) {
                steps.get(from).add(new Step(from, from, 0, spanDeg / 2));
                steps.get(to).add(new Step(to, to, 0, spanDeg / 2));
            }
            for (int k = from; moving && k < to; k++) {
                int count = Arc.stepsIn(path.degrees(k));
                for (int s = 0; s < count; s++) {
                    double atDeg = path.degrees(from, k) + (s + 0.5) / count * path.degrees(k);
                    steps.get(2 * s < count ? k : k + 1)
                            .add(new Step(from, to, atDeg / spanDeg, path.degrees(k) / count));
                }
            }
        }
        if (!moving) {
            steps.forEach(own -> {
                if (own.size() > 1) {
                    own.set(
                            0,
                            new Step(own.get(0).from, own.get(0).from, 0, own.get(0).degrees + own.remove(1).degrees));
                }
            });
        }
        lit = IntStream.range(0, path.size())
                .filter(k -> !steps.get(k).isEmpty())
                .boxed()
                .toList();
    }

    SampledProblem model() {
        return model;
    }

    /** The points whose leaves and weights count. */
    int[] points() {
        return points;
    }

    /** The candidate beams that it reads. */
    List<Integer> beams() {
        return lit.stream().map(path::beam).distinct().toList();
    }

    /** How far a static aperture stands for. */
    double degrees(int point) {
        return steps.get(point).get(0).degrees();
    }

    float[] of(Motion motion) {
        float[] dose = model.residualGy().clone();
        for (float[] part : workers.map(GROUPS, group -> {
            float[] sum = new float[dose.length];
            for (int i = group; i < lit.size(); i += GROUPS) {
                add(lit.get(i), fluence(motion, lit.get(i)), 1, sum);
            }
            return sum;
        })) {
            QuasiNewton.add(dose, 1, part);
        }
        return dose;
    }

    /** Of the beam at this point. */
    double[] fluence(Motion motion, int point) {
        BeamCells cells = path.cells(point);
        double[] fluence = new double[cells.beam().beamlets().size()];
        for (Step step : steps.get(point)) {
            double weight = motion.weightPerDeg[step.from] * step.degrees;
            for (int row = 0; row < path.rowCount() && weight > 0; row++) {
                cells.uncover(row, at(motion.leftMm, step, row), at(motion.rightMm, step, row), weight, fluence);
            }
        }
        return fluence;
    }

    void add(int point, double[] fluence, int sign, float[] dose) {
        model.matrix(path.beam(point)).addTimes(fluence, sign, dose);
    }

    private static double at(double[][] mm, Step step, int row) {
        return mm[step.from][row] + step.share * (mm[step.to][row] - mm[step.from][row]);
    }

    /** Adds the slopes of a cost in each leaf and weight, given its slopes in the rows. */
    void addSlopes(Motion motion, float[] byRow, Motion slopes) {
        List<float[]> prices = workers.map(lit.size(), i -> prices(motion, lit.get(i), byRow));
        double[] perMm = new double[2];
        for (int i = 0; i < lit.size(); i++) {
            for (Step step : steps.get(lit.get(i))) {
                double weight = motion.weightPerDeg[step.from] * step.degrees;
                for (int row = 0; row < path.rowCount(); row++) {
                    slopes.weightPerDeg[step.from] += step.degrees
                            * path.cells(lit.get(i))
                                    .price(
                                            row,
                                            at(motion.leftMm, step, row),
                                            at(motion.rightMm, step, row),
                                            prices.get(i),
                                            perMm);
                    slopes.leftMm[step.from][row] -= (1 - step.share) * weight * perMm[0];
                    slopes.leftMm[step.to][row] -= step.share * weight * perMm[0];
                    slopes.rightMm[step.from][row] += (1 - step.share) * weight * perMm[1];
                    slopes.rightMm[step.to][row] += step.share * weight * perMm[1];
                }
            }
        }
    }

    /** Only of the beamlets that an opening touches. */
    private float[] prices(Motion motion, int point, float[] byRow) {
        BeamCells cells = path.cells(point);
        double[] touched = new double[cells.beam().beamlets().size()];
        for (Step step : steps.get(point)) {
            for (int row = 0; row < path.rowCount(); row++) {
                cells.uncover(
                        row,
                        at(motion.leftMm, step, row),
                        at(motion.rightMm, step, row) + Beamlet.TOLERANCE_MM,
                        1,
                        touched);
            }
        }
        ReducedMatrix matrix = model.matrix(path.beam(point));
        float[] prices = new float[touched.length];
        for (int j = 0; j < prices.length; j++) {
            prices[j] = touched[j] > 0 ? matrix.dot(j, byRow) : 0;
        }
        return prices;
    }
}
