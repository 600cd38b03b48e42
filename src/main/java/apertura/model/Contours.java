package apertura.model;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A structure as it was drawn. {@code apertura.structures.Shapes} makes one.
 *
 * @param slabs in ascending z, without overlap
 * @param pointsMm markers, which have no volume
 * @param voxelOutlines the outlines were traced round voxels, so they say nothing finer than those voxels
 */
public record Contours(List<Slab> slabs, List<Vec3> pointsMm, double volumeCc, boolean voxelOutlines) {
    public Contours {
        slabs = List.copyOf(slabs);
        pointsMm = List.copyOf(pointsMm);
        for (int i = 1; i < slabs.size(); i++) {
            if (slabs.get(i).lowMm() < slabs.get(i - 1).highMm() - Slab.TOLERANCE_MM) {
                throw new BadInputException("contour planes must ascend without overlap, but the one at z = "
                        + Decimals.plain(slabs.get(i).zMm()) + " mm does not");
            }
        }
    }

    /** The slab that holds this z. */
    public Optional<Slab> at(double zMm) {
        int low = 0;
        int high = slabs.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (slabs.get(middle).highMm() <= zMm) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low < slabs.size() && slabs.get(low).lowMm() <= zMm ? Optional.of(slabs.get(low)) : Optional.empty();
    }

    /** Structures are keys of maps, and must hash without a pass over their outlines. */
    @Override
    public int hashCode() {
        return Double.hashCode(volumeCc);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Contours that
                && volumeCc == that.volumeCc
                && voxelOutlines == that.voxelOutlines
                && slabs.equals(that.slabs)
                && pointsMm.equals(that.pointsMm);
    }
}
