package apertura.structures;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Formula;
import apertura.model.Slab;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The planes on which a new structure is drawn: its operands' own, and beyond them the CT's or others like them. */
final class WorkingPlanes {
    private static final double SAME_MM = 0.15;
    private static final int MOST_PLANES = 20_000;

    private WorkingPlanes() {}

    /** Slabs without outlines, one against the next, out to the CT's ends or else this far past the operands. */
    static List<Slab> of(Case patientCase, List<Structure> operands, double reachMm) {
        List<Contours> drawn = operands.stream()
                .flatMap(operand -> Stream.ofNullable(operand.contours()))
                .toList();
        NavigableMap<Double, Slab> planes = new TreeMap<>();
        drawn.forEach(contours -> contours.slabs().forEach(slab -> put(planes, slab)));
        Ct ct = patientCase.ct();
        List<Slab> others = ct != null && ct.slicesMm().length > 1
                ? meeting(ct.slicesMm())
                : patientCase.structures().stream()
                        .flatMap(s -> Stream.ofNullable(s.contours()))
                        .flatMap(c -> c.slabs().stream())
                        .toList();
        for (Slab slab : others) {
            if (drawn.stream().allMatch(contours -> contours.at(slab.zMm()).isEmpty())) {
                put(planes, slab);
            }
        }
        if (planes.isEmpty()) {
            return List.of();
        }
        Slab first = planes.firstEntry().getValue();
        Slab last = planes.lastEntry().getValue();
        double beyondMm = ct == null ? reachMm : 0;
        List<Double> z = new ArrayList<>();
        double low = 2 * (first.zMm() - first.lowMm());
        for (int i = count(beyondMm, low) + 1; i > 0; i--) {
            z.add(first.zMm() - i * low);
        }
        for (Slab slab : planes.values()) {
            Double next = planes.higherKey(slab.zMm());
            int steps = next == null
                    ? 1
                    : Math.max(
                            1,
                            count(next - slab.zMm() - (slab.highMm() - slab.zMm()), 2 * (slab.highMm() - slab.zMm())));
            for (int i = 0; i < steps; i++) {
                z.add(slab.zMm() + (next == null ? 0 : i * (next - slab.zMm()) / steps));
            }
        }
        double high = 2 * (last.highMm() - last.zMm());
        for (int i = 1; i <= count(beyondMm, high) + 1; i++) {
            z.add(last.zMm() + i * high);
        }
        // The outermost two only give their neighbours' faces.
        List<Slab> slabs = meeting(z.stream().mapToDouble(mm -> mm).toArray());
        return slabs.subList(1, slabs.size() - 1);
    }

    /** Those on which a structure is edited, or a new one drawn; the grid's own where nothing else gives any. */
    static List<Slab> forDrawing(Case patientCase, List<Structure> edited) {
        List<Slab> planes = of(patientCase, edited, Formula.WIDEST_MARGIN_MM);
        double halfMm = patientCase.grid().spacingMm().z() / 2;
        return !planes.isEmpty()
                ? planes
                : Arrays.stream(patientCase.grid().planesMm())
                        .mapToObj(z -> new Slab(z, z - halfMm, z + halfMm, List.of()))
                        .toList();
    }

    private static int count(double lengthMm, double stepMm) {
        if (!(lengthMm / stepMm <= MOST_PLANES)) {
            throw new BadInputException("the contours are too thin to draw a new structure on their planes");
        }
        return (int) Math.ceil(lengthMm / stepMm);
    }

    private static void put(NavigableMap<Double, Slab> planes, Slab slab) {
        double sameMm = Math.min(SAME_MM, slab.thicknessMm() / 4);
        if (planes.subMap(slab.zMm() - sameMm, slab.zMm() + sameMm).isEmpty()) {
            planes.put(slab.zMm(), slab);
        }
    }

    private static List<Slab> meeting(double[] z) {
        int last = z.length - 1;
        return IntStream.rangeClosed(0, last)
                .mapToObj(i -> new Slab(
                        z[i],
                        i == 0 ? z[0] - (z[1] - z[0]) / 2 : (z[i - 1] + z[i]) / 2,
                        i == last ? z[i] + (z[i] - z[i - 1]) / 2 : (z[i] + z[i + 1]) / 2,
                        List.of()))
                .toList();
    }
}
