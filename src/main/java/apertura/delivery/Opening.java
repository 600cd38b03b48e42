package apertura.delivery;

import apertura.model.BadInputException;
import apertura.model.Beamlet;
import apertura.model.Machine;
import apertura.model.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** An aperture's open beamlets on a machine's leaves, checked against the machine's limits. */
final class Opening {
    /** How far behind a jaw's edge closed leaves meet, so that the jaw stops what leaks between their tips. */
    private static final double PARKING_MM = 5;

    private static final double SLACK_MM = Beamlet.TOLERANCE_MM;

    private final LeafBank bank;
    private final Machine.Limits limits;
    private final LeafRules rules;
    private final double[] leftMm;
    private final double[] rightMm;
    private final Rectangle extent;

    /**
     * The aperture as one opening or, on a head without X jaws, as one for each run of open pairs: a closed pair between
     * them would leak, since no jaw could hide it. At least one beamlet must be open.
     */
    static List<Opening> of(List<Beamlet> open, LeafBank bank, Machine.Limits limits) {
        if (limits.xJaws()) {
            return List.of(new Opening(open, bank, limits));
        }
        List<Beamlet> upwards =
                open.stream().sorted(Comparator.comparingDouble(Opening::lowMm)).toList();
        List<Opening> runs = new ArrayList<>();
        int from = 0;
        double topMm = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < upwards.size(); i++) {
            Beamlet beamlet = upwards.get(i);
            topMm = Math.max(topMm, lowMm(beamlet) + beamlet.heightMm());
            if (i + 1 == upwards.size() || lowMm(upwards.get(i + 1)) > topMm + 2 * SLACK_MM) {
                runs.add(new Opening(upwards.subList(from, i + 1), bank, limits));
                from = i + 1;
            }
        }
        return runs;
    }

    private static double lowMm(Beamlet beamlet) {
        return beamlet.yMm() - beamlet.heightMm() / 2;
    }

    private Opening(List<Beamlet> open, LeafBank bank, Machine.Limits limits) {
        this.bank = bank;
        this.limits = limits;
        rules = new LeafRules(bank, limits);
        leftMm = new double[bank.pairCount()];
        rightMm = new double[bank.pairCount()];
        Arrays.fill(leftMm, Double.POSITIVE_INFINITY);
        Arrays.fill(rightMm, Double.NEGATIVE_INFINITY);
        double[] filledMm = new double[bank.pairCount()];
        for (Beamlet beamlet : open) {
            uncover(beamlet, filledMm);
        }
        Rectangle all = new Rectangle(
                Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
        for (int pair = 0; pair < leftMm.length; pair++) {
            if (isOpen(pair)) {
                if (Math.abs(rightMm[pair] - leftMm[pair] - filledMm[pair]) > 10 * SLACK_MM) {
                    throw rules.broken(pair, "would need two openings, since rows of beamlets overlap there");
                }
                all = all.around(
                        new Rectangle(leftMm[pair], rightMm[pair], bank.boundaryMm(pair), bank.boundaryMm(pair + 1)));
            }
        }
        extent = all;
        rules.check(leftMm, rightMm, this::isOpen, this::isOpen);
    }

    private void uncover(Beamlet beamlet, double[] filledMm) {
        double lowMm = lowMm(beamlet);
        double highMm = beamlet.yMm() + beamlet.heightMm() / 2;
        int from = bank.boundaryAt(lowMm);
        int to = bank.boundaryAt(highMm);
        if (from < 0 || to <= from) {
            throw new BadInputException("the row from y = " + LeafRules.mm(lowMm) + " to " + LeafRules.mm(highMm)
                    + " does not begin and end on the machine's leaf boundaries;"
                    + " compute the beamlets for these leaves, or use the generic machine");
        }
        for (int pair = from; pair < to; pair++) {
            leftMm[pair] = Math.min(leftMm[pair], LeafBank.tidy(beamlet.leftMm()));
            rightMm[pair] = Math.max(rightMm[pair], LeafBank.tidy(beamlet.rightMm()));
            filledMm[pair] += beamlet.widthMm();
        }
    }

    Rectangle tightestJaws() {
        return limits.travel().jawsAround(extent);
    }

    /** With the closed pairs parked where these jaws hide them. */
    Segment behind(Rectangle jaws, int aperture, double mu) {
        double reachMm = Math.min(limits.maxRetractionMm(), limits.maxOvertravelMm());
        double leastMm = Math.max(-reachMm, extent.x2Mm() - limits.maxSpreadMm());
        double mostMm = Math.min(reachMm, extent.x1Mm() + limits.maxSpreadMm());
        double[] left = leftMm.clone();
        double[] right = rightMm.clone();
        for (int pair = 0; pair < left.length; pair++) {
            if (!isOpen(pair)) {
                left[pair] = LeafBank.tidy(parkingMm(pair, jaws, leastMm, mostMm));
                right[pair] = left[pair];
            }
        }
        return new Segment(aperture, mu, jaws, left, right);
    }

    private double parkingMm(int pair, Rectangle jaws, double leastMm, double mostMm) {
        for (double xMm : new double[] {jaws.x1Mm() - PARKING_MM, jaws.x2Mm() + PARKING_MM}) {
            if (limits.xJaws() && limits.interdigitation() && xMm >= leastMm && xMm <= mostMm) {
                return xMm;
            }
        }
        double yMm = bank.centreMm(pair);
        if (yMm > jaws.y1Mm() && yMm < jaws.y2Mm()) {
            throw rules.broken(
                    pair,
                    "is closed inside the jaws and cannot be parked behind one, "
                            + (limits.interdigitation()
                                    ? "given maxSpreadMm, maxRetractionMm and maxOvertravelMm"
                                    : "since the machine allows no interdigitation")
                            + "; plan again for this machine");
        }
        // A Y jaw hides this pair, so it may close opposite the nearest opening.
        int nearest = yMm < extent.y1Mm() ? bank.boundaryAt(extent.y1Mm()) : bank.boundaryAt(extent.y2Mm()) - 1;
        double xMm = Math.max(leastMm, Math.min(mostMm, (leftMm[nearest] + rightMm[nearest]) / 2));
        if (leastMm > mostMm || (!limits.interdigitation() && (xMm < leftMm[nearest] || xMm > rightMm[nearest]))) {
            throw rules.broken(pair, "cannot close anywhere, given maxSpreadMm, maxRetractionMm and maxOvertravelMm");
        }
        return xMm;
    }

    private boolean isOpen(int pair) {
        return rightMm[pair] > leftMm[pair];
    }
}
