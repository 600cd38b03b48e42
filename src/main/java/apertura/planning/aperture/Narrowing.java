package apertura.planning.aperture;

import apertura.model.Beamlet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One step from a shape that a machine cannot form towards one that it can. */
final class Narrowing {
    /** The price of a beamlet that must stay closed. */
    static final float BARRED = 1e25f;

    private Narrowing() {}

    /** The prices with some of the shape's beamlets barred: those of its slits, or else those along one side. */
    static float[] of(MlcRules beam, ApertureShape shape, float[] prices) {
        float[] barred = prices.clone();
        double leftMm = Double.POSITIVE_INFINITY;
        double rightMm = Double.NEGATIVE_INFINITY;
        for (int row = 0; row < beam.rowCount(); row++) {
            if (shape.isOpen(row)) {
                if (beam.rightMm(shape, row) - beam.leftMm(shape, row)
                        < beam.limits().minGapMm() - Beamlet.TOLERANCE_MM) {
                    barred[beam.columns(row)[shape.from()[row]]] = BARRED;
                }
                leftMm = Math.min(leftMm, beam.leftMm(shape, row));
                rightMm = Math.max(rightMm, beam.rightMm(shape, row));
            }
        }
        if (!Arrays.equals(barred, prices)) {
            return barred;
        }
        double leftEdgeMm = leftMm + Beamlet.TOLERANCE_MM;
        double rightEdgeMm = rightMm - Beamlet.TOLERANCE_MM;
        List<Beamlet> beamlets = beam.beam().beamlets();
        IntPredicate left = j -> beamlets.get(j).leftMm() < leftEdgeMm;
        IntPredicate right = j -> beamlets.get(j).rightMm() > rightEdgeMm;
        boolean farOut = Math.max(-leftMm, rightMm) > beam.limits().maxOvertravelMm();
        boolean leftGoes =
                farOut ? -leftMm > rightMm : sum(beam, shape, prices, left) > sum(beam, shape, prices, right);
        IntStream.range(0, barred.length).filter(leftGoes ? left : right).forEach(j -> barred[j] = BARRED);
        return barred;
    }

    private static double sum(MlcRules beam, ApertureShape shape, float[] prices, IntPredicate side) {
        return Arrays.stream(beam.open(shape))
                .filter(side)
                .mapToDouble(j -> prices[j])
                .sum();
    }
}
