package apertura.io.pdf;

import apertura.dose.Dose;
import apertura.evaluation.picture.CtWindow;
import apertura.evaluation.picture.DoseScale;
import apertura.evaluation.picture.Plane;
import apertura.evaluation.picture.Raster;
import apertura.evaluation.picture.Slice;
import apertura.evaluation.picture.Viewport;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;

/** The dose on the anatomy in one plane: the window's picture, with a caption. */
final class SliceFigure {
    private static final double PIXELS_A_POINT = 4;
    private static final double LINE_POINTS = 0.5;
    private static final double MARGIN_MM = 15;

    private final Slice slice;
    private final Box box;

    /** Through a voxel. The region holds the least and the greatest voxel centre that the picture must show. */
    SliceFigure(Dose dose, DoseScale scale, Plane plane, int through, Vec3[] regionMm, Box box) {
        this.box = box;
        Case patientCase = dose.patientCase();
        Vec3 size = regionMm[1].minus(regionMm[0]).plus(patientCase.grid().spacingMm());
        double pointsPerMm = Math.min(
                box.width() / (Plane.part(size, plane.across) + 2 * MARGIN_MM),
                box.height() / (Plane.part(size, plane.along) + 2 * MARGIN_MM));
        slice = new Slice(
                patientCase,
                new Viewport(plane, regionMm[0].plus(regionMm[1]).times(0.5), pointsPerMm, box.width(), box.height()),
                Plane.part(patientCase.grid().centreMm(through), plane.through),
                CtWindow.SOFT_TISSUE,
                patientCase.structures().stream()
                        .map(structure -> Slice.Outlined.of(patientCase, structure))
                        .toList(),
                dose,
                null,
                scale,
                Slice.Layer.USUAL,
                LINE_POINTS);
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
        Plane plane = slice.view().plane();
        Raster raster = slice.render(PIXELS_A_POINT);
        pen.image(raster.argb(), raster.width(), box);
        Style side = new Style(8, Pen.WHITE, true);
        double middleX = box.x() + box.width() / 2;
        double middleY = box.y() + box.height() / 2 + 3;
        pen.text(plane.letters.substring(0, 1), box.x() + 3, middleY, 0, side);
        pen.text(plane.letters.substring(1, 2), box.right() - 3, middleY, 1, side);
        pen.text(plane.letters.substring(2, 3), middleX, box.y() + 9, 0.5, side);
        pen.text(plane.letters.substring(3), middleX, box.bottom() - 3, 0.5, side);
        pen.text(
                plane.title + ", " + "xyz".charAt(plane.through) + " = " + Decimals.fixed(slice.throughMm(), 1) + " mm"
                        + remark,
                box.x(),
                box.bottom() + 10,
                0,
                Style.SMALL);
    }
}
