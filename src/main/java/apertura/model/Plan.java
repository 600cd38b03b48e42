package apertura.model;

import java.util.List;

/** A step-and-shoot plan. Beams without apertures are dropped. */
public record Plan(int fractions, List<PlanBeam> beams) {
    public Plan {
        if (fractions < 1) {
            throw new BadInputException("a plan needs at least 1 fraction, not " + fractions);
        }
        beams = beams.stream().filter(beam -> !beam.apertures().isEmpty()).toList();
    }

    public int angleCount() {
        return (int) beams.stream().map(PlanBeam::angle).distinct().count();
    }

    public int apertureCount() {
        return beams.stream().mapToInt(beam -> beam.apertures().size()).sum();
    }

    public double totalWeight() {
        return beams.stream().mapToDouble(PlanBeam::weight).sum();
    }

    /** The same shapes with every weight, and so the dose, multiplied. */
    public Plan scaled(double factor) {
        return new Plan(
                fractions,
                beams.stream()
                        .map(beam -> new PlanBeam(
                                beam.angle(),
                                beam.apertures().stream()
                                        .map(a -> new Aperture(a.weight() * factor, a.leaves()))
                                        .toList()))
                        .toList());
    }
}
