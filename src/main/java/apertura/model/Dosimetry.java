package apertura.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the dose engines need to know of a machine and of the scanner.
 *
 * @param beams at least one, and no two of one quality
 * @param densities the electron density relative to water, against Hounsfield units
 */
public record Dosimetry(List<MachineBeam> beams, Curve densities) {
    /** The shipped 6 MV beam. */
    public static final Dosimetry TYPICAL = new Dosimetry(
            List.of(ShippedBeams.SYNERGY_6MV.with(null)), Curve.of(-1000, 0, 0, 1, 100, 1.07, 1000, 1.55, 3000, 2.6));

    public Dosimetry {
        beams = List.copyOf(beams);
        if (beams.isEmpty()) {
            throw new BadInputException("a machine needs at least one beam");
        }
        for (int b = 1; b < beams.size(); b++) {
            BeamQuality quality = beams.get(b).quality();
            if (find(beams.subList(0, b), quality).isPresent()) {
                throw new BadInputException("the machine has two beams of " + quality + "; keep one");
            }
        }
        densities.y().forEach(density -> Bounds.within(density, 0, 25, "a density relative to water"));
    }

    private static Optional<MachineBeam> find(List<MachineBeam> beams, BeamQuality quality) {
        return beams.stream().filter(beam -> beam.quality().matches(quality)).findFirst();
    }

    public MachineBeam first() {
        return beams.get(0);
    }

    /** Its own beams. A machine that has only shipped beams has all of them; one that was commissioned borrows none. */
    public List<MachineBeam> available() {
        Stream<MachineBeam> borrowed = !beams.stream().allMatch(MachineBeam::isShipped)
                ? Stream.empty()
                : ShippedBeams.ALL.stream()
                        .filter(shipped -> find(beams, shipped.quality()).isEmpty())
                        .map(shipped -> shipped.with(null).withLeaves(first().leafTransmission(), first().leafGapMm()));
        return Stream.concat(beams.stream(), borrowed).toList();
    }

    public Optional<MachineBeam> beam(BeamQuality quality) {
        return find(available(), quality);
    }

    /** The beam of the nearest energy, and of those one with the same filter. */
    public MachineBeam nearest(BeamQuality quality) {
        return Collections.min(
                available(),
                Comparator.<MachineBeam>comparingDouble(
                                beam -> Math.abs(Math.log(beam.quality().energyMv() / quality.energyMv())))
                        .thenComparing(beam -> beam.quality().unflattened() != quality.unflattened()));
    }

    /** With this beam in the place of the one of its quality, or after the others. */
    public Dosimetry with(MachineBeam beam) {
        List<MachineBeam> all = new ArrayList<>(beams);
        find(beams, beam.quality()).ifPresentOrElse(old -> all.set(all.indexOf(old), beam), () -> all.add(beam));
        return new Dosimetry(all, densities);
    }

    public Dosimetry withLeaves(double transmission, double gapMm) {
        return new Dosimetry(
                beams.stream().map(beam -> beam.withLeaves(transmission, gapMm)).toList(), densities);
    }
}
