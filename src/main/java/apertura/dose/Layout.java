package apertura.dose;

import apertura.delivery.Exposure;
import apertura.model.Beamlet;
import apertura.model.Machine;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The beamlets of a beam: a row under each leaf pair, and columns of one width with an edge on the axis. */
public final class Layout {
    private final Shadow shadow;
    private final double[] boundariesMm;
    private final double widthMm;
    /** For each leaf pair, its first column and the one after its last. Column c begins c widths from the axis. */
    private final int[] from;

    private final int[] to;
    private final int[] firstBeamlet;

    /** Over the points' shadow and a margin, without holes in a row, as far as the leaves draw back. */
    Layout(Machine machine, double widthMm, List<Vec3> projectedMm, double marginMm) {
        shadow = Shadow.of(machine, projectedMm, marginMm);
        boundariesMm = shadow.boundariesMm();
        this.widthMm = widthMm;
        int pairs = boundariesMm.length - 1;
        from = new int[pairs];
        to = new int[pairs];
        Arrays.setAll(from, pair -> (int) Math.floor(shadow.leftMm()[pair] / widthMm));
        Arrays.setAll(to, pair -> (int) Math.ceil(shadow.rightMm()[pair] / widthMm));
        firstBeamlet = new int[pairs + 1];
        double radiusMm = machine.beam().model().profile().lastX() - 15;
        for (int pair = 0; pair < pairs; pair++) {
            double yMm = Math.max(-boundariesMm[pair], boundariesMm[pair + 1]);
            double litMm = Math.sqrt(Math.max(0, radiusMm * radiusMm - yMm * yMm));
            int most = (int) (Math.min(litMm, machine.limits().maxRetractionMm()) / widthMm + 1e-9);
            from[pair] = Math.max(-most, Math.min(most, from[pair]));
            to[pair] = Math.max(from[pair], Math.min(most, to[pair]));
            firstBeamlet[pair + 1] = firstBeamlet[pair] + to[pair] - from[pair];
        }
    }

    /** The pair that holds this y or, outside the bank, the nearest. */
    public int pairAt(double yMm) {
        return shadow.pairAt(yMm);
    }

    public int pairs() {
        return from.length;
    }

    public double boundaryMm(int index) {
        return boundariesMm[index];
    }

    public double widthMm() {
        return widthMm;
    }

    public int from(int pair) {
        return from[pair];
    }

    public int to(int pair) {
        return to[pair];
    }

    public int size() {
        return firstBeamlet[from.length];
    }

    public int beamlet(int pair, int column) {
        return firstBeamlet[pair] + column - from[pair];
    }

    public List<Beamlet> beamlets() {
        List<Beamlet> beamlets = new ArrayList<>();
        for (int pair = 0; pair < from.length; pair++) {
            double heightMm = boundariesMm[pair + 1] - boundariesMm[pair];
            for (int column = from[pair]; column < to[pair]; column++) {
                beamlets.add(
                        new Beamlet((column + 0.5) * widthMm, boundariesMm[pair] + heightMm / 2, widthMm, heightMm));
            }
        }
        return beamlets;
    }

    /** One monitor unit with every beamlet open. */
    public Exposure open() {
        double[] left =
                Arrays.stream(from).mapToDouble(column -> column * widthMm).toArray();
        double[] right =
                Arrays.stream(to).mapToDouble(column -> column * widthMm).toArray();
        double[] jaws = {Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE};
        for (int pair = 0; pair < from.length; pair++) {
            if (from[pair] < to[pair]) {
                jaws[0] = Math.min(jaws[0], left[pair]);
                jaws[1] = Math.max(jaws[1], right[pair]);
                jaws[2] = Math.min(jaws[2], boundariesMm[pair]);
                jaws[3] = boundariesMm[pair + 1];
            }
        }
        return Exposure.ofLeaves(1, jaws, boundariesMm, left, right, 0);
    }
}
