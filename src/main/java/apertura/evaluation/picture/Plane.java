package apertura.evaluation.picture;

import apertura.dose.Dose;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** A family of slices. Pictures are in the patient's own directions, however the patient lay on the couch. */
public enum Plane {
    AXIAL("Axial", 0, 1, 2, 1, "RLAP"),
    CORONAL("Coronal", 0, 2, 1, -1, "RLSI"),
    SAGITTAL("Sagittal", 1, 2, 0, -1, "APSI");

    public final String title;

    /** The DICOM axes (0 for x) that run across the picture, along its height, and through it. */
    public final int across;

    public final int along;
    public final int through;

    /** 1 where the coordinate grows down the screen. */
    public final int downwards;

    /** The directions at the left, right, top and bottom. */
    public final String letters;

    Plane(String title, int across, int along, int through, int downwards, String letters) {
        this.title = title;
        this.across = across;
        this.along = along;
        this.through = through;
        this.downwards = downwards;
        this.letters = letters;
    }

    public static double part(Vec3 vector, int axis) {
        return axis == 0 ? vector.x() : axis == 1 ? vector.y() : vector.z();
    }

    public Vec3 point(double acrossMm, double alongMm, double throughMm) {
        double[] p = new double[3];
        p[across] = acrossMm;
        p[along] = alongMm;
        p[through] = throughMm;
        return new Vec3(p[0], p[1], p[2]);
    }

    /** The grid's slice nearest to this position; empty when that lies beyond the grid. */
    Optional<PlaneValues> cut(Grid grid, double throughMm, IntToDoubleFunction valueOfVoxel) {
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        int[] stride = {1, grid.nx(), grid.nx() * grid.ny()};
        long slice = Math.round(index(grid, through, throughMm));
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

    /** A field at the grid's rows and columns, but at exactly this position. */
    PlaneValues sample(Grid grid, double throughMm, Dose.Field field) {
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        PlaneValues values = new PlaneValues(size[across], size[along]);
        double[] at = new double[3];
        at[through] = throughMm;
        for (int row = 0; row < values.rows(); row++) {
            at[along] = mm(grid, along, row);
            for (int column = 0; column < values.columns(); column++) {
                at[across] = mm(grid, across, column);
                values.set(column, row, field.at(at[0], at[1], at[2]));
            }
        }
        return values;
    }

    /** What the slices step through: the CT's voxels where the case is drawn on them, and else the dose's. */
    public static Grid steps(Case patientCase) {
        Ct ct = patientCase.ct();
        boolean drawn = patientCase.beams().isEmpty()
                || patientCase.structures().stream().anyMatch(s -> s.contours() != null);
        return ct != null && drawn ? ct.grid() : patientCase.grid();
    }

    static double index(Grid grid, int axis, double mm) {
        return (mm - part(grid.originMm(), axis)) / part(grid.spacingMm(), axis);
    }

    static double mm(Grid grid, int axis, double index) {
        return part(grid.originMm(), axis) + index * part(grid.spacingMm(), axis);
    }
}
