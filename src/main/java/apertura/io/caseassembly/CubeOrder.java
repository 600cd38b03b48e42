package apertura.io.caseassembly;

import apertura.io.files.Limits;
import apertura.io.files.Numbers;
import apertura.model.BadInputException;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Places a MATLAB cube, indexed [y, x, z] with y fastest and axes that may run either way, on a case's grid. */
public final class CubeOrder {
    private final Grid grid;
    private final int[] voxelOfIndex;

    /** The first voxel's centre and the steps are in DICOM mm; a step is negative where the cube runs backwards. */
    public CubeOrder(int nx, int ny, int nz, Vec3 firstMm, Vec3 stepMm) {
        Limits.reserve(16L * Limits.count((double) nx * ny * nz, Limits.MAX_VOXELS, "voxels"), "its grid");
        grid = new Grid(
                nx,
                ny,
                nz,
                new Vec3(Math.abs(stepMm.x()), Math.abs(stepMm.y()), Math.abs(stepMm.z())),
                new Vec3(
                        firstMm.x() + Math.min(0, (nx - 1) * stepMm.x()),
                        firstMm.y() + Math.min(0, (ny - 1) * stepMm.y()),
                        firstMm.z() + Math.min(0, (nz - 1) * stepMm.z())));
        voxelOfIndex = new int[grid.voxelCount()];
        int index = 0;
        for (int z = 0; z < nz; z++) {
            for (int x = 0; x < nx; x++) {
                for (int y = 0; y < ny; y++) {
                    voxelOfIndex[index++] =
                            grid.index(along(x, nx, stepMm.x()), along(y, ny, stepMm.y()), along(z, nz, stepMm.z()));
                }
            }
        }
    }

    private static int along(int i, int count, double step) {
        return step < 0 ? count - 1 - i : i;
    }

    public Grid grid() {
        return grid;
    }

    /** The grid's voxel for a cube index that counts from 0. */
    public int voxel(int index) {
        if (index < 0 || index >= voxelOfIndex.length) {
            throw new BadInputException(
                    "voxel " + (index + 1L) + " is out of range for a grid of " + voxelOfIndex.length + " voxels");
        }
        return voxelOfIndex[index];
    }

    /** MATLAB counts from 1. Lists that Python wrote may count from 0, which shows only if one of them holds a 0. */
    public static int firstIndex(List<Numbers> lists) {
        return lists.stream().anyMatch(list -> IntStream.range(0, list.length()).anyMatch(i -> list.get(i) == 0))
                ? 0
                : 1;
    }

    /** The cube indices in a list that counts from {@code first}. */
    public BitSet mask(Numbers indices, int first) {
        BitSet mask = new BitSet();
        for (int i = 0; i < indices.length(); i++) {
            int index = indices.index(i) - first;
            voxel(index);
            mask.set(index);
        }
        return mask;
    }

    public Structure structure(String name, BitSet mask) {
        BitSet voxels = new BitSet();
        mask.stream().forEach(index -> voxels.set(voxel(index)));
        return new Structure(name, voxels.stream().toArray());
    }

    /** Columns whose rows are cube indices, with the grid's voxels for rows. Both entry arrays are reused. */
    public DoseMatrix matrix(int[] indptr, int[] indices, float[] data) {
        for (int j = 0; j + 1 < indptr.length; j++) {
            if (indptr[j] < indptr[j + 1]) {
                reorder(indices, data, indptr[j], indptr[j + 1]);
            }
        }
        return new DoseMatrix(grid.voxelCount(), indptr, indices, data);
    }

    /** A counting sort by grid line keeps neighbouring voxels together, which dose kernels and compression reward. */
    private void reorder(int[] indices, float[] data, int from, int to) {
        int[] voxels = new int[to - from];
        int[] lines = new int[voxels.length];
        float[] values = Arrays.copyOfRange(data, from, to);
        int least = Integer.MAX_VALUE;
        int most = 0;
        for (int i = 0; i < voxels.length; i++) {
            voxels[i] = voxel(indices[from + i]);
            lines[i] = voxels[i] / grid.nx();
            least = Math.min(least, lines[i]);
            most = Math.max(most, lines[i]);
        }
        int[] next = new int[most - least + 2];
        for (int line : lines) {
            next[line - least + 1]++;
        }
        for (int line = 1; line < next.length; line++) {
            next[line] += next[line - 1];
        }
        for (int i = 0; i < voxels.length; i++) {
            int at = from + next[lines[i] - least]++;
            indices[at] = voxels[i];
            data[at] = values[i];
        }
    }
}
