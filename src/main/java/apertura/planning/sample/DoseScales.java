package apertura.planning.sample;

import apertura.dose.RowSelection;
import apertura.model.BadInputException;
import apertura.model.Target;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.threads.Workers;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The sizes that a case gives to doses and weights, so that no constant depends on its units.
 *
 * @param topGy the highest prescription, the scale of every dose constant
 * @param openFieldWeight the weight with which an open field gives the first target its prescription
 * @param simplexWeight R, the total weight at Σy = 1
 */
public record DoseScales(double topGy, double openFieldWeight, double simplexWeight) {
    /** R in open fields, until a pilot run knows better. Modulated plans total two to four of them. */
    private static final double OPEN_FIELDS = 3;

    private DoseScales(double topGy, double openFieldWeight) {
        this(topGy, openFieldWeight, OPEN_FIELDS * openFieldWeight);
    }

    public DoseScales withSimplexWeight(double weight) {
        return new DoseScales(topGy, openFieldWeight, weight);
    }

    /** Over a few spread beams. */
    public static DoseScales measure(SampledProblem model, Target first, Workers workers) {
        CandidateBeams candidates = model.candidates();

        RowSelection.Mean target = model.members(first.structure());
        for (int count : new int[] {4, candidates.size()}) {
            List<Integer> beams = candidates.spread(count);
            OptionalDouble meanGy =
                    workers
                            .map(beams.size(), b -> model.dose(beams.get(b), candidates.openField(beams.get(b))))
                            .stream()
                            .mapToDouble(dose -> IntStream.range(0, target.rows().length)
                                    .mapToDouble(i -> target.weights()[i] * dose[target.rows()[i]])
                                    .sum())
                            .filter(gy -> gy > 0)
                            .average();
            if (meanGy.isPresent()) {
                return new DoseScales(first.prescriptionGy(), first.prescriptionGy() / meanGy.getAsDouble());
            }
        }
        throw new BadInputException(
                "no beam that may be used gives " + first.structure().name() + " any dose");
    }

    /** Σ max y, with y scaled down if the weights total more than R. */
    public double sumMaxY(List<WeightedAperture> segments) {
        return sumMaxY(
                WeightedAperture.sumOfMaxima(segments),
                segments.stream().mapToDouble(WeightedAperture::weight).sum());
    }

    public double sumMaxY(double sumOfMaxima, double totalWeight) {
        return sumOfMaxima / Math.max(simplexWeight(), totalWeight);
    }
}
