package apertura.dose.delivery;

import apertura.model.BeamGeometry;
import java.util.List;

/** One beam's segments in the order of delivery. Beams are numbered from 1. */
public record TreatmentBeam(int number, BeamGeometry geometry, double energyMv, List<Segment> segments) {
    /** In one fraction. */
    public double mu() {
        double sum = 0;
        for (Segment segment : segments) {
            sum += segment.mu();
        }
        return sum;
    }
}
