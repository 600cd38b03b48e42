package apertura.evaluation.check;

import apertura.delivery.Delivery;
import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.evaluation.Statistics;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Dosimetry;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Structure;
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
 *
 * @param dose on the case's grid
 * @param gamma null without another dose
 * @param notes what was assumed, and what to beware of
 */
public record SecondCheck(
        Case patientCase,
        Machine machine,
        DoseGrid dose,
        @Nullable Gamma gamma,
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

    /** Another system's plan, beside its own dose if it has one. */
    public static SecondCheck of(DoseEngine engine, ClinicPlan plan, Gamma.Criteria criteria, Progress progress) {
        List<Note> notes = new ArrayList<>(plan.notes());
        notes.removeIf(note -> !note.isWarning());
        if (plan.beams().stream().anyMatch(beam -> beam.fractions() == 0)) {
            notes.add(Note.warning("The plan does not give its number of fractions, so the dose is that of one."));
        }
        return of(
                engine,
                Fields.of(engine.patientCase(), plan, engine.machine()),
                plan.dose(),
                criteria,
                notes,
                progress);
    }

    /** One of our plans, beside the given dose or else the one that the case's matrices give it. */
    public static SecondCheck of(
            DoseEngine engine,
            Case patientCase,
            Plan plan,
            Machine machine,
            @Nullable DoseGrid other,
            Gamma.Criteria criteria,
            Progress progress) {

        if (plan.isComputed()) {
            return of(
                    engine,
                    Fields.of(patientCase, plan.on(machine), Fields.ARC_BIN_DEG),
                    other,
                    criteria,
                    List.of(),
                    progress);
        }
        List<TreatmentField> fields = Fields.of(Delivery.of(patientCase, plan, machine), Fields.ARC_BIN_DEG);
        DoseGrid theirs = other != null
                ? other
                : onGrid(DoseCalculator.onMatrices(patientCase).dose(plan, Progress.NONE));
        List<Note> notes = new ArrayList<>();
        if (!machine.isCalibrated() && !patientCase.provenance().inMonitorUnits()) {
            double factor = 1 / ratio(engine, fields, theirs);
            fields = fields.stream().map(field -> field.times(factor)).toList();
            notes.add(Note.warning(
                    "The plan's weights are not monitor units, so the dose was scaled to agree where it is high, and only"
                            + " its shape is checked. A machine file with muPerWeight checks its level too."));
        }
        return of(engine, fields, theirs, criteria, notes, progress);
    }

    private static double ratio(DoseEngine engine, List<TreatmentField> fields, DoseGrid theirs) {
        Dose stored = Dose.stored(engine.patientCase(), theirs);
        int[] high = Arrays.stream(engine.densities().dosedVoxels())
                .filter(v -> stored.atVoxel(v) > HIGH_DOSE * theirs.maxGy())
                .toArray();
        float[] gy = engine.dose(fields, high, Progress.NONE);
        double ratio = IntStream.range(0, gy.length).mapToDouble(i -> gy[i]).sum()
                / Arrays.stream(high).mapToDouble(stored::atVoxel).sum();
        if (!(ratio > 0)) {
            throw new BadInputException("the plan's beams do not reach the place of its high dose");
        }
        return ratio;
    }

    private static SecondCheck of(
            DoseEngine engine,
            List<TreatmentField> fields,
            @Nullable DoseGrid other,
            Gamma.Criteria criteria,
            List<Note> more,
            Progress progress) {
        Case anatomy = engine.patientCase();
        Dose ours = engine.dose(fields, progress);
        DoseGrid dose = onGrid(ours);
        progress.report("Comparing the doses", Double.NaN);
        Gamma gamma = other == null ? null : Gamma.of(other, dose, engine.densities()::inBody, criteria);
        List<Note> notes = new ArrayList<>(ours.notes());
        notes.addAll(more);
        if (gamma != null && Math.abs(gamma.ratio() - 1) > criteria.percent() / 100) {
            notes.add(Note.warning("The high doses differ by " + Decimals.fixed(100 * Math.abs(gamma.ratio() - 1), 1)
                    + " %, whatever the pass rate. Check the machine's calibration and leaf gap, and the densities."));
        }
        Optional<Dose> theirs = Optional.ofNullable(other).map(grid -> Dose.stored(anatomy, grid));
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
        return new SecondCheck(anatomy, engine.machine(), dose, gamma, rows, List.copyOf(notes));
    }

    public SecondCheck noting(List<Note> more) {
        return new SecondCheck(
                patientCase,
                machine,
                dose,
                gamma,
                structures,
                Stream.concat(notes.stream(), more.stream()).toList());
    }

    /** An unknown dose becomes 0, which gamma passes over. */
    private static DoseGrid onGrid(Dose dose) {
        Grid grid = dose.patientCase().grid();
        float[] gy = new float[grid.voxelCount()];
        for (int voxel = 0; voxel < gy.length; voxel++) {
            double here = dose.atVoxel(voxel);
            gy[voxel] = Double.isNaN(here) ? 0 : (float) here;
        }
        return new DoseGrid(grid, grid.planesMm(), gy);
    }

    /** The result, a sentence each. */
    public List<String> summary() {
        Dosimetry dosimetry = machine.dosimetry();
        String first = "Greatest dose " + Decimals.fixed(dose.maxGy(), 2) + " Gy on the machine " + machine.name()
                + " (leaf transmission " + Decimals.plain(100 * dosimetry.leafTransmission()) + " %, leaf gap "
                + Decimals.plain(dosimetry.leafGapMm()) + " mm).";
        if (gamma == null) {
            return List.of(first, "There is no other dose to compare it with.");
        }
        return List.of(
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
