package apertura.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How the first release read a source whose import has since been corrected. Plans saved then name the case and its beams
 * in these terms.
 *
 * @param angles one for each of the case's beams, in their order
 */
public record FormerReading(String fingerprint, List<BeamAngle> angles) {
    public static final FormerReading NONE = new FormerReading("", List.of());

    public FormerReading {
        angles = List.copyOf(angles);
    }

    /** Today's name of the beam that had these angles. */
    public Optional<BeamAngle> now(BeamAngle former, List<Beam> beams) {
        return IntStream.range(0, Math.min(angles.size(), beams.size()))
                .filter(b -> angles.get(b).matches(former))
                .mapToObj(b -> beams.get(b).angle())
                .findFirst();
    }
}
