package apertura.evaluation.check;

import apertura.delivery.Delivery;
import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.dose.BeamDoses;
import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.evaluation.Statistics;
import apertura.model.BadInputException;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's dose as the engine computes it and, where the plan came with a dose, how the two differ.
 * @param noisePercent what the Monte Carlo has reached; 0 for the pencil beam
 * @param dose on the case's grid
 * @param gamma null without another dose
 * @param notes what was assumed, and what to beware of
 */
public record SecondCheck(
        Case patientCase,
        Machine machine,
        Calculation calculation,
        double noisePercent,
        DoseGrid dose,
        @Nullable Gamma gamma,
        PointCheck point,
        List<Row> structures,
        List<Note> notes) {
    private static final double HIGH_DOSE = 0.8;

    /** A structure's figures. Theirs are null without another dose, or where that does not cover the structure. */
    public record Row(
            Structure structure, Statistics ours, @Nullable Statistics theirs) {
        public static final List<String> HEADS =
                List.of("Structure", "Mean (Gy)", "Diff.", "D95 (Gy)", "Diff.", "D2 (Gy)", "Diff.");

        /** Under {@link #HEADS}: our figures, each with what it has more than theirs, in Gy. */
        public List<String> cells() {
            List<String> cells = new ArrayList<>(List.of(structure.name()));
            for (ToDoubleFunction<Statistics> figure :
                    List.<ToDoubleFunction<Statistics>>of(Statistics::meanGy, Statistics::d95Gy, Statistics::d2Gy)) {
                cells.add(Decimals.fixed(figure.applyAsDouble(ours), 2));
                String more = theirs == null
                        ? ""
                        : Decimals.fixed(figure.applyAsDouble(ours) - figure.applyAsDouble(theirs), 2);
                cells.add(more.isEmpty() || more.startsWith("-") ? more : "+" + more);
            }
            return cells;
        }
    }

    /** What counts as agreement. */
    public record Criteria(Gamma.Criteria gamma, double tolerancePercent) {
        public static final Criteria USUAL = new Criteria(Gamma.Criteria.USUAL, PointCheck.USUAL_TOLERANCE_PERCENT);

        public Criteria {
            PointCheck.checkTolerance(tolerancePercent);
        }
    }

    /** The engine that checks, and how it was set. */
    public record Checker(DoseEngine engine, Calculation calculation, Criteria criteria, Progress progress) {
        /** Another system's plan, beside its own dose if it has one. */
        public SecondCheck check(ClinicPlan plan) {
            List<Note> notes = new ArrayList<>(plan.notes());
            notes.removeIf(note -> !note.isWarning());
            if (plan.beams().stream().anyMatch(beam -> beam.fractions() == 0)) {
                notes.add(Note.warning("The plan does not give its number of fractions, so the dose is that of one."));
            }
            List<List<TreatmentField>> fields = Fields.byBeam(engine.patientCase(), plan, engine.machine());
            notes.addAll(IdleBeams.of(engine, plan));
            DoseGrid own = plan.dose();
            return of(this, plan.beams(), fields, own == null ? null : Reference.of(own))
                    .noting(notes);
        }

        /** One of our plans. Weights that are not monitor units are scaled to the reference. */
        public SecondCheck check(Delivery delivery, @Nullable Reference reference, boolean inMonitorUnits) {
            List<List<TreatmentField>> beams = Fields.byBeam(delivery);
            if (inMonitorUnits || reference == null) {
                return of(this, delivery.beams(), beams, reference);
            }
            double factor = 1 / ratio(engine, Fields.of(delivery, Fields.ARC_BIN_DEG), reference.dose(), progress);
            return of(
                            this,
                            delivery.beams(),
                            beams.stream()
                                    .map(fields -> fields.stream()
                                            .map(field -> field.times(factor))
                                            .toList())
                                    .toList(),
                            reference)
                    .noting(List.of(Note.warning(
                            "The plan's weights are not monitor units, so the dose was scaled to agree where it is high, and only"
                                    + " its shape is checked. A machine file with muPerWeight checks its level too.")));
        }
    }

    private static double ratio(DoseEngine engine, List<TreatmentField> fields, DoseGrid theirs, Progress progress) {
        Dose stored = Dose.stored(engine.patientCase(), theirs);
        int[] high = Arrays.stream(engine.densities().dosedVoxels())
                .filter(v -> stored.atVoxel(v) > HIGH_DOSE * theirs.maxGy())
                .toArray();
        float[] gy = engine.dose(fields, high, progress);
        double ratio = IntStream.range(0, gy.length).mapToDouble(i -> gy[i]).sum()
                / Arrays.stream(high).mapToDouble(stored::atVoxel).sum();
        if (!(ratio > 0)) {
            throw new BadInputException("the plan's beams do not reach the place of its high dose");
        }
        return ratio;
    }

    private static SecondCheck of(
            Checker checker,
            List<TreatmentBeam> beams,
            List<List<TreatmentField>> fields,
            @Nullable Reference reference) {
        DoseEngine engine = checker.engine;
        Case anatomy = engine.patientCase();
        Optional<Dose> theirs = Optional.ofNullable(reference).map(known -> Dose.stored(anatomy, known.dose()));
        Vec3 pointMm = theirs.flatMap(known -> PointCheck.levelPlace(known, engine.densities()))
                .orElse(
                        beams.isEmpty()
                                ? anatomy.grid().originMm()
                                : beams.get(0).geometry().isocenterMm());
        // A dose from matrices may be known in only some voxels, and is 0 in the others.
        int[] point = Arrays.stream(PointCheck.voxelsAround(pointMm, anatomy.grid(), engine.densities()))
                .filter(voxel -> theirs.isEmpty() || theirs.get().atVoxel(voxel) > 0)
                .toArray();
        BeamDoses found = engine.beamDoses(fields, point, checker.progress);
        Dose ours = found.dose();
        DoseGrid dose = Reference.onGrid(ours);
        checker.progress.report("Comparing the doses", Double.NaN);
        Gamma.Criteria criteria = checker.criteria.gamma;
        Gamma gamma = reference == null ? null : Gamma.of(reference.dose(), dose, engine.densities()::inBody, criteria);
        Optional<double[]> theirBeams =
                Optional.ofNullable(reference).map(Reference::beamsGy).map(beamsGy -> beamsGy.apply(point));
        PointCheck atPoint = new PointCheck(
                pointMm,
                IntStream.range(0, beams.size())
                        .mapToObj(b -> new PointCheck.BeamDose(
                                name(beams.get(b)),
                                engine.machine()
                                        .beamFor(beams.get(b).geometry())
                                        .quality(),
                                found.pointGy()[b],
                                theirBeams.map(gy -> gy[b]).orElse(Double.NaN)))
                        .toList(),
                theirs.map(known -> Arrays.stream(point)
                                .mapToDouble(known::atVoxel)
                                .average()
                                .orElse(Double.NaN))
                        .orElse(Double.NaN),
                checker.criteria.tolerancePercent);
        List<Note> notes = new ArrayList<>(ours.notes());
        if (gamma != null && Math.abs(gamma.ratio() - 1) > criteria.percent() / 100) {
            notes.add(Note.warning("The high doses differ by " + Decimals.fixed(100 * Math.abs(gamma.ratio() - 1), 1)
                    + " %, whatever the pass rate. Check the machine's calibration and leaf gap, and the densities."));
        }

        List<Row> rows = anatomy.structures().parallelStream()
                .flatMap(structure -> ours.in(structure).stream())
                .map(own -> new Row(
                        own.structure(),
                        Statistics.of(own),
                        theirs.flatMap(stored -> stored.in(own.structure()))
                                .filter(part -> part.coveredShare() > 0.99 * own.coveredShare())
                                .map(Statistics::of)
                                .orElse(null)))
                .toList();
        return new SecondCheck(
                anatomy,
                engine.machine(),
                checker.calculation,
                ours.noisePercent(),
                dose,
                gamma,
                atPoint,
                rows,
                List.copyOf(notes));
    }

    private static String name(TreatmentBeam beam) {
        return beam.number() + " "
                + (beam.name().isEmpty()
                        ? (beam.isArc() ? "arc from " : "at ") + beam.geometry().angle()
                        : beam.name());
    }

    public SecondCheck noting(List<Note> more) {
        return new SecondCheck(
                patientCase,
                machine,
                calculation,
                noisePercent,
                dose,
                gamma,
                point,
                structures,
                Stream.concat(notes.stream(), more.stream()).toList());
    }

    /** The result, a sentence each. */
    public List<String> summary() {
        MachineBeam dosimetry = point.beams().isEmpty()
                ? machine.dosimetry().first()
                : machine.beam(point.beams().get(0).energy());
        String first = "Greatest dose " + Decimals.fixed(dose.maxGy(), 2) + " Gy by the "
                + calculation.describe(noisePercent) + ", on the machine " + machine.name()
                + " (leaf transmission " + Decimals.plain(100 * dosimetry.leafTransmission()) + " %, leaf gap "
                + Decimals.plain(dosimetry.leafGapMm()) + " mm).";
        if (gamma == null) {
            return List.of(first, "There is no other dose to compare it with.");
        }
        return List.of(
                point.isCompared()
                        ? point.verdict()
                        : "The plan's own dose is high nowhere in the body, so no point can be compared.",
                "Gamma " + gamma.criteria() + ": " + Decimals.fixed(Math.floor(10 * gamma.passPercent()) / 10, 1)
                        + " % of " + gamma.points()
                        + " points pass (global, in the body, above 10 % of the plan's own peak).",
                Double.isFinite(gamma.ratio())
                        ? "Above 80 % of that peak, Apertura's dose is " + Decimals.fixed(100 * gamma.ratio(), 1)
                                + " % of the plan's own."
                        : "The plan's own high dose lies outside the body.",
                first);
    }
}
