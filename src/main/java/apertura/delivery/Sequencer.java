package apertura.delivery;

import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.PlanBeam;
import apertura.model.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a plan's beams into a machine's segments, or refuses with the aperture and the rule. */
record Sequencer(Machine machine, LeafBank bank, double muPerWeight, int fractions) {
    /** @param aperture counts from 0 */
    private record Shape(int aperture, double weight, Opening opening) {}

    /**
     * The fields that deliver a beam, each with its segments in order. There is one, unless jaws that cannot move within a
     * field must move to hide closed pairs, or the carriages must. An aperture that opens nothing gives no dose and is left out.
     */
    List<List<Segment>> fields(PlanBeam beam, Function<Aperture, List<Beamlet>> opens) {
        List<Aperture> apertures = beam.apertures();
        Machine.Limits limits = machine.limits();
        Map<List<Double>, List<Shape>> fields = new LinkedHashMap<>();
        for (int a = 0; a < apertures.size(); a++) {
            List<Beamlet> open = opens.apply(apertures.get(a));
            if (open.isEmpty()) {
                continue;
            }
            try {
                for (Opening opening : Opening.of(open, bank, limits)) {
                    List<Double> key = limits.xJaws() || limits.jawTracking()
                            ? List.of()
                            : List.of(
                                    opening.tightestJaws().y1Mm(),
                                    opening.tightestJaws().y2Mm());
                    fields.computeIfAbsent(key, jaws -> new ArrayList<>())
                            .add(new Shape(a, apertures.get(a).weight(), opening));
                }
                checkMu(mu(apertures.get(a).weight()));
            } catch (BadInputException e) {
                throw refusal(e, beam, a);
            }
        }
        return fields.values().stream()
                .flatMap(shapes -> fieldsOf(beam, shapes).stream())
                .flatMap(field -> carriageGroups(field).stream())
                .toList();
    }

    /** The field itself or, where its leaves range further than fixed carriages allow, its segments in groups that do not. */
    private List<List<Segment>> carriageGroups(List<Segment> field) {
        if (!machine.limits().travel().fixedCarriages() || fitsCarriages(field)) {
            return List.of(field);
        }
        List<List<Segment>> groups = new ArrayList<>();
        for (Segment segment : field.stream()
                .sorted(Comparator.comparingDouble(
                        one -> Arrays.stream(one.shape().leftMm()).min().orElse(0)))
                .toList()) {
            groups.stream()
                    .filter(group -> fitsCarriages(
                            Stream.concat(group.stream(), Stream.of(segment)).toList()))
                    .findFirst()
                    .ifPresentOrElse(group -> group.add(segment), () -> groups.add(new ArrayList<>(List.of(segment))));
        }
        return groups.stream().map(Route::through).toList();
    }

    private boolean fitsCarriages(List<Segment> segments) {
        return TravelCheck.spreadMm(segments.stream().map(Segment::shape).toList())
                <= machine.limits().maxSpreadMm() + Beamlet.TOLERANCE_MM;
    }

    private List<List<Segment>> fieldsOf(PlanBeam beam, List<Shape> shapes) {
        Rectangle fixed = shapes.stream()
                .map(shape -> shape.opening().tightestJaws())
                .reduce(Rectangle::around)
                .orElseThrow();
        // Not every system accepts jaws that move within a beam, so they do only where closed leaves need them to.
        try {
            return List.of(Route.through(parked(beam, shapes, fixed)));
        } catch (BadInputException e) {
            List<Segment> tight = parked(beam, shapes, null);
            if (machine.limits().jawTracking()) {
                return List.of(Route.through(tight));
            }
            return tight.stream()
                    .collect(Collectors.groupingBy(
                            segment -> segment.shape().jaws(), LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .map(Route::through)
                    .toList();
        }
    }

    private List<Segment> parked(PlanBeam beam, List<Shape> shapes, @Nullable Rectangle fixed) {
        List<Segment> segments = new ArrayList<>();
        for (Shape shape : shapes) {
            Rectangle jaws = fixed == null ? shape.opening().tightestJaws() : fixed;
            try {
                segments.add(shape.opening().behind(jaws, shape.aperture() + 1, mu(shape.weight())));
            } catch (BadInputException e) {
                throw refusal(e, beam, shape.aperture());
            }
        }
        return segments;
    }

    private double mu(double weight) {
        return weight * muPerWeight / fractions;
    }

    private void checkMu(double mu) {
        double leastMu = machine.limits().minMu();
        if (mu < leastMu * (1 - 1e-9)) {
            throw new BadInputException("it has " + Decimals.fixed(mu, 3) + " MU a fraction, but minMu is "
                    + Decimals.plain(leastMu) + "; plan again with a least weight of "
                    + Decimals.plain(leastMu * fractions / muPerWeight));
        }
    }

    private BadInputException refusal(BadInputException rule, PlanBeam beam, int aperture) {
        return rule.in(
                "the machine " + machine.name() + " cannot deliver aperture " + (aperture + 1) + " at " + beam.angle());
    }
}
