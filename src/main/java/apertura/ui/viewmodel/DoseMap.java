package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.model.BeamGeometry;
import apertura.model.ClinicPlan;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A dose with its hot spot, which takes a pass over every voxel to find.
 *
 * @param beams the heaviest first
 * @param arcs each one's control points, in order
 * @param prescribedGy the highest prescription that the plan itself states, or NaN
 */
public record DoseMap(
        Dose dose, List<BeamGeometry> beams, List<List<BeamGeometry>> arcs, Vec3 hottestMm, double prescribedGy) {
    /** Of a dose whose beams are not known. */
    public static DoseMap of(Dose dose) {
        return new DoseMap(dose, List.of(), List.of(), dose.hottestMm(), Double.NaN);
    }

    /** The same beams with another dose. */
    DoseMap with(Dose other) {
        return new DoseMap(other, beams, arcs, other.hottestMm(), prescribedGy);
    }

    public static DoseMap of(Plan plan, Dose dose) {
        List<List<BeamGeometry>> arcs = plan.arcs().stream()
                .map(arc -> {
                    BeamGeometry first = arc.geometryIn(dose.patientCase());
                    return arc.points().stream()
                            .map(point -> first.at(point.angle(), first.collimatorDeg()))
                            .toList();
                })
                .toList();
        List<BeamGeometry> beams = plan.beams().stream()
                .filter(beam -> !plan.isArc())
                .sorted(Comparator.comparingDouble(PlanBeam::weight).reversed())
                .map(beam -> beam.geometryIn(dose.patientCase()))
                .toList();
        return new DoseMap(dose, beams, arcs, dose.hottestMm(), Double.NaN);
    }

    /** An arc has no one direction, and a prescription far from the dose is for another part of the course. */
    public static DoseMap of(ClinicPlan plan, Dose dose) {
        List<BeamGeometry> beams = plan.beams().stream()
                .filter(beam -> !beam.isArc())
                .sorted(Comparator.comparingDouble(TreatmentBeam::mu).reversed())
                .map(TreatmentBeam::geometry)
                .toList();
        double prescribedGy = plan.prescriptionsGy().stream()
                .filter(gy -> gy <= dose.maxGy() && gy >= dose.maxGy() / 2)
                .max(Comparator.naturalOrder())
                .orElse(Double.NaN);
        return new DoseMap(dose, beams, List.of(), dose.hottestMm(), prescribedGy);
    }

    public List<Vec3> isocentresMm() {
        return Stream.concat(beams.stream(), arcs.stream().map(arc -> arc.get(0)))
                .map(BeamGeometry::isocenterMm)
                .distinct()
                .toList();
    }

    public double maxGy() {
        return dose.isStored() ? dose.maxGy() : dose.at(hottestMm);
    }
}
