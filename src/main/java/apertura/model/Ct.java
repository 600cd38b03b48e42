package apertura.model;

import java.util.Arrays;

/**
 * A CT on its own grid, in Hounsfield units.
 *
 * @param slicesMm the z of the slices as they were scanned, ascending; the grid's planes, unless they were uneven
 */
public record Ct(Grid grid, short[] hu, double[] slicesMm) {
    public Ct {
        if (hu.length != grid.voxelCount()) {
            throw new BadInputException("the CT has " + hu.length + " values for " + grid.voxelCount() + " voxels");
        }
        for (int z = 0; z < Math.max(1, slicesMm.length); z++) {
            if (slicesMm.length == 0 || !Double.isFinite(slicesMm[z]) || (z > 0 && slicesMm[z] <= slicesMm[z - 1])) {
                throw new BadInputException("the positions of the CT's slices must ascend");
            }
        }
    }

    public Ct(Grid grid, short[] hu) {
        this(grid, hu, grid.planesMm());
    }

    /** The pixels at any z within the CT, linear between its planes. */
    public short[] slice(double zMm) {
        double at = Math.max(
                0,
                Math.min(
                        grid.nz() - 1,
                        (zMm - grid.originMm().z()) / grid.spacingMm().z()));
        boolean onPlane = Math.abs(at - Math.rint(at)) * grid.spacingMm().z() <= Slab.TOLERANCE_MM;
        int below = (int) (onPlane ? Math.rint(at) : at);
        int size = grid.nx() * grid.ny();
        short[] pixels = Arrays.copyOfRange(hu, below * size, (below + 1) * size);
        for (int i = 0; !onPlane && i < size; i++) {
            pixels[i] = (short) Math.round(pixels[i] + (at - below) * (hu[(below + 1) * size + i] - pixels[i]));
        }
        return pixels;
    }
}
