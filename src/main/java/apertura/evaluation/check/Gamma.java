package apertura.evaluation.check;

import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The global gamma index of Low et al., on the reference's own points.
 *
 * @param values on the reference's grid, at most {@link #HIGHEST}; NaN where a point was not compared
 * @param ratio mean evaluated over mean reference dose, where the reference is above 80 % of its peak
 */
public record Gamma(
        Criteria criteria, DoseGrid reference, float[] values, int points, double passPercent, double ratio) {
    public static final double HIGHEST = 2;

    /** Points below this share of the peak are not compared. */
    private static final double LOW_DOSE = 0.1;

    private static final double HIGH_DOSE = 0.8;
    private static final int STEPS = 8;

    /** The per cent is of the reference's peak. */
    public record Criteria(double percent, double mm) {
        public static final Criteria USUAL = new Criteria(3, 2);

        public Criteria {
            if (!(percent >= 0.1 && percent <= 20 && mm >= 0.1 && mm <= 20)) {
                throw new BadInputException("gamma's per cent and millimetres must each lie between 0.1 and 20");
            }
        }

        @Override
        public String toString() {
            return Decimals.plain(percent) + " %/" + Decimals.plain(mm) + " mm";
        }
    }

    /** Over the reference's points above 10 % of its peak that pass the test. Refused if there are none. */
    public static Gamma of(DoseGrid reference, DoseGrid evaluated, Predicate<Vec3> compared, Criteria criteria) {
        List<Vec3> offsets = offsets();
        float[] gy = reference.gy();
        float[] values = new float[gy.length];
        double toleranceGy = reference.maxGy() * criteria.percent / 100;
        IntStream.range(0, gy.length).parallel().forEach(voxel -> {
            boolean counts = gy[voxel] > LOW_DOSE * reference.maxGy() && compared.test(centreMm(reference, voxel));
            values[voxel] = counts
                    ? search(evaluated, centreMm(reference, voxel), gy[voxel], toleranceGy, criteria.mm, offsets)
                    : Float.NaN;
        });
        int points = 0;
        int passed = 0;
        double theirs = 0;
        double ours = 0;
        for (int voxel = 0; voxel < gy.length; voxel++) {
            if (!Float.isNaN(values[voxel])) {
                points++;
                passed += values[voxel] <= 1 ? 1 : 0;
                Vec3 at = centreMm(reference, voxel);
                double here =
                        gy[voxel] > HIGH_DOSE * reference.maxGy() ? evaluated.at(at.x(), at.y(), at.z()) : Double.NaN;
                theirs += Double.isNaN(here) ? 0 : gy[voxel];
                ours += Double.isNaN(here) ? 0 : here;
            }
        }
        if (points == 0) {
            throw new BadInputException(
                    "the dose to compare with has no point in the patient above a tenth of its peak");
        }
        return new Gamma(criteria, reference, values, points, 100.0 * passed / points, ours / theirs);
    }

    private static Vec3 centreMm(DoseGrid dose, int voxel) {
        Vec3 centre = dose.grid().centreMm(voxel);
        return new Vec3(centre.x(), centre.y(), dose.planesMm()[dose.grid().iz(voxel)]);
    }

    /** In units of the distance criterion, nearest first. Beyond 1 nothing can pass, and half as fine will do. */
    private static List<Vec3> offsets() {
        List<Vec3> offsets = new ArrayList<>();
        int reach = (int) (HIGHEST * STEPS);
        for (int x = -reach; x <= reach; x++) {
            for (int y = -reach; y <= reach; y++) {
                for (int z = -reach; z <= reach; z++) {
                    Vec3 offset = new Vec3(x, y, z).times(1.0 / STEPS);
                    if (offset.length() <= ((x | y | z) % 2 == 0 ? HIGHEST : 1)) {
                        offsets.add(offset);
                    }
                }
            }
        }
        offsets.sort(Comparator.comparingDouble(Vec3::length));
        return offsets;
    }

    private static float search(
            DoseGrid evaluated, Vec3 at, double gy, double toleranceGy, double mm, List<Vec3> offsets) {
        double least = HIGHEST * HIGHEST;
        for (Vec3 offset : offsets) {
            double squared = offset.dot(offset);
            if (squared >= least) {
                break;
            }
            double miss =
                    (evaluated.at(at.x() + mm * offset.x(), at.y() + mm * offset.y(), at.z() + mm * offset.z()) - gy)
                            / toleranceGy;
            least = squared + miss * miss < least ? squared + miss * miss : least;
        }
        return (float) Math.sqrt(least);
    }

    /** The plane with the most failing points or, if all pass, that of the peak. */
    public int worstPlane() {
        Grid grid = reference.grid();
        int[] failing = new int[grid.nz()];
        int worst = Math.max(
                0,
                Arrays.binarySearch(reference.planesMm(), reference.hottestMm().z()));
        for (int voxel = 0; voxel < values.length; voxel++) {
            if (values[voxel] > 1 && ++failing[grid.iz(voxel)] > failing[worst]) {
                worst = grid.iz(voxel);
            }
        }
        return worst;
    }
}
