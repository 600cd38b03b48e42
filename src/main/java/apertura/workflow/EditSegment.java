package apertura.workflow;

import apertura.delivery.Delivery;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.Leaf;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.RunSummary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes one segment of a step-and-shoot plan by hand.
 *
 * @param beam counted from 1 in the plan's order, and {@code segment} likewise within the beam
 */
public record EditSegment(OpenPlan from, int beam, int segment) {
    public EditSegment {
        from.plan().requireStatic("editing leaves and weights");
        from.plan().requireWholeCourse();
        List<PlanBeam> beams = from.plan().beams();
        if (beam < 1 || beam > beams.size()) {
            throw new BadInputException(
                    "the plan has " + Decimals.count(beams.size(), "beam") + ", and no beam " + beam);
        }
        if (segment < 1 || segment > beams.get(beam - 1).apertures().size()) {
            throw new BadInputException("beam " + beam + " has "
                    + Decimals.count(beams.get(beam - 1).apertures().size(), "segment") + ", and no segment "
                    + segment);
        }
    }

    public Aperture aperture() {
        return from.plan().beams().get(beam - 1).apertures().get(segment - 1);
    }

    /**
     * The plan with this weight a fraction, which takes the segment away if it is 0. The leaves take the place of the pairs at their y,
     * and a pair whose tips meet is closed. Refuses what the plan's machine cannot deliver.
     */
    public OpenPlan to(@Nullable Double weightPerFraction, List<Leaf> leaves) {
        Plan plan = from.plan();
        double weight = weightPerFraction == null ? aperture().weight() : weightPerFraction * plan.fractions();
        List<Leaf> open = Stream.concat(
                        aperture().leaves().stream()
                                .filter(old -> leaves.stream()
                                        .noneMatch(leaf -> Math.abs(leaf.yMm() - old.yMm()) < Beamlet.TOLERANCE_MM)),
                        leaves.stream().filter(leaf -> leaf.rightMm() > leaf.leftMm()))
                .sorted(Comparator.comparingDouble(Leaf::yMm))
                .toList();
        PlanBeam old = plan.beams().get(beam - 1);
        List<Aperture> apertures = new ArrayList<>(old.apertures());
        apertures.remove(segment - 1);
        if (weight != 0 && !open.isEmpty()) {
            apertures.add(segment - 1, new Aperture(weight, open));
        }
        List<PlanBeam> beams = new ArrayList<>(plan.beams());
        beams.set(beam - 1, old.with(apertures));
        Plan edited = new Plan(plan.fractions(), beams, plan.machine());
        if (edited.beams().isEmpty()) {
            throw new BadInputException("that would leave the plan without a segment");
        }
        Delivery.of(from.patientCase(), edited, from.machine());
        RunSummary run = from.saved().summary();
        return from.with(from.saved()
                .with(edited)
                .with(
                        run == null
                                ? null
                                : new RunSummary(
                                        "it was edited by hand",
                                        run.iterations(),
                                        Double.NaN,
                                        Double.NaN,
                                        run.fractionsAssumed())));
    }
}
