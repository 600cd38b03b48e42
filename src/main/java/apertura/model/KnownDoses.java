package apertura.model;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The doses in the part of a structure whose dose is known, as a {@link Metric} asks for them. */
public interface KnownDoses {
    /** The volume that gets the dose or more, in % or cc. */
    double volumeAt(double doseGy, Unit unit);

    /** The least dose in the hottest volume. */
    double leastGyWithin(double volume, Unit unit);

    /** The greatest dose outside the hottest volume; 0 if nothing lies outside. */
    double mostGyBeyond(double volume, Unit unit);

    double minGy();

    double maxGy();

    /** The mean over the volume of a function of the dose. */
    double mean(DoubleUnaryOperator ofGy);

    /** Of a target, beside these others. Only doses that were taken from a whole distribution have any. */
    default Surroundings surroundings(List<String> otherTargets) {
        throw new BadInputException(
                "CI, Paddick, GI, R50 and D2cm need the whole physical dose around a target, and cannot be judged here");
    }
}
