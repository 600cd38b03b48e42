package apertura.evaluation.quality;

import apertura.delivery.Delivery;
import apertura.evaluation.Evaluation;
import apertura.model.BadInputException;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Target;
import apertura.model.TreatmentBeam;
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

        double edge = 0;
        double score = 0;
        double small = 0;
        double open = 0;
        for (TreatmentBeam beam : delivery.beams()) {
            double envelopeMm2 = envelopeMm2(beam);
            for (int point : beam.shapes()) {
                ControlPoint segment = beam.points().get(point);
                double segmentMu = beam.muAfter(point);
                double areaMm2 = 0;
                double openingMm2 = 0;
                double sidesMm = 0;
                for (int pair = 0; pair < beam.leafPairs(); pair++) {
                    double gapMm = segment.rightMm()[pair] - segment.leftMm()[pair];
                    double sharedMm = sharedWithNextMm(segment, pair);
                    sidesMm += 2 * (gapMm - sharedMm);
                    areaMm2 += gapMm * beam.leafWidthMm(pair);
                    openingMm2 += gapMm * beam.leafWidthMm(pair);
                    if (sharedMm == 0) {
                        small += openingMm2 < SMALL_MM2 ? segmentMu * openingMm2 : 0;
                        openingMm2 = 0;
                    }
                }
                open += segmentMu * areaMm2;
                edge += areaMm2 > 0 ? segmentMu * sidesMm / areaMm2 : 0;
                score += segmentMu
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

    private static double sharedWithNextMm(ControlPoint segment, int pair) {
        return pair + 1 == segment.leftMm().length
                ? 0
                : Math.max(
                        0,
                        Math.min(segment.rightMm()[pair], segment.rightMm()[pair + 1])
                                - Math.max(segment.leftMm()[pair], segment.leftMm()[pair + 1]));
    }

    /** The area between each pair's widest positions in the beam. */
    private static double envelopeMm2(TreatmentBeam beam) {
        double areaMm2 = 0;
        for (int pair = 0; pair < beam.leafPairs(); pair++) {
            double leftMm = Double.POSITIVE_INFINITY;
            double rightMm = Double.NEGATIVE_INFINITY;
            for (ControlPoint segment : beam.points()) {
                if (segment.isOpen(pair)) {
                    leftMm = Math.min(leftMm, segment.leftMm()[pair]);
                    rightMm = Math.max(rightMm, segment.rightMm()[pair]);
                }
            }
            areaMm2 += Math.max(0, rightMm - leftMm) * beam.leafWidthMm(pair);
        }
        return areaMm2;
    }

    /** One bank's factor of the leaf sequence variability, over the open pairs. */
    private static double evenness(ControlPoint segment, double[] tipsMm) {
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
