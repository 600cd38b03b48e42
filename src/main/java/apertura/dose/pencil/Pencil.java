package apertura.dose.pencil;

import apertura.model.BeamModel;

/** A beam model's depth curves as tables, and the Gaussians that they give at a point. */
final class Pencil {
    /** The three narrow components, the widest one, what the head scatters of the first three, and electrons. */
    static final int TERMS = 6;

    private static final int PER_MM = 2;
    private static final int DEEPEST_MM = 1500;
    /** A row of the table: the four components, the electrons, and the attenuation's exponent. */
    private static final int ROW = 6;

    private final BeamModel model;
    private final float[] table = new float[(DEEPEST_MM * PER_MM + 2) * ROW];
    private final float sadMm;
    private final float sourceMm2;
    private final float headMm2;
    private final float headShare;
    private final float electronsMm2;
    private final boolean softens;

    Pencil(BeamModel model) {
        this.model = model;
        sadMm = (float) model.sadMm();
        sourceMm2 = square(model.source().sigmaMm());
        headMm2 = square(model.source().headSigmaMm());
        headShare = (float) model.source().headShare();
        electronsMm2 = square(model.electrons().sigmaMm());
        softens = !model.unflattened();
        BeamModel.Depth depth = model.depth();
        for (int row = 0; row < table.length / ROW; row++) {
            double mm = (double) row / PER_MM;
            double exponent = depth.attenuationPerMm() * mm / (1 + depth.hardeningPerMm() * mm);
            double left = StrictMath.exp(-exponent);
            for (int k = 0; k < BeamModel.COMPONENTS; k++) {
                BeamModel.Component c = model.components().get(k);
                table[row * ROW + k] =
                        (float) (-left * c.amount() * StrictMath.expm1(-c.buildUpPerMm() * (mm + depth.offsetMm())));
            }
            double electrons = StrictMath.exp(-mm / model.electrons().rangeMm());
            table[row * ROW + 4] =
                    electrons < 2e-3 ? 0 : (float) (model.electrons().amount() * electrons);
            table[row * ROW + 5] = (float) exponent;
        }
    }

    private static float square(double value) {
        return (float) (value * value);
    }

    BeamModel model() {
        return model;
    }

    /** Fills in the spot's Gaussians from its place and its path. */
    void spread(RaySample spot) {
        float[] path = spot.path;
        float[] weights = spot.weights;
        float[] variances = spot.variancesMm2;
        float row = (path[0] < DEEPEST_MM ? path[0] : DEEPEST_MM) * PER_MM;
        int at = ((int) row) * ROW;
        float way = row - (int) row;
        float nearer = sadMm / spot.zMm;
        float inverseSquare = nearer * nearer;
        float photons = inverseSquare * (softens ? softening(spot, read(at + 5, way)) : 1);
        float narrow = 1e-20f;
        float narrowMm2 = 0;
        for (int k = 0; k < 3; k++) {
            float weight = photons * read(at + k, way);
            float mm2 = inverseSquare / (path[k + 1] * path[k + 1]);
            weights[k] = (1 - headShare) * weight;
            variances[k] = mm2 + sourceMm2;
            narrow += weight;
            narrowMm2 += weight * mm2;
        }
        weights[3] = photons * read(at + 3, way);
        variances[3] = inverseSquare / (path[4] * path[4]) + sourceMm2 + headShare * headMm2;
        weights[4] = headShare * narrow;
        variances[4] = headMm2 + narrowMm2 / narrow;
        weights[5] = inverseSquare * read(at + 4, way);
        variances[5] = electronsMm2;
    }

    private float read(int at, float way) {
        return table[at] + way * (table[at + ROW] - table[at]);
    }

    /** A flattened beam is softer off the axis, after Tailor et al. This is the further attenuation there. */
    private float softening(RaySample spot, float exponent) {
        float tangent = (float) Math.sqrt(spot.uMm * spot.uMm + spot.vMm * spot.vMm) / sadMm;
        float degrees = tangent < 0.26f ? 57.296f * tangent * (1 - tangent * tangent / 3) : 14.56f;
        float more = exponent * degrees * (0.00181f + degrees * (0.00202f - 0.0000942f * degrees));
        return 1 / (1 + more * (1 + more * (0.5f + more / 6)));
    }

    /** In the model's own unit. */
    float dose(RaySample spot, Ladder fluence) {
        spread(spot);
        float sum = 0;
        for (int term = 0; term < TERMS; term++) {
            if (spot.weights[term] != 0) {
                sum += spot.weights[term] * fluence.at(spot.variancesMm2[term], spot.uMm, spot.vMm);
            }
        }
        return sum;
    }
}
