package apertura.planning.sample;

import apertura.dose.RowSelection;
import apertura.planning.descent.RowCosts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a physicist wants of a dose besides the goals, as a convex cost of each sampled row: the square of what it gets
 * above a steep fall-off, the square of what a target row lacks, and a price on every gray in an organ or the body.
 */
final class NormalTissueObjective {

    private NormalTissueObjective() {}

    /** {@code voxels} are the last rows of the model. */
    static RowCosts of(SampledProblem model, int[] voxels, FallOff fallOff, List<Organ> organs) {
        ClinicalStyle style = fallOff.style();
        int rows = model.rowCount();
        float[] upperRoots = new float[rows];
        float[] upperGy = new float[rows];
        float[] lowerRoots = new float[rows];
        float[] lowerGy = new float[rows];
        float[] prices = new float[rows];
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
            boolean fallingOff = upperGy[row] > 1.001 * style.evenTo() * prescribedGy[row];
            upperRoots[row] =
                    (float) Math.sqrt(shares[row] * (fallingOff ? style.fallOffWeight() : even * style.hotWeight()));
            lowerGy[row] = prescribedGy[row];
            lowerRoots[row] = (float) Math.sqrt(shares[row] * even * style.coldWeight());
            prices[row] = inTarget ? 0 : (float) (style.tissuePrice() * topGy * shares[row] / tissue);
        }
        for (Organ organ : organs) {
            RowSelection.Mean members = model.members(organ.structure());
            for (int i = 0; i < members.rows().length; i++) {
                int row = members.rows()[i];
                prices[row] += prescribedGy[row] > 0
                        ? 0
                        : (float) (style.organPrice() * topGy * organ.weight() * members.weights()[i]);
            }
        }
        return new RowCosts(upperRoots, upperGy, lowerRoots, lowerGy, prices);
    }

    static double leastAllowedGy(FallOff fallOff) {
        return fallOff.style().farDose() * fallOff.targets().get(0).prescriptionGy();
    }

    static float allowedGy(FallOff fallOff, int voxel) {
        ClinicalStyle style = fallOff.style();
        double allowed = 0;
        for (int t = 0; t < fallOff.targets().size(); t++) {
            float mm = fallOff.distanceMm(t, voxel);
            double share = mm == 0
                    ? style.evenTo()
                    : style.farDose() + (1 - style.farDose()) * StrictMath.exp(-mm / style.fallOffMm());
            allowed = Math.max(allowed, share * fallOff.targets().get(t).prescriptionGy());
        }
        return (float) allowed;
    }
}
