package apertura.structures;

import apertura.model.Contours;
import apertura.model.Slab;
import java.util.List;
import java.util.stream.Stream;

/**
 * Points that fill contours evenly, each standing for the same volume. They lie on columns along z. The columns'
 * lattice is turned against the patient's axes and each column starts at its own height, so that no two points share
 * a coordinate and a dose gradient along an axis is not cut into steps.
 */
public final class Samples {
    private static final double WANTED = 250_000;
    private static final double MOST = 4_000_000;
    private static final double MOST_CELLS = 12_000_000;
    private static final double LONGEST_ROW = 20_000;
    private static final double GOLDEN = 0.6180339887498949;
    private static final double PLASTIC = 0.7548776662466927;
    private static final double COS = Math.cos(0.2360679775);
    private static final double SIN = Math.sin(0.2360679775);

    /** Takes one point. */
    @FunctionalInterface
    public interface Sink {
        void accept(double xMm, double yMm, double zMm);
    }

    private final List<Slab> slabs;
    private final List<List<double[]>> turned;
    private final double stepMm;
    private final Sink sink;

    private Samples(Contours contours, double coarsestMm, Sink sink) {
        this.sink = sink;
        slabs = contours.slabs();
        turned = slabs.stream()
                .map(slab -> slab.outlines().stream().map(Samples::turn).toList())
                .toList();
        double mm3 = 1000 * contours.volumeCc();
        double step = Math.max(Math.cbrt(mm3 / MOST), Math.min(coarsestMm, Math.cbrt(mm3 / WANTED)));
        double boxesMm2 = 0;
        for (int s = 0; s < slabs.size(); s++) {
            Box box = box(s, joined(s, s + 1) ? s + 1 : s);
            boxesMm2 += box.areaMm2();
            step = Math.max(step, Math.max(box.right() - box.left(), box.back() - box.front()) / LONGEST_ROW);
        }
        stepMm = Math.max(step, Math.sqrt(boxesMm2 / MOST_CELLS));
    }

    /** The points lie no further apart than asked, unless that would take more than four million. */
    public static void fill(Contours contours, double coarsestMm, Sink sink) {
        if (contours.volumeCc() > 0) {
            new Samples(contours, coarsestMm, sink).fill();
        }
    }

    private void fill() {
        for (int s = 0; s < slabs.size(); s++) {
            Slab slab = slabs.get(s);
            if (!joined(s - 1, s)) {
                cap(s, slab.lowMm(), slab.zMm());
            }
            if (joined(s, s + 1)) {
                between(s, s + 1);
            } else {
                cap(s, slab.zMm(), slab.highMm());
            }
        }
    }

    private boolean joined(int below, int above) {
        return below >= 0 && above < slabs.size() && slabs.get(below).isJustBelow(slabs.get(above));
    }

    private Box box(int one, int other) {
        return Box.of(Stream.concat(turned.get(one).stream(), turned.get(other).stream())
                .toList());
    }

    private void cap(int s, double fromMm, double toMm) {
        Lattice lattice = box(s, s).lattice(stepMm);
        lattice.inside(turned.get(s), (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                column(lattice, cell, fromMm, toMm);
            }
        });
    }

    private void between(int below, int above) {
        Lattice lattice = box(below, above).lattice(stepMm);
        Blend blend = new Blend(lattice, turned.get(below), turned.get(above));
        double low = slabs.get(below).zMm();
        double high = slabs.get(above).zMm();
        blend.shared(cell -> column(lattice, cell, low, high));
        blend.receding(
                true, taper(below, above), (cell, reach) -> column(lattice, cell, low, low + reach * (high - low)));
        blend.receding(
                false, taper(above, below), (cell, reach) -> column(lattice, cell, high - reach * (high - low), high));
    }

    /**
     * The power by which the area falls from one plane to the next: 1, unless the next is a mere tip that closes the
     * structure. Then the plane on the far side tells a round end (1/2) from a pointed one (2).
     */
    private double taper(int from, int to) {
        int far = 2 * from - to;
        int beyond = 2 * to - from;
        if (joined(Math.min(to, beyond), Math.max(to, beyond)) || !joined(Math.min(from, far), Math.max(from, far))) {
            return 1;
        }
        double area = Scanlines.areaMm2(turned.get(from));
        if (!(Scanlines.areaMm2(turned.get(to)) < 0.01 * area)) {
            return 1;
        }
        double tipMm = slabs.get(to).zMm();
        double power = Math.log(Scanlines.areaMm2(turned.get(far)) / area)
                / Math.log((slabs.get(far).zMm() - tipMm) / (slabs.get(from).zMm() - tipMm));
        return Math.max(0.5, Math.min(2, power));
    }

    private void column(Lattice lattice, int cell, double fromMm, double toMm) {
        double u = lattice.xMm(cell);
        double v = lattice.yMm(cell);
        double phase = Math.rint(u / stepMm) * GOLDEN + Math.rint(v / stepMm) * PLASTIC;
        phase -= Math.floor(phase);
        double x = u * COS - v * SIN;
        double y = u * SIN + v * COS;
        for (double k = Math.ceil(fromMm / stepMm - phase); (k + phase) * stepMm < toMm; k++) {
            sink.accept(x, y, (k + phase) * stepMm);
        }
    }

    private static double[] turn(double[] outline) {
        double[] turned = new double[outline.length];
        for (int i = 0; i < outline.length; i += 2) {
            turned[i] = outline[i] * COS + outline[i + 1] * SIN;
            turned[i + 1] = outline[i + 1] * COS - outline[i] * SIN;
        }
        return turned;
    }
}
