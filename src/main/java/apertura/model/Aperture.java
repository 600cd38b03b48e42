package apertura.model;

import java.util.Comparator;
import java.util.List;

/** A collimator shape and its weight over the whole course. Leaves are kept in ascending y; other pairs are closed. */
public record Aperture(double weight, List<Leaf> leaves) {
    public Aperture {
        if (!(weight > 0) || !Double.isFinite(weight)) {
            throw new BadInputException("an aperture's weight must be positive, not " + weight);
        }
        leaves = leaves.stream().sorted(Comparator.comparingDouble(Leaf::yMm)).toList();
        for (int i = 1; i < leaves.size(); i++) {
            if (leaves.get(i).yMm() - leaves.get(i - 1).yMm() < 2 * Beamlet.TOLERANCE_MM) {
                throw new BadInputException(
                        "the leaf pair at y = " + leaves.get(i).yMm() + " mm is listed twice in one aperture");
            }
        }
    }
}
