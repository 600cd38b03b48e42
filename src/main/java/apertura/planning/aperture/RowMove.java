package apertura.planning.aperture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** New leaf positions in one row for a few apertures of a beam, under a quadratic model of each beamlet's cost. */
public final class RowMove {
    private final MlcRules beam;
    private final ShapePrice price;
    private final int row;
    private final ApertureShape[] old;
    private final double[] weights;

    /** The weight of each set of the apertures, as bits. */
    private final float[] sums;

    private final float[] fluence;
    private final boolean[] holes;
    private final List<LeafRowSolver.Freedom> freedoms = new ArrayList<>();
    private final float[][] edgeCosts;
    private final float[] openingCosts;

    /**
     * New shapes, and what they change.
     *
     * @param change of each position's fluence
     * @param priceRise of the shapes, by their weights */
    public record Proposal(ApertureShape[] shapes, float[] change, boolean legal, double priceRise) {}

    public RowMove(MlcRules beam, ShapePrice price, int row, ApertureShape[] shapes, double[] weights) {
        this.beam = beam;
        this.price = price;
        this.row = row;
        this.weights = weights;
        old = shapes;
        sums = new float[1 << shapes.length];
        holes = new boolean[beam.columns(row).length];
        edgeCosts = new float[shapes.length][];
        openingCosts = new float[shapes.length];
        for (int bits = 1; bits < sums.length; bits++) {
            sums[bits] = sums[bits & (bits - 1)] + (float) weights[Integer.numberOfTrailingZeros(bits)];
        }
        for (int m = 0; m < shapes.length; m++) {
            freedoms.add(beam.freedom(shapes[m], row));
            edgeCosts[m] = price.ofPositions(beam, shapes[m], row);
            openingCosts[m] = (float) (weights[m] * price.ofOpenRow(beam, row));
        }
        for (int i = 0; i < holes.length; i++) {
            holes[i] = beam.holeBefore(row, i);
        }
        fluence = fluence(shapes);
    }

    private float[] fluence(ApertureShape[] shapes) {
        float[] total = new float[holes.length];
        for (int i = 0; i < total.length; i++) {
            int bits = 0;
            for (int m = 0; m < shapes.length; m++) {
                bits |= shapes[m].opens(row, i) ? 1 << m : 0;
            }
            total[i] = sums[bits];
        }
        return total;
    }

    /**
     * The best positions, or null if they give the present fluence.
     *
     * @param models for each position: the cost's slope in its fluence, and the curvatures upwards and downwards
     * @param caution multiplies the curvatures
     */
    public @Nullable Proposal propose(float[][] models, float caution) {
        int[] openings = LeafRowSolver.solve(costs(models, caution), openingCosts, holes, freedoms);
        ApertureShape[] proposed = old.clone();
        boolean legal = true;
        double priceRise = 0;
        for (int m = 0; m < old.length; m++) {
            if (openings[2 * m] != old[m].from()[row] || openings[2 * m + 1] != old[m].to()[row]) {
                proposed[m] = old[m].with(row, openings[2 * m], openings[2 * m + 1]);
                legal &= beam.allows(proposed[m]);
                priceRise += weights[m] * (price.of(beam, proposed[m]) - price.of(beam, old[m]));
            }
        }
        float[] change = fluence(proposed);
        if (Arrays.equals(change, fluence)) {
            return null;
        }
        for (int i = 0; i < change.length; i++) {
            change[i] -= fluence[i];
        }
        return new Proposal(proposed, change, legal, priceRise);
    }

    private float[][] costs(float[][] models, float caution) {
        float[][] costs = new float[models.length][sums.length];
        for (int i = 0; i < costs.length; i++) {
            float[] bySet = costs[i];
            for (int bits = 1; bits < sums.length; bits++) {
                int m = Integer.numberOfTrailingZeros(bits);
                bySet[bits] = bySet[bits & (bits - 1)] + sums[1 << m] * edgeCosts[m][i];
            }
            for (int bits = 0; bits < sums.length; bits++) {
                float step = sums[bits] - fluence[i];
                bySet[bits] += step * (models[i][0] + 0.5f * caution * step * models[i][step > 0 ? 1 : 2]);
            }
        }
        return costs;
    }
}
