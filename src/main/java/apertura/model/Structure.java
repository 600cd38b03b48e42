package apertura.model;

import java.util.Arrays;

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
}
