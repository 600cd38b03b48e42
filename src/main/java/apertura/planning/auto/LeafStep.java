package apertura.planning.auto;

import apertura.dose.ReducedMatrix;
import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.LeafRowSolver;
import apertura.planning.aperture.MlcRules;
import apertura.planning.problem.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Moves leaves, one leaf row at a time. A quadratic model of each beamlet's cost lets {@link LeafRowSolver} propose the
 * row's best openings; they are kept if the true penalty falls and every aperture stays legal.
 */
final class LeafStep {
    /** The change of dose over which curvature is measured, as a share of the highest prescription. */
    private static final double REACH = 0.03;

    /** The model ignores the overlap of neighbouring beamlets, so a refused proposal is tried again more cautiously. */
    private static final float[] CAUTION = {1, 2, 4};

    private final WorkingPlan draft;
    private final Penalty penalty;
    private final float[] dose;
    private final float reachGy;
    /** For each row: the cost, and the slope at its dose and at the reach above and below. */
    private final float[] costs;

    private final float[] slopes;
    private final float[] above;
    private final float[] below;

    private final float[] change;
    private final byte[] seen;
    private final int[] touched;

    private LeafStep(WorkingPlan draft) {
        this.draft = draft;
        penalty = draft.penalty();
        dose = draft.dose();
        reachGy = (float) (REACH * draft.pressure().topGy());
        costs = penalty.costs(dose);
        slopes = penalty.slopes(dose, 0);
        above = penalty.slopes(dose, reachGy);
        below = penalty.slopes(dose, -reachGy);
        change = new float[dose.length];
        seen = new byte[dose.length];
        touched = new int[dose.length + 1];
    }

    /** One sweep over every leaf row. Where a beam has more apertures than can move together, chance picks them. */
    static void sweep(WorkingPlan draft, Random random) {
        LeafStep step = new LeafStep(draft);
        List<Integer> beams = new ArrayList<>(draft.beams());
        Collections.shuffle(beams, random);
        for (int beam : beams) {
            step.sweepBeam(beam, random);
        }
    }

    private void measure(int row) {
        float gy = dose[row];
        float cost = penalty.cost(row, gy);
        float slope = penalty.slope(row, gy);
        float up = penalty.slope(row, gy + reachGy);
        float down = penalty.slope(row, gy - reachGy);
        costs[row] = cost;
        slopes[row] = slope;
        above[row] = up;
        below[row] = down;
    }

    private void sweepBeam(int beam, Random random) {
        MlcRules collimator = draft.model().candidates().get(beam);
        List<Integer> members = new ArrayList<>();
        ApertureShape[] shapes = new ApertureShape[draft.size()];
        for (int k : draft.segmentsOn(beam)) {
            shapes[k] = draft.segment(k).shape();
            if (draft.segment(k).weight() > 0) {
                members.add(k);
            }
        }
        for (int row = 0; row < collimator.rowCount() && !members.isEmpty(); row++) {
            Collections.shuffle(members, random);
            improveRow(
                    collimator,
                    draft.model().matrix(beam),
                    row,
                    members.subList(0, Math.min(members.size(), LeafRowSolver.MOST_APERTURES)),
                    shapes);
        }
        for (int k : members) {
            if (!shapes[k].equals(draft.segment(k).shape())) {
                draft.reshape(k, shapes[k]);
            }
        }
    }

    private void improveRow(
            MlcRules collimator, ReducedMatrix matrix, int row, List<Integer> moving, ApertureShape[] shapes) {
        int[] columns = collimator.columns(row);
        float[] sums = new float[1 << moving.size()];
        for (int bits = 1; bits < sums.length; bits++) {
            sums[bits] = sums[bits & (bits - 1)]
                    + (float) draft.segment(moving.get(Integer.numberOfTrailingZeros(bits)))
                            .weight();
        }
        ApertureShape[] old = new ApertureShape[moving.size()];
        List<LeafRowSolver.Freedom> freedoms = new ArrayList<>();
        for (int m = 0; m < old.length; m++) {
            old[m] = shapes[moving.get(m)];
            freedoms.add(collimator.freedom(old[m], row));
        }
        float[] fluence = fluence(old, row, sums, columns.length);
        float[][] models = new float[columns.length][];
        boolean[] holes = new boolean[columns.length];
        for (int i = 0; i < columns.length; i++) {
            models[i] = beamletModel(matrix, columns[i]);
            holes[i] = collimator.holeBefore(row, i);
        }
        for (float caution : CAUTION) {
            int[] openings = LeafRowSolver.solve(costs(models, sums, fluence, caution), holes, freedoms);
            ApertureShape[] proposed = new ApertureShape[old.length];
            boolean legal = true;
            for (int m = 0; m < old.length; m++) {
                proposed[m] = old[m].with(row, openings[2 * m], openings[2 * m + 1]);
                legal &= collimator.allows(proposed[m]);
            }
            float[] next = fluence(proposed, row, sums, columns.length);
            if (Arrays.equals(next, fluence)) {
                return;
            }
            if (legal && applyIfBetter(matrix, columns, fluence, next)) {
                for (int m = 0; m < old.length; m++) {
                    shapes[moving.get(m)] = proposed[m];
                }
                return;
            }
        }
    }

    private static float[] fluence(ApertureShape[] shapes, int row, float[] sums, int length) {
        float[] fluence = new float[length];
        for (int i = 0; i < length; i++) {
            int bits = 0;
            for (int m = 0; m < shapes.length; m++) {
                bits |= shapes[m].opens(row, i) ? 1 << m : 0;
            }
            fluence[i] = sums[bits];
        }
        return fluence;
    }

    /** The slope and the two curvatures of the penalty in one beamlet's weight. */
    private float[] beamletModel(ReducedMatrix matrix, int column) {
        int[] rows = matrix.rows();
        float[] values = matrix.values();
        float slope = 0;
        float up = 0;
        float down = 0;
        for (int i = matrix.starts()[column]; i < matrix.starts()[column + 1]; i++) {
            int row = rows[i];
            float value = values[i];
            slope += value * slopes[row];
            up += value * value * (above[row] - slopes[row]);
            down += value * value * (slopes[row] - below[row]);
        }
        return new float[] {slope, up / reachGy, down / reachGy};
    }

    private static float[][] costs(float[][] models, float[] sums, float[] fluence, float caution) {
        float[][] costs = new float[models.length][sums.length];
        for (int i = 0; i < costs.length; i++) {
            for (int bits = 0; bits < sums.length; bits++) {
                float step = sums[bits] - fluence[i];
                costs[i][bits] = step * (models[i][0] + 0.5f * caution * step * models[i][step > 0 ? 1 : 2]);
            }
        }
        return costs;
    }

    private boolean applyIfBetter(ReducedMatrix matrix, int[] columns, float[] fluence, float[] next) {
        int count = 0;
        for (int i = 0; i < columns.length; i++) {
            if (next[i] != fluence[i]) {
                count = accumulate(matrix, columns[i], next[i] - fluence[i], count);
            }
        }
        float gain = 0;
        for (int t = 0; t < count; t++) {
            int row = touched[t];
            gain += costs[row] - penalty.cost(row, dose[row] + change[row]);
        }
        for (int t = 0; t < count; t++) {
            int row = touched[t];
            if (gain > 0) {
                dose[row] += change[row];
                measure(row);
            }
            change[row] = 0;
            seen[row] = 0;
        }
        return gain > 0;
    }

    private int accumulate(ReducedMatrix matrix, int column, float step, int touchedCount) {
        int count = touchedCount;
        for (int i = matrix.starts()[column]; i < matrix.starts()[column + 1]; i++) {
            int row = matrix.rows()[i];
            touched[count] = row;
            count += 1 - seen[row];
            seen[row] = 1;
            change[row] += step * matrix.values()[i];
        }
        return count;
    }
}
