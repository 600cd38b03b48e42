package apertura.io.exportdata;

import apertura.delivery.Delivery;
import apertura.delivery.TravelCheck;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.evaluation.picture.DoseScale;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.Scenarios;
import apertura.io.machine.Preset;
import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Definition;
import apertura.model.DoseStyle;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.RowMap;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.Overrides;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan with its dose and its delivery: all that an export may say.
 *
 * @param patientCase without the patient's identity if the export is anonymised
 * @param calculator the one that gave the dose
 * @param scenarios null unless the report is to show set-up errors
 */
public record ExportData(
        Case patientCase,
        String planName,
        SavedPlan saved,
        Evaluation evaluation,
        DoseCalculator calculator,
        Delivery delivery,
        CaseNotes caseNotes,
        LocalDateTime created,
        @Nullable Scenarios scenarios,
        DoseStyle style) {
    public static final String RESEARCH_ONLY = "Research use only. Not a medical device.";
    public static final String RECALCULATE = "It must be recalculated by a commissioned system.";

    /** Judges the plan by its own goals, on the dose that is supplied. Before that, it refuses a plan that the machine cannot deliver. */
    public static ExportData of(
            Case source,
            String planName,
            SavedPlan saved,
            DoseCalculator calculator,
            Supplier<Dose> dose,
            Machine machine,
            boolean anonymise) {
        Case patientCase = anonymise ? source.anonymised() : source;
        Delivery delivery = deliver(patientCase, saved, machine);
        if (delivery.beams().isEmpty()) {
            throw new BadInputException("the plan has no open aperture, so there is nothing to export");
        }
        Evaluation evaluation = Evaluation.of(dose.get(), saved.goals());
        return new ExportData(
                patientCase,
                // People name plans after patients.
                anonymise || planName.isBlank() ? "Plan" : planName,
                saved,
                evaluation,
                calculator,
                delivery,
                CaseNotes.of(saved.plan(), evaluation),
                LocalDateTime.now(ZoneId.systemDefault()),
                null,
                DoseStyle.USUAL);
    }

    /** With its slices drawn in this way. */
    public ExportData styled(DoseStyle other) {
        return new ExportData(
                patientCase, planName, saved, evaluation, calculator, delivery, caseNotes, created, scenarios, other);
    }

    /** With set-up errors of this length in the report; 0 leaves them out. */
    public ExportData shifted(double shiftMm, boolean recompute, Progress progress) {
        Course own = new Course(evaluation.dose(), null);
        return new ExportData(
                patientCase,
                planName,
                saved,
                evaluation,
                calculator,
                delivery,
                caseNotes,
                created,
                shiftMm == 0
                        ? null
                        : recompute
                                ? own.recomputed(calculator, saved.plan(), shiftMm, progress)
                                : own.scenarios(shiftMm),
                style);
    }

    /** Closed pairs, too, keep to a plan's rule against interdigitation, where the machine and the shapes let them. */
    private static Delivery deliver(Case patientCase, SavedPlan saved, Machine machine) {
        Settings settings = saved.settings();
        // A computed plan's dose is that of its machine's own delivery.
        boolean strict = settings != null
                && !saved.plan().isComputed()
                && settings.rules().noInterdigitation();
        try {
            return Delivery.of(patientCase, saved.plan(), strict ? machine.withoutInterdigitation() : machine);
        } catch (BadInputException e) {
            if (!strict) {
                throw e;
            }
            return Delivery.of(patientCase, saved.plan(), machine);
        }
    }

    public DoseScale scale() {
        return DoseScale.of(style, evaluation.targets(), evaluation.maxGy());
    }

    /**
     * Where each beam's dose is stated: the voxel of the highest target that lies nearest to its centre or, without a
     * target, the first isocentre's. Where that has no known dose, the hottest voxel.
     */
    public int referenceVoxel() {
        Grid grid = patientCase.grid();
        int voxel = grid.voxelAt(delivery.beams().get(0).geometry().isocenterMm());
        if (!evaluation.targets().isEmpty()) {
            int[] voxels = evaluation.targets().get(0).structure().voxels();
            Vec3 centre = Arrays.stream(voxels)
                    .mapToObj(grid::centreMm)
                    .reduce(Vec3::plus)
                    .orElseThrow()
                    .times(1.0 / voxels.length);
            voxel = Arrays.stream(voxels)
                    .boxed()
                    .min(Comparator.comparingDouble(
                            at -> grid.centreMm(at).minus(centre).length()))
                    .orElseThrow();
        }
        return voxel < 0 || Double.isNaN(evaluation.dose().atVoxel(voxel))
                ? evaluation.dose().hottestVoxel()
                : voxel;
    }

    /** What each of the delivery's beams gives a voxel in one fraction. */
    public double[] beamsGy(int voxel) {
        return Arrays.stream(calculator.beamsGy(saved.plan(), delivery, new int[] {voxel}))
                .map(gy -> gy / saved.plan().fractions())
                .toArray();
    }

    /** What the dose rests on, but the clinic's structure set lacks, to which the RT Plan refers. */
    public List<Definition> unstatedOverrides() {
        return saved.plan().isComputed()
                        && !patientCase.clinic().structureSetUid().isEmpty()
                ? Overrides.of(patientCase.definitions())
                : List.of();
    }

    /** Whether the patient's identity was taken out, here or at import. */
    public boolean isAnonymised() {
        return patientCase.isAnonymised();
    }

    public String monitorUnitNote() {
        if (saved.plan().isComputed()) {
            return "Monitor units are those of the beam model "
                    + delivery.beams().stream()
                            .map(beam -> delivery.machine()
                                    .beamFor(beam.geometry())
                                    .model()
                                    .name())
                            .distinct()
                            .collect(Collectors.joining(" and "))
                    + ".";
        }
        String factor = Decimals.plain(delivery.muPerWeight()) + " MU for a unit weight";
        return delivery.calibrated()
                ? "Monitor units follow the machine file's calibration of " + factor + "."
                : "Monitor units are nominal (" + factor + "): the machine has no calibration.";
    }

    /** Empty when every voxel's dose is known. */
    public Optional<String> unknownDoseNote() {
        RowMap rows = evaluation.dose().patientCase().rows();
        long unknown = rows.isIdentity()
                ? 0
                : IntStream.range(0, rows.voxelCount())
                        .filter(voxel -> rows.rowOf(voxel) < 0)
                        .count();
        return unknown == 0
                ? Optional.empty()
                : Optional.of("The dose is unknown, not zero, in "
                        + Decimals.plain(Math.ceil(1000.0 * unknown / rows.voxelCount()) / 10)
                        + "% of the grid, where the source computed no beamlets.");
    }

    /** What was assumed or left out on the way to the machine, a sentence each. */
    public List<String> deliveryNotes() {
        List<String> notes = new ArrayList<>(List.of(monitorUnitNote()));
        List<BeamGeometry> stated = saved.plan().beams().stream()
                .map(beam -> beam.geometryIn(patientCase))
                .toList();
        if (delivery.machine().energyMv() == 0 && stated.stream().anyMatch(beam -> beam.energyMv() <= 0)) {
            notes.add("Neither the case nor the machine gives an energy; " + Decimals.plain(Delivery.USUAL_ENERGY_MV)
                    + " MV is assumed.");
        }
        RunSummary summary = saved.summary();
        if (summary != null && summary.fractionsAssumed()) {
            notes.add("The number of fractions, " + saved.plan().fractions() + ", is assumed.");
        }
        long open = saved.plan().beams().stream()
                .flatMap(beam -> beam.apertures().stream())
                .filter(aperture -> aperture.leaves().stream()
                        .anyMatch(leaf -> leaf.rightMm() - leaf.leftMm() > 5 * Beamlet.TOLERANCE_MM))
                .count();
        if (delivery.isArc()) {
            notes.add("The dose is rebuilt in steps of " + Decimals.plain(Arc.STEP_DEG)
                    + " degrees, with the leaves moving.");
        } else if (delivery.segmentCount() > open) {
            notes.add("The machine has no X jaws to hide a closed pair between open ones, so " + open
                    + " apertures are delivered as " + delivery.segmentCount()
                    + " segments, with the same dose and more monitor units.");
        }
        if (delivery.machine().unflattened() && !stated.stream().allMatch(BeamGeometry::unflattened)) {
            notes.add(
                    "The machine has no flattening filter, but the case does not say that its beamlets were computed for such a beam.");
        }
        long closed = saved.plan().apertureCount() - open;
        if (closed > 0) {
            notes.add("Apertures that open nothing are left out: " + closed + ".");
        }
        return notes;
    }

    /** Everything that a reader of the export should be told, a sentence or two each, the gravest first. */
    public List<Note> notes() {
        Machine machine = delivery.machine();
        List<Note> notes = new ArrayList<>(TravelCheck.warnings(
                delivery.beams(), Preset.travelOf(machine), machine.limits().maxSpreadMm()));
        if (!unstatedOverrides().isEmpty()) {
            notes.add(Note.warning("The structure set that the RT Plan refers to lacks the override "
                    + Overrides.describe(unstatedOverrides())
                    + ", on which the dose rests. Enter it in any system that recalculates the plan."));
        }
        patientCase.structures().stream()
                .filter(bolus -> saved.plan().isComputed()
                        && bolus.traits().type().equals(Traits.BOLUS)
                        && patientCase.density(bolus).orElse(patientCase.isAdded(bolus) ? 0.0 : 1) > 0)
                .forEach(bolus -> notes.add(Note.warning("The RT Plan does not link the bolus " + bolus.name()
                        + " to its beams. Link it in any system that recalculates the plan.")));
        caseNotes.warnings().forEach(warning -> notes.add(Note.warning(warning)));
        Plan plan = saved.plan();
        if (!plan.delivered().isEmpty()) {
            notes.add(Note.warning("This plan holds the last " + plan.fractions()
                    + " fractions of a course. Its dose, and the goals' values here, leave out the "
                    + plan.deliveredFractions() + " that were delivered."));
        }
        evaluation.warnings().forEach(warning -> notes.add(Note.warning(warning)));
        Stream.of(
                        List.of(calculator.describe() + " " + RECALCULATE),
                        unknownDoseNote().stream().toList(),
                        deliveryNotes(),
                        caseNotes.assumptions())
                .flatMap(List::stream)
                // A dose engine's own note names its beam model.
                .filter(note -> !plan.isComputed() || !note.equals(monitorUnitNote()))
                .map(Note::of)
                .forEach(notes::add);
        return notes;
    }
}
