package apertura.io.pdf;

import apertura.dose.Dose;
import apertura.evaluation.picture.PlaneValues;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.Grid;
import apertura.model.Palette;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/** The dose on the anatomy in one plane, voxel by voxel as it was computed. */
final class SliceFigure {
    private static final double PIXELS_A_POINT = 2.5;
    private static final double WASH = 0.4;
    private static final double MARGIN_MM = 15;

    /** Which of the axes x, y and z runs to the right and which runs down the picture, or up it for z. */
    enum Plane {
        AXIAL("Axial", 0, 1, "RLAP"),
        CORONAL("Coronal", 0, 2, "RLSI"),
        SAGITTAL("Sagittal", 1, 2, "APSI");

        private final String title;
        private final int across;
        private final int along;
        private final String sides;

        Plane(String title, int across, int along, String sides) {
            this.title = title;
            this.across = across;
            this.along = along;
            this.sides = sides;
        }
    }

    private final Dose dose;
    private final double referenceGy;
    private final Case patientCase;
    private final Grid grid;
    private final Plane plane;
    private final int through;
    private final Box box;
    private final double[] origin;
    private final double[] spacing;
    private final double[] centreMm;
    private final double pointsPerMm;

    /** Through a voxel. The region holds the least and the greatest voxel centre that the picture must show. */
    SliceFigure(Dose dose, double referenceGy, Plane plane, int through, Vec3[] regionMm, Box box) {
        this.dose = dose;
        this.referenceGy = referenceGy;
        this.plane = plane;
        this.through = through;
        this.box = box;
        patientCase = dose.patientCase();
        grid = patientCase.grid();
        origin = array(grid.originMm());
        spacing = array(grid.spacingMm());
        double[] low = array(regionMm[0]);
        double[] size = array(regionMm[1].minus(regionMm[0]));
        centreMm = array(grid.centreMm(through));
        centreMm[plane.across] = low[plane.across] + size[plane.across] / 2;
        centreMm[plane.along] = low[plane.along] + size[plane.along] / 2;
        pointsPerMm = Math.min(
                box.width() / (size[plane.across] + spacing[plane.across] + 2 * MARGIN_MM),
                box.height() / (size[plane.along] + spacing[plane.along] + 2 * MARGIN_MM));
    }

    /** The corners of the box round all structures, or of the grid where there are none. */
    static Vec3[] region(Case patientCase) {
        Grid grid = patientCase.grid();
        int[] low = {grid.nx() - 1, grid.ny() - 1, grid.nz() - 1};
        int[] high = new int[3];
        for (Structure structure : patientCase.structures()) {
            for (int voxel : structure.voxels()) {
                int[] at = {grid.ix(voxel), grid.iy(voxel), grid.iz(voxel)};
                for (int axis = 0; axis < 3; axis++) {
                    low[axis] = Math.min(low[axis], at[axis]);
                    high[axis] = Math.max(high[axis], at[axis]);
                }
            }
        }
        int first = grid.index(low[0], low[1], low[2]);
        int last = grid.index(high[0], high[1], high[2]);
        return new Vec3[] {grid.centreMm(Math.min(first, last)), grid.centreMm(Math.max(first, last))};
    }

    /** The caption goes below the box. */
    void draw(Pen pen, String remark) throws IOException {
        int columns = (int) (box.width() * PIXELS_A_POINT);
        int rows = (int) (box.height() * PIXELS_A_POINT);
        int[] pixels = new int[columns * rows];
        double[] at = centreMm.clone();
        for (int row = 0; row < rows; row++) {
            at[plane.along] = centreMm[plane.along] + down() * ((row + 0.5) / rows - 0.5) * box.height() / pointsPerMm;
            for (int column = 0; column < columns; column++) {
                at[plane.across] =
                        centreMm[plane.across] + ((column + 0.5) / columns - 0.5) * box.width() / pointsPerMm;
                pixels[column + columns * row] = pixel(new Vec3(at[0], at[1], at[2]), (row + column) % 12 == 0);
            }
        }
        pen.image(pixels, columns, box);
        pen.clip(box);
        for (Structure structure : patientCase.structures()) {
            draw(
                    pen,
                    Palette.of(patientCase, structure),
                    0.8,
                    cut(voxel -> structure.contains(voxel) ? 1 : 0)::outline);
        }
        PlaneValues gy = cut(dose::atVoxel);
        for (double share : Palette.ISODOSES) {
            draw(pen, DoseScale.lineColour(share), 0.55, pieces -> gy.contour(share * referenceGy, pieces));
        }
        pen.release();
        Style side = new Style(8, Pen.WHITE, true);
        double middleX = box.x() + box.width() / 2;
        double middleY = box.y() + box.height() / 2 + 3;
        pen.text(plane.sides.substring(0, 1), box.x() + 3, middleY, 0, side);
        pen.text(plane.sides.substring(1, 2), box.right() - 3, middleY, 1, side);
        pen.text(plane.sides.substring(2, 3), middleX, box.y() + 9, 0.5, side);
        pen.text(plane.sides.substring(3), middleX, box.bottom() - 3, 0.5, side);
        pen.text(
                plane.title + ", " + "xyz".charAt(normal()) + " = " + Decimals.fixed(centreMm[normal()], 1) + " mm"
                        + remark,
                box.x(),
                box.bottom() + 10,
                0,
                Style.SMALL);
    }

    private int pixel(Vec3 pointMm, boolean onHatch) {
        Ct ct = patientCase.ct();
        int voxel = grid.voxelAt(pointMm);
        int inCt = ct == null ? -1 : ct.grid().voxelAt(pointMm);
        // A soft-tissue window: 500 HU about 40.
        int grey =
                ct == null || inCt < 0 ? 0 : 0x010101 * Math.max(0, Math.min(255, (ct.hu()[inCt] + 210) * 255 / 500));
        double gy = voxel < 0 ? Double.NaN : dose.atVoxel(voxel);
        if (Double.isNaN(gy)) {
            return onHatch && (voxel >= 0 || inCt >= 0) ? Palette.mix(grey, Pen.WHITE, 0.4) : grey;
        }
        double share = gy / referenceGy;
        return share >= Palette.LOWEST_DOSE ? Palette.mix(grey, Palette.ofDose(share), WASH) : grey;
    }

    /** A value for each voxel of the plane. */
    private PlaneValues cut(IntToDoubleFunction ofVoxel) {
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        int[] at = {grid.ix(through), grid.iy(through), grid.iz(through)};
        PlaneValues values = new PlaneValues(size[plane.across], size[plane.along]);
        for (at[plane.along] = 0; at[plane.along] < values.rows(); at[plane.along]++) {
            for (at[plane.across] = 0; at[plane.across] < values.columns(); at[plane.across]++) {
                values.set(at[plane.across], at[plane.along], ofVoxel.applyAsDouble(grid.index(at[0], at[1], at[2])));
            }
        }
        return values;
    }

    private void draw(Pen pen, int rgb, double width, Consumer<PlaneValues.Segments> lines) throws IOException {
        List<double[]> pieces = new ArrayList<>();
        lines.accept((c0, r0, c1, r1) -> pieces.add(new double[] {x(c0), y(r0), x(c1), y(r1)}));
        pen.pieces(rgb, width, pieces);
    }

    private double x(double column) {
        return box.x() + box.width() / 2 + offset(column, plane.across);
    }

    private double y(double row) {
        return box.y() + box.height() / 2 + down() * offset(row, plane.along);
    }

    private double offset(double index, int axis) {
        return pointsPerMm * (origin[axis] + index * spacing[axis] - centreMm[axis]);
    }

    private int normal() {
        return 3 - plane.across - plane.along;
    }

    private int down() {
        return plane == Plane.AXIAL ? 1 : -1;
    }

    private static double[] array(Vec3 v) {
        return new double[] {v.x(), v.y(), v.z()};
    }
}
