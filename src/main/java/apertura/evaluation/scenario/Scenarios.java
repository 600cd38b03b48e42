package apertura.evaluation.scenario;

import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.dose.Dvh;
import apertura.dose.StructureDose;
import apertura.model.BadInputException;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A plan's dose under each of the 15 shifts of one length. */
public final class Scenarios {
    /** A smaller share of a target in air is not worth a warning. */
    private static final double NOTABLE_SHARE = 0.005;

    private final double shiftMm;
    private final List<Shift> shifts;
    private final List<Dose> doses;
    private final @Nullable Cloud cloud;

    private Scenarios(double shiftMm, Function<Shift, Dose> doseUnder, @Nullable Cloud cloud) {
        this.shiftMm = shiftMm;
        this.cloud = cloud;
        shifts = Shift.scenarios(shiftMm);
        doses = shifts.stream().map(doseUnder).toList();
    }

    /** By the static dose cloud. */
    public static Scenarios of(Dose nominal, double shiftMm) {
        Cloud cloud = new Cloud(nominal.patientCase());
        return new Scenarios(shiftMm, shift -> cloud.shifted(nominal, shift), cloud);
    }

    /** By the dose engine, with every isocentre moved against the shift. Refuses a plan that is not the engine's. */
    static Scenarios recomputed(DoseCalculator calculator, Plan plan, Dose nominal, double shiftMm, Progress progress) {
        DoseEngine engine = calculator
                .engine()
                .orElseThrow(
                        () -> new BadInputException(
                                "only a plan of the dose engine can be recomputed, and this one's dose comes from the case's matrices"));
        List<TreatmentField> fields = Fields.of(nominal.patientCase(), plan, Fields.ARC_BIN_DEG);
        List<Shift> all = Shift.scenarios(shiftMm);
        return new Scenarios(
                shiftMm,
                shift -> {
                    progress.report("Recomputing the scenarios", (double) all.indexOf(shift) / all.size());
                    return shift.isNone()
                            ? nominal
                            : engine.dose(
                                            fields.stream()
                                                    .map(field -> moved(field, shift))
                                                    .toList(),
                                            Progress.NONE)
                                    .inFractions(nominal.fractions());
                },
                null);
    }

    private static TreatmentField moved(TreatmentField field, Shift shift) {
        BeamGeometry at = field.geometry();
        return new TreatmentField(at.through(at.isocenterMm().minus(shift.mm())), field.exposures());
    }

    /** With each scenario's dose changed in the same way. */
    Scenarios map(UnaryOperator<Dose> change) {
        return new Scenarios(shiftMm, shift -> change.apply(doses.get(shifts.indexOf(shift))), cloud);
    }

    public double shiftMm() {
        return shiftMm;
    }

    public boolean isRecomputed() {
        return cloud == null;
    }

    /** How the doses were found, as a sentence's end. */
    public String method() {
        return cloud != null ? "static dose cloud" : "dose recomputed for each shift";
    }

    /** "3 mm (15 scenarios, static dose cloud)". */
    public String describe() {
        return Decimals.plain(shiftMm) + " mm (" + shifts.size() + " scenarios, " + method() + ")";
    }

    /** The nominal one first, in the order of {@link Shift#scenarios}. */
    public List<Dose> doses() {
        return doses;
    }

    /** One for each goal, in their order. A goal marked nominal has that scenario alone. */
    public List<WorstCase> judge(List<Goal> goals) {
        return judge(goals, Progress.NONE);
    }

    public List<WorstCase> judge(List<Goal> goals, Progress progress) {
        AtomicInteger begun = new AtomicInteger();
        Case patientCase = doses.get(0).patientCase();
        List<Structure> structures = goals.stream()
                .map(goal -> patientCase.dosedStructure(goal.structure()))
                .toList();
        List<List<Optional<GoalResult>>> byShift = IntStream.range(0, shifts.size())
                .parallel()
                .mapToObj(s -> {
                    Map<Structure, Optional<StructureDose>> plain = new HashMap<>();
                    progress.report("Finding the worst cases", (double) begun.getAndIncrement() / shifts.size());

                    return IntStream.range(0, goals.size())
                            .mapToObj(g -> s > 0 && goals.get(g).nominal()
                                    ? Optional.<GoalResult>empty()
                                    : (goals.get(g).basis().isPlain()
                                                    ? plain.computeIfAbsent(structures.get(g), doses.get(s)::in)
                                                    : doses.get(s).in(structures.get(g), goals.get(g)))
                                            .map(dose -> dose.judge(goals.get(g))))
                            .toList();
                })
                .toList();
        List<WorstCase> judged = new ArrayList<>();
        for (int g = 0; g < goals.size(); g++) {
            List<WorstCase.Judged> results = new ArrayList<>();
            for (int s = 0; s < shifts.size(); s++) {
                Optional<GoalResult> result = byShift.get(s).get(g);
                if (result.isPresent()) {
                    results.add(new WorstCase.Judged(shifts.get(s), result.get()));
                } else if (s == 0 || !goals.get(g).nominal()) {
                    throw new BadInputException("goal \"" + goals.get(g) + "\": the dose of "
                            + structures.get(g).name() + " is wholly unknown in the scenario "
                            + shifts.get(s).direction() + "; end the goal in \"nominal\", or give a smaller shift");
                }
            }
            judged.add(new WorstCase(results));
        }
        return judged;
    }

    /** Empty where no scenario knows the structure's dose. */
    public Optional<DvhBand> band(Structure structure) {
        List<Dvh> curves = doses.parallelStream()
                .flatMap(dose -> dose.in(structure).stream())
                .map(StructureDose::dvh)
                .toList();
        return curves.isEmpty() ? Optional.empty() : Optional.of(DvhBand.of(curves));
    }

    /** For the structures whose dose is known, but for the body: a shift changes its curve little, and takes long. */
    public List<DvhBand> bands() {
        return bands(Progress.NONE);
    }

    public List<DvhBand> bands(Progress progress) {
        List<Structure> all = doses.get(0).patientCase().structures();
        return all.stream()
                .filter(structure -> !structure.isNamedAsBody())
                .flatMap(structure -> {
                    progress.report("Drawing the DVH's bands", (double) all.indexOf(structure) / all.size());
                    return band(structure).stream();
                })
                .toList();
    }

    /** Each voxel's least dose in any scenario. No single scenario gives this dose. */
    public Dose least() {
        return extreme(Math::min);
    }

    public Dose greatest() {
        return extreme(Math::max);
    }

    private Dose extreme(DoubleBinaryOperator pick) {
        Case patientCase = doses.get(0).patientCase();
        float[] gy = new float[patientCase.grid().voxelCount()];
        IntStream.range(0, gy.length).parallel().forEach(voxel -> {
            double extreme = doses.get(0).atVoxel(voxel);
            for (int s = 1; s < doses.size() && !Double.isNaN(extreme); s++) {
                double other = doses.get(s).atVoxel(voxel);
                extreme = Double.isNaN(other) ? extreme : pick.applyAsDouble(extreme, other);
            }
            gy[voxel] = (float) extreme;
        });
        return Dose.ofVoxels(patientCase, voxel -> gy[voxel]);
    }

    /** Where the cloud misjudges a goal, a sentence each. */
    public List<String> warnings(List<Goal> goals) {
        Cloud used = cloud;
        if (used == null) {
            return List.of();
        }
        Case patientCase = doses.get(0).patientCase();
        List<String> warnings = new ArrayList<>();
        goals.stream()
                .filter(goal -> !goal.nominal())
                .map(goal -> patientCase.structure(goal.structure()))
                .filter(structure -> !structure.isNamedAsBody())
                .distinct()
                .forEach(structure -> {
                    double share = shifts.stream()
                            .mapToDouble(shift -> used.shareInAir(structure, shift))
                            .max()
                            .orElseThrow();
                    if (share >= NOTABLE_SHARE) {
                        warnings.add("A shift takes up to " + Decimals.fixed(100 * share, 1) + "% of "
                                + structure.name() + " beyond the skin, where the static dose cloud is too cold.");
                    }
                });
        return warnings;
    }
}
