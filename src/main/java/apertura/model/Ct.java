package apertura.model;

/** A CT on its own grid, in Hounsfield units. */
public record Ct(Grid grid, short[] hu) {
    public Ct {
        if (hu.length != grid.voxelCount()) {
            throw new BadInputException("the CT has " + hu.length + " values for " + grid.voxelCount() + " voxels");
        }
    }
}
