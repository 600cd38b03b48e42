package apertura.io.caseassembly;

import apertura.io.files.Limits;
import apertura.io.files.NumberSource;
import apertura.io.files.Numbers;
import apertura.model.BadInputException;
import apertura.model.Ct;
import apertura.model.Grid;

/** CT values as a case keeps them. */
public final class Hounsfield {
    private static final short AIR = -1000;

    private Hounsfield() {}

    /** Rounded and clamped; a value that is not a number becomes air. */
    public static short of(double value) {
        return Double.isNaN(value)
                ? AIR
                : (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(value)));
    }

    /** Values that are already in the grid's order. */
    public static Ct ct(Grid grid, NumberSource values) {
        if (values.size() != grid.voxelCount()) {
            throw new BadInputException("the CT has " + values.size() + " values for " + grid.voxelCount() + " voxels");
        }
        Limits.reserve(2L * grid.voxelCount(), "the CT");
        Numbers all = values.all();
        short[] hu = new short[grid.voxelCount()];
        for (int i = 0; i < hu.length; i++) {
            hu[i] = of(all.get(i));
        }
        return new Ct(grid, hu);
    }
}
