package apertura.planning.arc;

import apertura.delivery.BeamCells;
import apertura.dose.ReducedMatrix;
import apertura.planning.descent.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Column generation for arcs. Each static control point in turn gets the cheapest aperture that its leaves can reach from
 * its neighbours', and keeps it if the true cost falls.
 */
final class ArcPricing {
    /** The change of dose over which curvature is measured, as a share of the highest prescription. */
    private static final double PRICING_CURVATURE_SPAN = 0.015;

    /** A new aperture is tried with at least this many times the mean weight; one without any would never come back. */
    private static final double REVIVED = 1.2;

    /** It uses only this share of the leaves' reach, which leaves room for the points that come between later. */
    private static final double OF_REACH = 0.75;

    private final ArcDose doseOf;
    private final Motion motion;
    private final GantryPath path;
    private final int[] points;

    private ArcPricing(ArcDose doseOf, Motion motion) {
        this.doseOf = doseOf;
        this.motion = motion;
        path = motion.path;
        points = doseOf.points();
    }

    /** Changes the motion and its dose in place. */
    static void sweep(
            ArcDose doseOf,
            LeafCost leafCost,
            Penalty penalty,
            double topGy,
            Motion motion,
            float[] dose,
            Random random) {
        ArcPricing pricing = new ArcPricing(doseOf, motion);
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, pricing.points.length).boxed().toList());
        Collections.shuffle(order, random);
        double meanWeight = Arrays.stream(pricing.points)
                .mapToDouble(k -> motion.weightPerDeg[k])
                .average()
                .orElseThrow();
        Motion unused = new Motion(motion.path);
        double cost = penalty.value(dose) + leafCost.of(motion, unused);
        for (int n : order) {
            int k = pricing.points[n];
            ReducedMatrix matrix = doseOf.model().matrix(motion.path.beam(k));
            float[] slopes = matrix.price(penalty.gradient(dose));
            float[] curvatures =
                    matrix.priceSquares(penalty.curvatures(dose, (float) (PRICING_CURVATURE_SPAN * topGy)));
            double[] before = doseOf.fluence(motion, k);
            double[] leftMm = motion.leftMm[k].clone();
            double[] rightMm = motion.rightMm[k].clone();
            double weight = motion.weightPerDeg[k];
            for (double caution = 1; caution < 20; caution *= 4) {

                motion.weightPerDeg[k] = Math.max(weight, REVIVED * meanWeight);
                pricing.open(n, pricing.prices(k, before, slopes, curvatures, caution));
                float[] moved = dose.clone();
                doseOf.add(k, before, -1, moved);
                doseOf.add(k, doseOf.fluence(motion, k), 1, moved);
                double next = penalty.value(moved) + leafCost.of(motion, unused);
                if (next < cost) {
                    cost = next;
                    System.arraycopy(moved, 0, dose, 0, dose.length);
                    break;
                }
                motion.weightPerDeg[k] = weight;
                motion.leftMm[k] = leftMm.clone();
                motion.rightMm[k] = rightMm.clone();
            }
        }
    }

    /** What each beamlet costs open rather than closed, by a quadratic model around the present fluence. */
    private float[] prices(int point, double[] fluence, float[] slopes, float[] curvatures, double caution) {
        double weight = motion.weightPerDeg[point] * doseOf.degrees(point);
        float[] prices = new float[slopes.length];
        for (int j = 0; j < prices.length; j++) {
            prices[j] = (float) (slopes[j] + caution * curvatures[j] * (weight / 2 - fluence[j]));
        }
        return prices;
    }

    private void open(int n, float[] prices) {
        int k = points[n];
        BeamCells cells = path.cells(k);
        double[] unused = new double[2];
        for (int row = 0; row < path.rowCount(); row++) {
            double[] lefts = window(motion.leftMm, n, row);
            double[] rights = window(motion.rightMm, n, row);
            lefts[1] = Math.min(lefts[1], path.carriages(k).lastLeftMm());
            rights[0] = Math.max(rights[0], path.carriages(k).firstRightMm());
            double least = cells.price(row, motion.leftMm[k][row], motion.rightMm[k][row], prices, unused);
            double closedMm = Math.max(
                    Math.max(lefts[0], rights[0]),
                    Math.min(Math.min(lefts[1], rights[1]), (motion.leftMm[k][row] + motion.rightMm[k][row]) / 2));
            if (least > 0 && closedMm <= Math.min(lefts[1], rights[1])) {
                least = 0;
                motion.leftMm[k][row] = closedMm;
                motion.rightMm[k][row] = closedMm;
            }
            for (double[] run : path.runsMm(k, row)) {
                // Kadane's interval, with a bound on each end.
                double highest = Double.NEGATIVE_INFINITY;
                double fromMm = 0;
                for (double mm : stops(cells.edgesMm(row), run, lefts, rights)) {
                    double upTo = cells.price(row, run[0], mm, prices, unused);
                    if (mm >= rights[0] && mm <= rights[1] && upTo - highest < least) {
                        least = upTo - highest;
                        motion.leftMm[k][row] = fromMm;
                        motion.rightMm[k][row] = mm;
                    }
                    if (mm >= lefts[0] && mm <= lefts[1] && upTo > highest) {
                        highest = upTo;
                        fromMm = mm;
                    }
                }
            }
        }
    }

    private static double[] stops(double[] edgesMm, double[] run, double[] lefts, double[] rights) {
        return Stream.of(edgesMm, run, lefts, rights)
                .flatMapToDouble(Arrays::stream)
                .filter(mm -> mm >= run[0] && mm <= run[1])
                .sorted()
                .toArray();
    }

    /** Where a leaf can stand, between the points before and after. */
    private double[] window(double[][] mm, int n, int row) {
        int k = points[n];
        double[] window = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
        for (int other : new int[] {path.isFirst(k) ? k : points[n - 1], path.isLast(k) ? k : points[n + 1]}) {
            if (other != k) {
                double reachMm = OF_REACH * path.reachMmPerDeg() * path.degrees(Math.min(k, other), Math.max(k, other));
                window[0] = Math.max(window[0], mm[other][row] - reachMm);
                window[1] = Math.min(window[1], mm[other][row] + reachMm);
            }
        }
        return window;
    }
}
