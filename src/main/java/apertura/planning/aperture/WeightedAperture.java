package apertura.planning.aperture;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A weighted shape on one of the run's candidate beams. */
public record WeightedAperture(int beam, ApertureShape shape, double weight) {
    public WeightedAperture withWeight(double newWeight) {
        return new WeightedAperture(beam, shape, newWeight);
    }

    public static int angleCount(List<WeightedAperture> segments) {
        return (int)
                segments.stream().mapToInt(WeightedAperture::beam).distinct().count();
    }

    /** Σ over angles of the largest weight. */
    public static double sumOfMaxima(List<WeightedAperture> segments) {
        Map<Integer, Double> largest = new TreeMap<>();
        segments.forEach(segment -> largest.merge(segment.beam(), segment.weight(), Math::max));
        return largest.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
