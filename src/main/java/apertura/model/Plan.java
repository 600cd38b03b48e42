package apertura.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Step-and-shoot beams, or arcs. Beams without apertures are dropped.
 *
 * @param machine for which the dose engine computes the plan, whose weights are then monitor units and whose beams have
 *     their own geometry; null for a plan on the case's matrices
 * @param arcs if there are any, they are the plan, and the beams are only their static view
 * @param delivered the fractions that came before the plan's own, where it is the rest of a course
 */
public record Plan(
        int fractions, List<PlanBeam> beams, @Nullable Machine machine, List<Delivered> delivered, List<Arc> arcs) {
    public Plan {
        arcs = List.copyOf(arcs);
        if (fractions < 1) {
            throw new BadInputException("a plan needs at least 1 fraction, not " + fractions);
        }
        beams = beams.stream().filter(beam -> !beam.apertures().isEmpty()).toList();
        delivered = List.copyOf(delivered);
        machine = machine == null ? null : machine.inMonitorUnits();
        for (PlanBeam beam : beams) {
            if ((beam.geometry() == null) != (machine == null)) {
                throw new BadInputException("either all of a plan's beams have an isocentre of their own, or none");
            }
            for (int a = 0; machine != null && a < beam.apertures().size(); a++) {
                for (Leaf leaf : beam.apertures().get(a).leaves()) {
                    machine.leafWidthMm(leaf.yMm());
                }
            }
        }
    }

    public Plan(int fractions, List<PlanBeam> beams) {
        this(fractions, beams, null);
    }

    public Plan(int fractions, List<PlanBeam> beams, @Nullable Machine machine) {
        this(fractions, beams, machine, List.of(), List.of());
    }

    public int deliveredFractions() {
        return delivered.stream().mapToInt(part -> part.shiftsMm().size()).sum();
    }

    /** Its own and those delivered: the number over which a prescription is spread. */
    public int courseFractions() {
        return fractions + deliveredFractions();
    }

    /** What is left of it, unchanged, after a fraction with each of these shifts. */
    public Plan after(List<Vec3> shiftsMm) {
        requireStatic("adapting");
        if (shiftsMm.size() >= fractions) {
            throw new BadInputException("there are " + shiftsMm.size() + " shifts, but the plan has " + fractions
                    + " fractions, so none is left to adapt");
        }
        List<Delivered> all = new ArrayList<>(delivered);
        all.add(new Delivered(new Plan(fractions, beams, machine), shiftsMm));
        int left = fractions - shiftsMm.size();
        return new Plan(left, scaled((double) left / fractions).beams, machine, all, List.of());
    }

    /** Refuses the rest of a course, which alone must not be made to meet the whole course's goals. */
    public void requireWholeCourse() {
        if (!delivered.isEmpty()) {
            throw new BadInputException("the plan holds only the last " + fractions + " of " + courseFractions()
                    + " fractions; such a plan can be reweighted and adapted again, but not changed in other ways");
        }
    }

    public boolean isArc() {
        return !arcs.isEmpty();
    }

    /** Refuses arcs, for work that holds the leaves still. */
    public void requireStatic(String work) {
        if (isArc()) {
            throw new BadInputException(work + " is for step-and-shoot plans; to change an arc, plan again from it");
        }
    }

    /** "9 angles, 70 apertures", or "1 arc, 179 control points". */
    public String size() {
        return isArc()
                ? Decimals.count(arcs.size(), "arc") + ", "
                        + Decimals.count(
                                arcs.stream()
                                        .mapToInt(arc -> arc.points().size())
                                        .sum(),
                                "control point")
                : Decimals.count(angleCount(), "angle") + ", " + Decimals.count(apertureCount(), "aperture");
    }

    /** Whether its dose is the engine's, and not a sum of matrix columns. */
    public boolean isComputed() {
        return machine != null;
    }

    public Machine requireMachine() {
        return Objects.requireNonNull(machine, "the plan is not one of the dose engine's");
    }

    /** These apertures, found on the beamlets that the dose engine gave this case, as a plan that needs no beamlets. */
    public Plan computedOn(Machine other, Case withBeams) {
        return new Plan(
                fractions,
                beams.stream()
                        .map(beam -> new PlanBeam(beam.geometryIn(withBeams), beam.apertures()))
                        .toList(),
                other);
    }

    /**
     * A computed plan with the same openings and monitor units on another machine, where its dose is another. Refuses
     * leaves that cannot form them. A plan on matrices is the same on every machine.
     */
    public Plan on(Machine other) {
        Machine target = other.inMonitorUnits();
        // A beam keeps its energy unless the machine is set to another and lacks this one.
        return target.equals(machine)
                ? this
                : on(
                        target,
                        was -> target.holdsAmongSeveral(was) || target.energyMv() == 0
                                ? target.dosimetry().beam(was).orElseGet(target::beam)
                                : target.beam());
    }

    /** A computed plan with the same openings and monitor units at another of its machine's energies. */
    public Plan at(BeamQuality energy) {
        Machine target = requireMachine().using(energy);
        return on(target, was -> target.beam());
    }

    private Plan on(Machine target, Function<BeamQuality, MachineBeam> energies) {
        Machine own = machine;
        if (own == null) {
            return this;
        }
        List<PlanBeam> moved = new ArrayList<>();
        for (PlanBeam beam : beams) {

            moved.add(new PlanBeam(
                    aimedBy(energies, beam.geometry()),
                    beam.apertures().stream()
                            .map(a -> new Aperture(
                                    a.weight(),
                                    a.leaves().stream()
                                            .flatMap(
                                                    leaf -> target.pairsFor(leaf, own.leafWidthMm(leaf.yMm())).stream())
                                            .toList()))
                            .toList()));
        }
        List<Arc> movedArcs = arcs.stream()
                .map(arc -> new Arc(arc.boundariesMm(), arc.points(), aimedBy(energies, arc.geometry())))
                .toList();
        return new Plan(fractions, moved, target, delivered, movedArcs);
    }

    private static BeamGeometry aimedBy(Function<BeamQuality, MachineBeam> energies, @Nullable BeamGeometry computed) {
        BeamGeometry was = Objects.requireNonNull(computed);
        return energies.apply(was.quality()).geometry(was.angle(), was.collimatorDeg(), was.isocenterMm());
    }

    /** What an aperture opens: the case's beamlets or, in a computed plan, one rectangle for each open leaf pair. */
    public List<Beamlet> opening(Case patientCase, PlanBeam planned, Aperture aperture) {
        Machine own = machine;
        if (own == null) {
            Beam beam = patientCase.beam(planned.angle());
            return Arrays.stream(beam.openBeamlets(aperture))
                    .mapToObj(beam.beamlets()::get)
                    .toList();
        }
        return aperture.leaves().stream()
                .filter(leaf -> leaf.rightMm() - leaf.leftMm() > Beamlet.TOLERANCE_MM)
                .map(leaf -> new Beamlet(
                        (leaf.leftMm() + leaf.rightMm()) / 2,
                        leaf.yMm(),
                        leaf.rightMm() - leaf.leftMm(),
                        own.leafWidthMm(leaf.yMm())))
                .toList();
    }

    public int angleCount() {
        return (int) beams.stream().map(PlanBeam::angle).distinct().count();
    }

    public int apertureCount() {
        return beams.stream().mapToInt(beam -> beam.apertures().size()).sum();
    }

    /** The sum, over the static beams, of the largest weight. */
    public double sumOfMaxima() {
        return beams.stream()
                .mapToDouble(beam -> beam.apertures().stream()
                        .mapToDouble(Aperture::weight)
                        .max()
                        .orElse(0))
                .sum();
    }

    public double totalWeight() {
        return beams.stream().mapToDouble(PlanBeam::weight).sum();
    }

    /** The same shapes with every weight, and so the dose, multiplied. */
    public Plan scaled(double factor) {
        return new Plan(
                fractions,
                beams.stream()
                        .map(beam -> beam.with(beam.apertures().stream()
                                .map(a -> new Aperture(a.weight() * factor, a.leaves()))
                                .toList()))
                        .toList(),
                machine,
                delivered,
                arcs.stream().map(arc -> arc.scaled(factor)).toList());
    }
}
