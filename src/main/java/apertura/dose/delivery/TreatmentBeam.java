package apertura.dose.delivery;

import apertura.model.Beam;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import java.util.List;

/** One beam's segments in the order of delivery. Beams are numbered from 1. */
public record TreatmentBeam(
        int number, BeamGeometry geometry, double energyMv, boolean unflattened, List<Segment> segments) {
    /** The least rectangle that holds the jaws of every segment. */
    public Jaws jaws() {
        return segments.stream().map(Segment::jaws).reduce(Jaws::around).orElseThrow();
    }

    /** The weight that each of the case's beamlets gets over the whole course. */
    public double[] fluence(Beam beam, LeafBank bank) {
        double[] fluence = new double[beam.beamlets().size()];
        for (int j = 0; j < fluence.length; j++) {
            Beamlet beamlet = beam.beamlets().get(j);
            int pair = bank.boundaryAt(beamlet.yMm() - beamlet.heightMm() / 2);
            for (Segment segment : segments) {
                if (pair >= 0
                        && pair < bank.pairCount()
                        && segment.leftMm()[pair] < beamlet.xMm()
                        && beamlet.xMm() < segment.rightMm()[pair]) {
                    fluence[j] += segment.weight();
                }
            }
        }
        return fluence;
    }

    /** In one fraction. */
    public double mu() {
        double sum = 0;
        for (Segment segment : segments) {
            sum += segment.mu();
        }
        return sum;
    }
}
