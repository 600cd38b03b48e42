package apertura.planning;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A weighted shape on one of the run's candidate beams. */
record Segment(int beam, Shape shape, double weight) {
    Segment withWeight(double newWeight) {
        return new Segment(beam, shape, newWeight);
    }

    static int angleCount(List<Segment> segments) {
        return (int) segments.stream().mapToInt(Segment::beam).distinct().count();
    }

    /** Σ over angles of the largest weight. */
    static double sumOfMaxima(List<Segment> segments) {
        Map<Integer, Double> largest = new TreeMap<>();
        segments.forEach(segment -> largest.merge(segment.beam(), segment.weight(), Math::max));
        return largest.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
