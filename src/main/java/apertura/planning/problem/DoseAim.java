package apertura.planning.problem;

import apertura.dose.RowSelection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a physicist wants of a dose besides the goals, as a convex cost of each sampled row: the square of what it gets
 * above a steep fall-off, the square of what a target row lacks, and a price on every gray in an organ or the body.
 */
public final class DoseAim {
    /** The band in which a target's dose is even, as shares of its prescription. */
    private static final double EVEN_FROM = 1.0;

    private static final double EVEN_TO = 1.02;

    /** The fall-off decays from the first share of the prescription at a target's surface to the second. */
    private static final double AT_SURFACE = 1.0;

    private static final double FAR = 0.38;
    private static final double DECAY_MM = 12;

    private static final double FALL_OFF_WEIGHT = 0.22;
    private static final double HOT_WEIGHT = 1;
    private static final double COLD_WEIGHT = 1.5;

    /** The price of a gray of mean dose, over the highest prescription. */
    private static final double ORGAN_PRICE = 0.012;

    private static final double TISSUE_PRICE = 0.006;

    final float[] upperRoots;
    final float[] upperGy;
    final float[] lowerRoots;
    final float[] lowerGy;
    final float[] prices;

    /** {@code voxels} are the last rows of the model. */
    DoseAim(SampledProblem model, int[] voxels, FallOff fallOff, List<Organ> organs) {
        int rows = model.rowCount();
        upperRoots = new float[rows];
        upperGy = new float[rows];
        lowerRoots = new float[rows];
        lowerGy = new float[rows];
        prices = new float[rows];
        float[] shares = model.tissueShares();
        float[] prescribedGy = model.prescribedGy();
        double topGy = fallOff.targets().get(0).prescriptionGy();
        double tissue = 0;
        for (float share : shares) {
            tissue += share;
        }
        Map<Float, Double> levelShares = new HashMap<>();
        for (int row = 0; row < rows; row++) {
            if (prescribedGy[row] > 0 && shares[row] > 0) {
                levelShares.merge(prescribedGy[row], (double) shares[row], Double::sum);
            }
        }
        for (int i = 0; i < voxels.length; i++) {
            int row = rows - voxels.length + i;
            boolean inTarget = prescribedGy[row] > 0;
            upperGy[row] = allowedGy(fallOff, voxels[i]);
            // A small boost would otherwise be lost in a large elective volume, into which its dose must fall off.
            double even = inTarget ? 1 / (levelShares.size() * levelShares.getOrDefault(prescribedGy[row], 1.0)) : 0;
            boolean fallingOff = upperGy[row] > 1.001 * EVEN_TO * prescribedGy[row];
            upperRoots[row] = (float) Math.sqrt(shares[row] * (fallingOff ? FALL_OFF_WEIGHT : even * HOT_WEIGHT));
            lowerGy[row] = (float) (EVEN_FROM * prescribedGy[row]);
            lowerRoots[row] = (float) Math.sqrt(shares[row] * even * COLD_WEIGHT);
            prices[row] = inTarget ? 0 : (float) (TISSUE_PRICE * topGy * shares[row] / tissue);
        }
        for (Organ organ : organs) {
            RowSelection.Mean members = model.members(organ.structure());
            for (int i = 0; i < members.rows().length; i++) {
                int row = members.rows()[i];
                prices[row] += prescribedGy[row] > 0
                        ? 0
                        : (float) (ORGAN_PRICE * topGy * organ.weight() * members.weights()[i]);
            }
        }
    }

    static double leastAllowedGy(FallOff fallOff) {
        return FAR * fallOff.targets().get(0).prescriptionGy();
    }

    static float allowedGy(FallOff fallOff, int voxel) {
        double allowed = 0;
        for (int t = 0; t < fallOff.targets().size(); t++) {
            float mm = fallOff.distanceMm(t, voxel);
            double share = mm == 0 ? EVEN_TO : FAR + (AT_SURFACE - FAR) * StrictMath.exp(-mm / DECAY_MM);
            allowed = Math.max(allowed, share * fallOff.targets().get(t).prescriptionGy());
        }
        return (float) allowed;
    }

    float cost(int row, float gy) {
        float above = upperRoots[row] * Penalty.positive(gy - upperGy[row]);
        float below = lowerRoots[row] * Penalty.positive(lowerGy[row] - gy);
        return above * above + below * below + prices[row] * gy;
    }

    float slope(int row, float gy) {
        return 2
                        * (upperRoots[row] * upperRoots[row] * Penalty.positive(gy - upperGy[row])
                                - lowerRoots[row] * lowerRoots[row] * Penalty.positive(lowerGy[row] - gy))
                + prices[row];
    }

    public double value(float[] dose) {
        double sum = 0;
        for (int row = 0; row < prices.length; row++) {
            sum += cost(row, dose[row]);
        }
        return sum;
    }

    /** Without the price on low target doses, for doses in units of {@code unitGy}. The gradient is added to the one given. */
    double ofTissue(double weight, double[] x, double unitGy, double @Nullable [] gradient) {
        double sum = 0;
        for (int row = 0; row < prices.length; row++) {
            double above = upperRoots[row] * Math.max(0, x[row] - upperGy[row] / unitGy);
            sum += above * above + prices[row] / unitGy * x[row];
            if (gradient != null) {
                gradient[row] += weight * (2 * upperRoots[row] * above + prices[row] / unitGy);
            }
        }
        return weight * sum;
    }

    void addCosts(float weight, float[] dose, float[] costs) {
        for (int row = 0; row < costs.length; row++) {
            costs[row] += weight * cost(row, dose[row]);
        }
    }

    void addSlopes(float weight, float[] dose, float shiftGy, float[] slopes) {
        for (int row = 0; row < slopes.length; row++) {
            slopes[row] += weight * slope(row, dose[row] + shiftGy);
        }
    }
}
