package apertura.dose.quality;

import apertura.dose.Evaluation;
import apertura.dose.delivery.Delivery;
import apertura.dose.delivery.LeafBank;
import apertura.dose.delivery.Segment;
import apertura.dose.delivery.TreatmentBeam;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Target;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How hard a plan is to deliver and to verify. Every figure is weighted by monitor units.
 *
 * @param muPerGy for each gray of the highest prescription; NaN without one
 * @param edgePerMm the edge metric of Younge et al.: the exposed length of the leaves' sides over the open area
 * @param modulationScore the MCS of McNiven, Sharpe and Purdie: 1 for an open rectangle, and less for more modulation
 * @param smallShare of the open area that lies in separate openings under 4 cm²
 */
public record Complexity(double muPerGy, double edgePerMm, double modulationScore, double smallShare) {
    private static final double SMALL_MM2 = 400 - 1e-3;

    public static Complexity of(Delivery delivery, int fractions, List<Target> targets) {
        LeafBank bank = delivery.bank();
        double edge = 0;
        double score = 0;
        double small = 0;
        double open = 0;
        for (TreatmentBeam beam : delivery.beams()) {
            double envelopeMm2 = envelopeMm2(beam, bank);
            for (Segment segment : beam.segments()) {
                double areaMm2 = 0;
                double openingMm2 = 0;
                double sidesMm = 0;
                for (int pair = 0; pair < bank.pairCount(); pair++) {
                    double gapMm = segment.rightMm()[pair] - segment.leftMm()[pair];
                    double sharedMm = sharedWithNextMm(segment, pair);
                    sidesMm += 2 * (gapMm - sharedMm);
                    areaMm2 += gapMm * widthMm(bank, pair);
                    openingMm2 += gapMm * widthMm(bank, pair);
                    if (sharedMm == 0) {
                        small += openingMm2 < SMALL_MM2 ? segment.mu() * openingMm2 : 0;
                        openingMm2 = 0;
                    }
                }
                open += segment.mu() * areaMm2;
                edge += areaMm2 > 0 ? segment.mu() * sidesMm / areaMm2 : 0;
                score += segment.mu()
                        * evenness(segment, segment.leftMm())
                        * evenness(segment, segment.rightMm())
                        * areaMm2
                        / envelopeMm2;
            }
        }
        double mu = delivery.mu();
        return new Complexity(
                targets.isEmpty() ? Double.NaN : mu * fractions / targets.get(0).prescriptionGy(),
                edge / mu,
                score / mu,
                small / open);
    }

    private static double widthMm(LeafBank bank, int pair) {
        return bank.boundaryMm(pair + 1) - bank.boundaryMm(pair);
    }

    private static double sharedWithNextMm(Segment segment, int pair) {
        return pair + 1 == segment.leftMm().length
                ? 0
                : Math.max(
                        0,
                        Math.min(segment.rightMm()[pair], segment.rightMm()[pair + 1])
                                - Math.max(segment.leftMm()[pair], segment.leftMm()[pair + 1]));
    }

    /** The area between each pair's widest positions in the beam. */
    private static double envelopeMm2(TreatmentBeam beam, LeafBank bank) {
        double areaMm2 = 0;
        for (int pair = 0; pair < bank.pairCount(); pair++) {
            double leftMm = Double.POSITIVE_INFINITY;
            double rightMm = Double.NEGATIVE_INFINITY;
            for (Segment segment : beam.segments()) {
                if (segment.isOpen(pair)) {
                    leftMm = Math.min(leftMm, segment.leftMm()[pair]);
                    rightMm = Math.max(rightMm, segment.rightMm()[pair]);
                }
            }
            areaMm2 += Math.max(0, rightMm - leftMm) * widthMm(bank, pair);
        }
        return areaMm2;
    }

    /** One bank's factor of the leaf sequence variability, over the open pairs. */
    private static double evenness(Segment segment, double[] tipsMm) {
        double[] open = IntStream.range(0, tipsMm.length)
                .filter(segment::isOpen)
                .mapToDouble(pair -> tipsMm[pair])
                .toArray();
        double rangeMm =
                Arrays.stream(open).max().orElse(0) - Arrays.stream(open).min().orElse(0);
        double stepsMm = IntStream.range(1, open.length)
                .mapToDouble(i -> Math.abs(open[i] - open[i - 1]))
                .sum();
        return rangeMm == 0 ? 1 : 1 - stepsMm / ((open.length - 1) * rangeMm);
    }

    /** Each figure's name and its value as text; none for a plan without monitor units. */
    public Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        if (Double.isFinite(modulationScore)) {
            if (Double.isFinite(muPerGy)) {
                figures.put("MU per Gy", Decimals.fixed(muPerGy, 0));
            }
            figures.put("Edge metric", Decimals.fixed(edgePerMm, 3) + "/mm");
            figures.put("Modulation complexity score", Decimals.fixed(modulationScore, 2));
            figures.put("Area in openings under 4 cm²", Decimals.fixed(100 * smallShare, 1) + "%");
        }
        return figures;
    }

    /** Empty if the machine cannot deliver the plan. */
    public static Optional<Complexity> of(Plan plan, Evaluation evaluation, Machine machine) {
        try {
            return Optional.of(of(
                    Delivery.of(evaluation.dose().patientCase(), plan, machine),
                    plan.courseFractions(),
                    evaluation.targets()));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }
}
