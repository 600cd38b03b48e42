package apertura.dose.delivery;

import apertura.model.Arc;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Sector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One beam's segments in the order of delivery. Beams are numbered from 1. An arc has one for each control point, with
 * the monitor units of the interval that follows.
 *
 * @param gantriesDeg of an arc's control points; empty for a static beam
 */
public record TreatmentBeam(
        int number,
        BeamGeometry geometry,
        double energyMv,
        boolean unflattened,
        List<Segment> segments,
        List<Double> gantriesDeg) {
    public boolean isArc() {
        return !gantriesDeg.isEmpty();
    }

    public double gantryDeg(int segment) {
        return isArc() ? gantriesDeg.get(segment) : geometry.angle().gantryDeg();
    }

    /** How far the gantry turns after a segment's control point. */
    public double degrees(int segment) {
        return segment + 1 < gantriesDeg.size()
                ? Math.abs(Sector.signed(gantryDeg(segment + 1)) - Sector.signed(gantryDeg(segment)))
                : 0;
    }

    public BeamGeometry geometryAt(int segment) {
        return isArc()
                ? geometry.at(new BeamAngle(gantryDeg(segment), geometry.angle().couchDeg()), geometry.collimatorDeg())
                : geometry;
    }

    /** In the interval of an arc that follows this control point. */
    public double muPerDeg(int segment) {
        return segments.get(segment).mu() / degrees(segment);
    }

    public double mostMuPerDeg() {
        return IntStream.range(0, segments.size() - 1)
                .mapToDouble(this::muPerDeg)
                .max()
                .orElse(0);
    }

    public boolean isClockwise() {
        return isArc() && Sector.signed(gantryDeg(1)) > Sector.signed(gantryDeg(0));
    }

    /** An arc on the machine's own leaf pairs. */
    public Arc arc(LeafBank bank) {
        List<Arc.Point> points = new ArrayList<>();
        double weight = 0;
        for (int k = 0; k < segments.size(); k++) {
            points.add(new Arc.Point(
                    new BeamAngle(gantryDeg(k), geometry.angle().couchDeg()),
                    weight,
                    segments.get(k).leftMm(),
                    segments.get(k).rightMm()));
            weight += segments.get(k).weight();
        }
        return new Arc(Arrays.stream(bank.boundariesMm()).boxed().toList(), points, geometry);
    }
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
