package apertura.model;

import java.util.Arrays;
import java.util.Locale;

/** A named set of voxels of the case's grid, in ascending order. Structures may overlap, and may be empty. */
public record Structure(String name, int[] voxels) {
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

    public int size() {
        return voxels.length;
    }

    public boolean contains(int voxel) {
        return Arrays.binarySearch(voxels, voxel) >= 0;
    }

    /** Whether the name is a usual one for the patient's outline. */
    public boolean isNamedAsBody() {
        return name.toLowerCase(Locale.ROOT).matches("body|external|skin|patient|outer.?contour");
    }

    /** By the name alone; the goals decide what is treated. */
    public boolean isNamedAsTarget() {
        return name.toLowerCase(Locale.ROOT).matches(".*([pcgi]tv|target|tumou?r).*");
    }
}
