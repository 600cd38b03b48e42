package apertura.structures;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Formula;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;

/** A flat slab on the couch's side of the patient, along the whole scan. */
final class CouchTop {
    private CouchTop() {}

    static Contours under(Case patientCase, Formula.Couch couch) {
        Ct ct = patientCase.ct();
        if (ct == null) {
            throw new BadInputException("the case has no CT, so no dose through a couch can be computed");
        }
        Grid grid = patientCase.grid();
        Vec3 across = patientCase.patient().position().fromCouch(new Vec3(1, 0, 0));
        Vec3 up = patientCase.patient().position().fromCouch(new Vec3(0, 0, 1));
        int[] body = patientCase.body().map(Structure::voxels).orElseGet(() -> BodyOutline.voxels(ct, grid));
        double lowestMm = Arrays.stream(body)
                .mapToDouble(voxel -> grid.centreMm(voxel).dot(up))
                .min()
                .orElseThrow(() -> new BadInputException("the CT shows no patient to put a couch under"));
        double topMm = lowestMm - Math.abs(grid.spacingMm().dot(up)) / 2 - couch.gapMm();
        // A scanner centres its image on its couch, wherever the patient lies on that.
        double middleMm = ct.grid()
                        .originMm()
                        .plus(ct.grid().centreMm(ct.grid().voxelCount() - 1))
                        .dot(across)
                / 2;
        double[] outline = new double[8];
        for (int corner = 0; corner < 4; corner++) {
            Vec3 at = across.times(middleMm + (corner % 3 == 0 ? -0.5 : 0.5) * couch.widthMm())
                    .plus(up.times(corner < 2 ? topMm : topMm - couch.thicknessMm()));
            outline[2 * corner] = at.x();
            outline[2 * corner + 1] = at.y();
        }
        return Shapes.contours(
                WorkingPlanes.of(patientCase, List.of(), 0).stream()
                        .map(plane -> plane.with(List.of(outline)))
                        .toList(),
                List.of(),
                false);
    }
}
