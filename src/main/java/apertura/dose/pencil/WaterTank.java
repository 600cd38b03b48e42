package apertura.dose.pencil;

import apertura.delivery.Exposure;
import apertura.model.BeamModel;
import apertura.model.Vec3;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Open rectangular fields on a flat water surface, without voxels: what a beam model is fitted with. */
public final class WaterTank {
    /** The side of the reference field, and its depth. The reference point is the isocentre. */
    public static final double REFERENCE_MM = 100;

    private final Pencil pencil;
    private final Map<List<Double>, Ladder> fields;
    private final RaySample spot = new RaySample();
    private final double reference;

    /** Not for several threads. */
    public WaterTank(BeamModel model) {
        this(new Pencil(model), new HashMap<>());
    }

    WaterTank(Pencil pencil, Map<List<Double>, Ladder> fields) {
        this.pencil = pencil;
        this.fields = fields;
        reference =
                dose(REFERENCE_MM, REFERENCE_MM, pencil.model().sadMm() - REFERENCE_MM, new Vec3(0, 0, REFERENCE_MM));
    }

    /** The tank under another beam, which is quick if the profile and the source are the same. */
    public WaterTank with(BeamModel other) {
        BeamModel model = pencil.model();
        boolean alike = model.profile().equals(other.profile())
                && model.source().sigmaMm() == other.source().sigmaMm();
        return new WaterTank(new Pencil(other), alike ? fields : new HashMap<>());
    }

    /** The dose of one monitor unit at the reference point, in the model's own unit. */
    double reference() {
        return reference;
    }

    /**
     * The dose over that at the reference point, for the same monitor units.
     *
     * @param pointMm x and y from the axis, and z the depth
     */
    public double relativeDose(double widthMm, double heightMm, double ssdMm, Vec3 pointMm) {
        return dose(widthMm, heightMm, ssdMm, pointMm) / reference;
    }

    private double dose(double widthMm, double heightMm, double ssdMm, Vec3 pointMm) {
        BeamModel model = pencil.model();
        Ladder fluence = fields.computeIfAbsent(
                List.of(widthMm, heightMm),
                size -> new Ladder(
                        List.of(Exposure.ofJaws(1, -widthMm / 2, widthMm / 2, -heightMm / 2, heightMm / 2)),
                        model,
                        0,
                        Lines.BEST));
        double zMm = ssdMm + pointMm.z();
        spot.uMm = (float) (pointMm.x() * model.sadMm() / zMm);
        spot.vMm = (float) (pointMm.y() * model.sadMm() / zMm);
        spot.zMm = (float) zMm;
        spot.path[0] = (float) (pointMm.z() * new Vec3(pointMm.x(), pointMm.y(), zMm).length() / zMm);
        for (int k = 0; k < BeamModel.COMPONENTS; k++) {
            spot.path[k + 1] = (float) (1 / model.components().get(k).sigmaMm());
        }
        return pencil.dose(spot, fluence);
    }
}
