package apertura.io.dicom;

import apertura.model.Ct;
import apertura.model.Note;
import apertura.model.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The planes on which a structure set was drawn, which say how thick a contour is and where one is left out. */
final class SlicePlanes {
    /** Contours closer in z than this are on one plane. */
    static final double SAME_MM = 0.05;

    static final double ON_SLICE_MM = 0.15;

    private final double[] planesMm;
    /** From each plane to the next; there is always one. */
    private final double[] stepsMm;

    private SlicePlanes(double[] planesMm, double[] stepsMm) {
        this.planesMm = planesMm;
        this.stepsMm = stepsMm;
    }

    /**
     * The CT's slices if most contours lie on them, and else the contours' own planes.
     *
     * @param drawn the ascending planes of each structure
     */
    static SlicePlanes of(List<double[]> drawn, @Nullable Ct ct, List<Note> notes) {
        double[] all = distinct(drawn.stream().flatMapToDouble(Arrays::stream));
        double[] own = drawn.stream()
                .flatMapToDouble(planes -> Arrays.stream(Steps.between(planes)))
                .toArray();
        if (ct != null && ct.slicesMm().length > 1) {
            double[] slices = ct.slicesMm();
            double[] amid = Arrays.stream(all)
                    .filter(z -> z > slices[0] - ON_SLICE_MM && z < slices[slices.length - 1] + ON_SLICE_MM)
                    .toArray();
            long on = Arrays.stream(amid)
                    .filter(z -> distance(slices, z) < ON_SLICE_MM)
                    .count();
            if (own.length == 0 || (on > 0 && 2 * on >= amid.length)) {
                return onSlices(slices, all);
            }
            notes.add(
                    Note.warning(
                            "The contours do not lie on the CT's slices, so they may have been drawn on another scan. Each is placed by its own z."));
        }
        if (own.length == 0) {
            double step = ct == null ? 1 : ct.grid().spacingMm().z();
            if (all.length > 0) {
                notes.add(Note.warning("No structure has contours on two planes, so their thickness is assumed: "
                        + Steps.mm(step) + " mm."));
            }
            return new SlicePlanes(new double[] {0}, new double[] {step});
        }
        double usual = Steps.commonest(own);
        double[] steps = Steps.between(all);
        return new SlicePlanes(
                all,
                IntStream.range(0, steps.length)
                        .mapToDouble(i -> Steps.isInRun(steps, i) && steps[i] > 1.1 * usual ? steps[i] : usual)
                        .toArray());
    }

    /** Contours in a gap of the CT show where its lost slices were. */
    private static SlicePlanes onSlices(double[] slices, double[] drawn) {
        DoubleStream lost = Arrays.stream(Steps.gaps(Steps.between(slices)))
                .mapToObj(gap -> Arrays.stream(drawn)
                        .filter(z -> z > slices[gap] + ON_SLICE_MM && z < slices[gap + 1] - ON_SLICE_MM))
                .flatMapToDouble(planes -> planes);
        double[] planes = distinct(DoubleStream.concat(Arrays.stream(slices), lost));
        return new SlicePlanes(planes, planes.length > 1 ? Steps.between(planes) : Steps.between(slices));
    }

    private static double[] distinct(DoubleStream planes) {
        double[] sorted = planes.sorted().toArray();
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] - sorted[i - 1] > SAME_MM)
                .mapToDouble(i -> sorted[i])
                .toArray();
    }

    private static double distance(double[] sorted, double z) {
        int above = Math.min(sorted.length - 1, insertion(sorted, z));
        return Math.min(Math.abs(sorted[above] - z), Math.abs(sorted[Math.max(0, above - 1)] - z));
    }

    private static int insertion(double[] sorted, double z) {
        int found = Arrays.binarySearch(sorted, z);
        return found < 0 ? -found - 1 : found;
    }

    /** The planes from one z to another, continued past the outer ones and through gaps; no more than the given number. */
    double[] within(double lowMm, double highMm, int most) {
        double nearMm = planesMm[Math.max(0, insertion(planesMm, lowMm) - 1)];
        double stepMm = step(nearMm, nearMm > lowMm ? -1 : 1);
        double firstMm = nearMm + stepMm * Math.floor((lowMm - nearMm) / stepMm);
        return DoubleStream.iterate(firstMm, z -> z <= highMm, z -> z + step(z, 1))
                .limit(most)
                .toArray();
    }

    /** Each plane of one structure reaches half-way to its next, or half a slice where the next slice has none. */
    List<Slab> slabs(NavigableMap<Double, List<double[]>> outlines) {
        List<Slab> slabs = new ArrayList<>();
        outlines.forEach((z, onPlane) -> {
            Double below = outlines.lowerKey(z);
            Double above = outlines.higherKey(z);
            double down = below == null ? Double.POSITIVE_INFINITY : z - below;
            double up = above == null ? Double.POSITIVE_INFINITY : above - z;
            slabs.add(new Slab(z, z - reach(z, -1, down, up), z + reach(z, 1, up, down), onPlane));
        });
        return slabs;
    }

    private double reach(double z, int way, double aheadMm, double behindMm) {
        double step = step(z, way);
        if (aheadMm < 1.25 * Math.max(step, Double.isFinite(aheadMm) ? step(z + way * aheadMm, -way) : 0)) {
            return aheadMm / 2;
        }
        // A structure that was drawn finer than the slices ends by its own spacing.
        return (behindMm < 0.75 * step(z, -way) ? Math.min(step, behindMm) : step) / 2;
    }

    private double step(double z, int way) {
        return stepsMm[Math.max(0, Math.min(stepsMm.length - 1, insertion(planesMm, z + way * ON_SLICE_MM) - 1))];
    }
}
