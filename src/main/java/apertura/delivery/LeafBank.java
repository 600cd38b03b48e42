package apertura.delivery;

import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Where the leaf pairs lie across the beam. Pair i runs from boundary i to boundary i + 1. */
final class LeafBank {
    private final double[] boundariesMm;

    private LeafBank(List<Double> boundaries) {
        boundariesMm = new double[boundaries.size()];
        for (int i = 0; i < boundariesMm.length; i++) {
            boundariesMm[i] = tidy(boundaries.get(i));
        }
    }

    static LeafBank of(Machine machine, Case patientCase) {
        return new LeafBank(machine.leafBoundariesMm().isEmpty() ? fitted(patientCase) : machine.leafBoundariesMm());
    }

    /** A boundary at every beamlet edge, with gaps and both ends filled by leaves as wide as the widest row. */
    private static List<Double> fitted(Case patientCase) {
        NavigableSet<Double> edges = new TreeSet<>();
        double widthMm = 0;
        for (Beam beam : patientCase.beams()) {
            for (Beamlet beamlet : beam.beamlets()) {
                edges.add(beamlet.yMm() - beamlet.heightMm() / 2);
                edges.add(beamlet.yMm() + beamlet.heightMm() / 2);
                widthMm = Math.max(widthMm, beamlet.heightMm());
            }
        }
        if (edges.isEmpty()) {
            return List.of();
        }
        List<Double> boundaries = new ArrayList<>(List.of(edges.first()));
        for (double edge : edges) {
            double last = boundaries.get(boundaries.size() - 1);
            int leaves = (int) Math.ceil((edge - last - Beamlet.TOLERANCE_MM) / widthMm);
            for (int i = 1; i <= leaves; i++) {
                boundaries.add(last + (edge - last) * i / leaves);
            }
        }
        // Like a real collimator: centred on the axis, with a spare pair at each end and an even number of pairs.
        double reachMm = Math.max(-edges.first(), edges.last()) + widthMm / 2;
        while (boundaries.get(0) > -reachMm) {
            boundaries.add(0, boundaries.get(0) - widthMm);
        }
        while (boundaries.get(boundaries.size() - 1) < reachMm || boundaries.size() % 2 == 0) {
            boundaries.add(boundaries.get(boundaries.size() - 1) + widthMm);
        }
        return boundaries;
    }

    /** Without the noise that unit conversions and single precision leave in a position. */
    static double tidy(double mm) {
        return Math.round(mm * 1e4) / 1e4;
    }

    public int pairCount() {
        return boundariesMm.length - 1;
    }

    public double boundaryMm(int index) {
        return boundariesMm[index];
    }

    public double[] boundariesMm() {
        return IntStream.rangeClosed(0, pairCount())
                .mapToDouble(this::boundaryMm)
                .toArray();
    }

    public double centreMm(int pair) {
        return (boundariesMm[pair] + boundariesMm[pair + 1]) / 2;
    }

    /** The boundary at this position, or -1. */
    int boundaryAt(double yMm) {
        int found = Arrays.binarySearch(boundariesMm, yMm - 2 * Beamlet.TOLERANCE_MM);
        int nearest = found < 0 ? -found - 1 : found;
        if (nearest < pairCount()
                && Math.abs(boundariesMm[nearest + 1] - yMm) < Math.abs(boundariesMm[nearest] - yMm)) {
            nearest++;
        }
        return nearest <= pairCount() && Math.abs(boundariesMm[nearest] - yMm) <= 2 * Beamlet.TOLERANCE_MM
                ? nearest
                : -1;
    }
}
