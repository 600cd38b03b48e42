package apertura.planning.corrective;

import apertura.dose.ReducedMatrix;
import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.LeafRowSolver;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.Piece;
import apertura.planning.aperture.RowMove;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.descent.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Moves leaves, one leaf row at a time. A quadratic model of each beamlet's cost lets {@link LeafRowSolver} propose the
 * row's best openings; they are kept if the true penalty falls and every aperture stays legal.
 */
final class LeafStep {
    /** The change of dose over which curvature is measured, as a share of the highest prescription. */
    private static final double LEAF_CURVATURE_SPAN = 0.03;

    /** The model ignores the overlap of neighbouring beamlets, so a refused proposal is tried again more cautiously. */
    private static final float[] CAUTION = {1, 2, 4};

    private final WorkingPlan working;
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

    private LeafStep(WorkingPlan working) {
        this.working = working;
        penalty = working.penalty();
        dose = working.dose();
        reachGy = (float) (LEAF_CURVATURE_SPAN * working.penaltyWeights().topGy());
        costs = penalty.costs(dose);
        slopes = penalty.slopes(dose, 0);
        above = penalty.slopes(dose, reachGy);
        below = penalty.slopes(dose, -reachGy);
        change = new float[dose.length];
        seen = new byte[dose.length];
        touched = new int[dose.length + 1];
    }

    /** One sweep over every leaf row. Where a beam has more apertures than can move together, chance picks them. */
    static void sweep(WorkingPlan working, Random random) {
        LeafStep step = new LeafStep(working);
        List<Integer> beams = new ArrayList<>(working.beams());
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
        MlcRules collimator = working.model().candidates().get(beam);
        List<Integer> members = new ArrayList<>();
        ApertureShape[] shapes = new ApertureShape[working.size()];
        for (int k : working.segmentsOn(beam)) {
            shapes[k] = working.segment(k).shape();
            if (working.segment(k).weight() > 0) {
                members.add(k);
            }
        }
        for (int row = 0; row < collimator.rowCount() && !members.isEmpty(); row++) {
            Collections.shuffle(members, random);
            improveRow(
                    collimator,
                    working.model().matrix(beam),
                    row,
                    members.subList(0, Math.min(members.size(), LeafRowSolver.MOST_APERTURES)),
                    shapes);
        }
        for (int k : members) {
            shapes[k] = withoutHarmfulPiece(
                    collimator,
                    working.model().matrix(beam),
                    shapes[k],
                    working.segment(k).weight());
            if (!shapes[k].equals(working.segment(k).shape())) {
                working.reshape(k, shapes[k]);
            }
        }
    }

    /** Single rows cannot shrink a piece below its least area, so the smallest is also tried without. */
    private ApertureShape withoutHarmfulPiece(
            MlcRules collimator, ReducedMatrix matrix, ApertureShape shape, double weight) {
        Piece smallest = Collections.min(collimator.pieces(shape), Comparator.comparingDouble(Piece::areaCm2));
        ApertureShape rest = smallest.closedIn(shape);
        if (smallest.areaCm2() >= 2 * collimator.simplicity().leastPieceCm2() || !collimator.allows(rest)) {
            return shape;
        }
        int[] columns = IntStream.range(smallest.firstRow(), smallest.endRow())
                .flatMap(row -> Arrays.stream(collimator.columns(row), shape.from()[row], shape.to()[row]))
                .toArray();
        float[] fall = new float[columns.length];
        Arrays.fill(fall, (float) -weight);
        ShapePrice price = working.shapePrice();
        return applyIfBetter(matrix, columns, fall, weight * (price.of(collimator, rest) - price.of(collimator, shape)))
                ? rest
                : shape;
    }

    private void improveRow(
            MlcRules collimator, ReducedMatrix matrix, int row, List<Integer> moving, ApertureShape[] shapes) {
        int[] columns = collimator.columns(row);
        ApertureShape[] old = new ApertureShape[moving.size()];
        double[] weights = new double[old.length];
        for (int m = 0; m < old.length; m++) {
            old[m] = shapes[moving.get(m)];
            weights[m] = working.segment(moving.get(m)).weight();
        }
        RowMove move = new RowMove(collimator, working.shapePrice(), row, old, weights);
        float[][] models = new float[columns.length][];
        for (int i = 0; i < columns.length; i++) {
            models[i] = beamletModel(matrix, columns[i]);
        }
        for (float caution : CAUTION) {
            RowMove.Proposal proposal = move.propose(models, caution);
            if (proposal == null) {
                return;
            }
            if (proposal.legal() && applyIfBetter(matrix, columns, proposal.change(), proposal.priceRise())) {
                for (int m = 0; m < old.length; m++) {
                    shapes[moving.get(m)] = proposal.shapes()[m];
                }
                return;
            }
        }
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

    private boolean applyIfBetter(ReducedMatrix matrix, int[] columns, float[] fluenceChange, double priceRise) {
        int count = 0;
        for (int i = 0; i < columns.length; i++) {
            if (fluenceChange[i] != 0) {
                count = accumulate(matrix, columns[i], fluenceChange[i], count);
            }
        }
        float gain = (float) -priceRise;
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
