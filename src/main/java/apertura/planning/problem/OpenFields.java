package apertura.planning.problem;

import apertura.dose.StructureDose;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Target;
import apertura.model.Unit;
import apertura.planning.beams.BeamSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Unmodulated fields with their monitor units: a conformal plan, or what the segments of tangents add to.
 *
 * @param beams one for each candidate beam, in their order
 */
public record OpenFields(List<PlanBeam> beams) {
    /** Each gives the first target the same mean dose. Together they give this share of it its prescription or more. */
    static OpenFields of(BeamSource source, Target first, double percent, int fractions) {
        int[] voxels = first.structure().voxels();
        Machine machine = source.machine().orElse(null);
        List<PlanBeam> beams = new ArrayList<>();
        double[] sumGy = new double[voxels.length];
        for (int b = 0; b < source.openFields().size(); b++) {
            PlanBeam field = source.openFields().get(b);
            double[] gy = source.calculator().unitDose(new Plan(fractions, List.of(field), machine), voxels);
            double meanGy = Arrays.stream(gy).average().orElse(0);
            if (!(meanGy > 0)) {
                throw new BadInputException("the beam at " + field.angle() + " gives "
                        + first.structure().name() + " no dose");
            }
            Arrays.setAll(sumGy, i -> sumGy[i] + gy[i] / meanGy);
            beams.add(new PlanBeam(
                    source.withBeams().beams().get(b).geometry(),
                    List.of(new Aperture(1 / meanGy, field.apertures().get(0).leaves()))));
        }
        double reachedGy = new StructureDose(first.structure(), sumGy, 1, 1).leastGyWithin(percent, Unit.PERCENT);
        return new OpenFields(
                beams.isEmpty()
                        ? beams
                        : new Plan(fractions, beams, machine)
                                .scaled(first.prescriptionGy() / reachedGy)
                                .beams());
    }

    /** A plan of segments, with each beam's open field before them. */
    Plan under(Plan segments) {
        if (beams.isEmpty()) {
            return segments;
        }
        return new Plan(
                segments.fractions(),
                beams.stream()
                        .map(open -> open.with(Stream.concat(
                                        open.apertures().stream(),
                                        segments.beams().stream()
                                                .filter(beam -> beam.angle().equals(open.angle()))
                                                .flatMap(beam -> beam.apertures().stream()))
                                .toList()))
                        .toList(),
                segments.machine());
    }

    /** An earlier plan's segments alone. */
    Plan takenFrom(Plan whole) {
        List<List<Leaf>> open =
                beams.stream().map(beam -> beam.apertures().get(0).leaves()).toList();
        return open.isEmpty()
                ? whole
                : new Plan(
                        whole.fractions(),
                        whole.beams().stream()
                                .map(beam -> beam.with(beam.apertures().stream()
                                        .filter(aperture -> !open.contains(aperture.leaves()))
                                        .toList()))
                                .toList(),
                        whole.machine());
    }
}
