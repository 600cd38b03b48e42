package apertura.model;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A named set of voxels of the case's grid, in ascending order. Structures may overlap, and may be empty.
 *
 * @param contours where there are any, they decide its volume and dose, and the voxels only stand in for them
 */
public record Structure(String name, int[] voxels, @Nullable Contours contours, Traits traits) {
    private static final Pattern BODY_NAME = Pattern.compile("(?i)body|external|skin|patient|outer.?contour");
    private static final Pattern TARGET_NAME = Pattern.compile("(?i)[pcgi]tv|target|tumou?r");

    public Structure {
        for (int i = 0; i < voxels.length; i++) {
            if (voxels[i] < 0) {
                throw new BadInputException("structure " + name + ": voxel index " + voxels[i] + " is out of range");
            }
            if (i > 0 && voxels[i] <= voxels[i - 1]) {
                throw new BadInputException("structure " + name + ": voxel indices must ascend without repeats, but "
                        + voxels[i] + " follows " + voxels[i - 1]);
            }
        }
    }

    public Structure(String name, int[] voxels) {
        this(name, voxels, null, Traits.NONE);
    }

    public int size() {
        return voxels.length;
    }

    /** Whether it is only a point, or several. */
    public boolean isMarker() {
        return contours != null
                && contours.slabs().isEmpty()
                && !contours.pointsMm().isEmpty();
    }

    public boolean contains(int voxel) {
        return Arrays.binarySearch(voxels, voxel) >= 0;
    }

    /** Whether it fills under a third of the span from its first to its last voxel along x. Two legs or a trunk and arms fill more. */
    boolean isShell(Grid grid) {
        long spanned = 0;
        for (int first = 0, next; first < voxels.length; first = next) {
            int found = Arrays.binarySearch(
                    voxels,
                    first,
                    Math.min(voxels.length, first + grid.nx()),
                    voxels[first] - grid.ix(voxels[first]) + grid.nx());
            next = found < 0 ? -found - 1 : found;
            spanned += voxels[next - 1] - voxels[first] + 1;
        }
        return 3L * voxels.length < spanned;
    }

    /** Whether its type or its name is a usual one for the patient's outline. */
    public boolean isNamedAsBody() {
        return traits.type().equals(Traits.EXTERNAL) || isBodyName(name);
    }

    public static boolean isBodyName(String name) {
        return BODY_NAME.matcher(name).matches();
    }

    /** By the name alone; the goals decide what is treated. */
    public boolean isNamedAsTarget() {
        return TARGET_NAME.matcher(name).find();
    }
}
