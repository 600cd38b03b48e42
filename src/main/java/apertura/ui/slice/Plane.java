package apertura.ui.slice;

import apertura.evaluation.picture.PlaneValues;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** A family of slices. Pictures are in the patient's own directions, however the patient lay on the couch. */
enum Plane {
    AXIAL("Axial", 0, 1, 2, 1, "RLAP"),
    CORONAL("Coronal", 0, 2, 1, -1, "RLSI"),
    SAGITTAL("Sagittal", 1, 2, 0, -1, "APSI");

    final String title;

    /** The DICOM axes (0 for x) that run across the picture, along its height, and through it. */
    final int across;

    final int along;
    final int through;

    /** 1 where the coordinate grows down the screen. */
    final int downwards;

    /** The directions at the left, right, top and bottom. */
    final String letters;

    Plane(String title, int across, int along, int through, int downwards, String letters) {
        this.title = title;
        this.across = across;
        this.along = along;
        this.through = through;
        this.downwards = downwards;
        this.letters = letters;
    }

    static double part(Vec3 vector, int axis) {
        return axis == 0 ? vector.x() : axis == 1 ? vector.y() : vector.z();
    }

    Vec3 point(double acrossMm, double alongMm, double throughMm) {
        double[] p = new double[3];
        p[across] = acrossMm;
        p[along] = alongMm;
        p[through] = throughMm;
        return new Vec3(p[0], p[1], p[2]);
    }

    /** The grid's slice nearest to the point; empty when the point lies beyond the grid. */
    Optional<PlaneValues> cut(Grid grid, Vec3 pointMm, IntToDoubleFunction valueOfVoxel) {
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        int[] stride = {1, grid.nx(), grid.nx() * grid.ny()};
        long slice = Math.round(index(grid, through, part(pointMm, through)));
        if (slice < 0 || slice >= size[through]) {
            return Optional.empty();
        }
        PlaneValues field = new PlaneValues(size[across], size[along]);
        for (int row = 0; row < field.rows(); row++) {
            int first = (int) slice * stride[through] + row * stride[along];
            for (int column = 0; column < field.columns(); column++) {
                field.set(column, row, valueOfVoxel.applyAsDouble(first + column * stride[across]));
            }
        }
        return Optional.of(field);
    }

    static double index(Grid grid, int axis, double mm) {
        return (mm - part(grid.originMm(), axis)) / part(grid.spacingMm(), axis);
    }

    static double mm(Grid grid, int axis, double index) {
        return part(grid.originMm(), axis) + index * part(grid.spacingMm(), axis);
    }
}
