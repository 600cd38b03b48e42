package apertura.dose;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamQuality;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.Shapes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an engine's dose of some fields assumes, and where it is not to be trusted. */
final class Caveats {

    private static final double METAL_HU = 2900;

    private static final double SMALL_MM = 15;
    /** Small openings earn a warning above this share of the monitor units. */
    private static final double SMALL_SHARE = 0.1;
    /** The voxels with this share of the peak dose stand for the targets. */
    private static final double HIGH_DOSE = 0.8;

    private static final int MOST_POINTS = 5000;

    private final DoseEngine engine;
    private final List<TreatmentField> fields;
    private final List<Note> notes = new ArrayList<>();

    private Caveats(DoseEngine engine, List<TreatmentField> fields) {
        this.engine = engine;
        this.fields = fields;
    }

    /** The fields' dose in each voxel of the case's grid tells where the plan aims. */
    static List<Note> of(DoseEngine engine, List<TreatmentField> fields, Dose dose) {
        IntToDoubleFunction gy = dose::atVoxel;
        Caveats caveats = new Caveats(engine, fields);
        caveats.machine();
        caveats.anatomy();
        double peak = engine.densities().body().stream().mapToDouble(gy).max().orElse(0);
        if (peak > 0) {
            double high = HIGH_DOSE * peak;
            int[] voxels = engine.densities().body().stream()
                    .filter(voxel -> gy.applyAsDouble(voxel) >= high)
                    .toArray();
            int count = Math.min(MOST_POINTS, voxels.length);
            if (dose.noisePercent() > 0) {
                caveats.noise(dose);
            }
            caveats.metal(gy, 0.3 * peak);
            caveats.highDose(IntStream.range(0, count)
                    .mapToObj(
                            i -> engine.patientCase().grid().centreMm(voxels[(int) ((long) i * voxels.length / count)]))
                    .toList());

        } else {
            caveats.notes.add(Note.warning("No beam reaches the patient: check the isocentre."));
        }
        caveats.smallFields();
        return List.copyOf(caveats.notes);
    }

    /** Those that hold for any beam. */
    static List<Note> ofCase(DoseEngine engine) {
        Caveats caveats = new Caveats(engine, List.of());
        caveats.machine();
        caveats.anatomy();
        return List.copyOf(caveats.notes);
    }

    /** A beam that was computed as another comes first. */
    private void machine() {
        Machine machine = engine.machine();
        List<BeamGeometry> beams = fields.stream().map(TreatmentField::geometry).toList();
        beams.stream()
                .flatMap(beam -> substitution(beam, machine.beamFor(beam).quality()).stream())
                .distinct()
                .map(Note::warning)
                .forEach(notes::add);
        String models = (beams.isEmpty()
                        ? Stream.of(machine.beam())
                        : beams.stream().map(machine::beamFor).distinct())
                .map(beam -> (beam.isShipped()
                                ? "the shipped " + beam.model().name() + " model, which is not your machine,"
                                : "the model " + beam.model().name())
                        + " at " + Decimals.plain(100 * beam.gyPerMu()))
                .collect(Collectors.joining(" and with "));
        notes.add(
                Note.of(
                        "The dose is a " + engine.title() + "'s, with " + models
                                + " Gy for 100 MU (100 mm field, 100 mm deep at the isocentre). Its monitor units are not for treatment."));
    }

    private static Optional<String> substitution(BeamGeometry beam, BeamQuality model) {
        BeamQuality own = new BeamQuality(beam.energyMv() > 0 ? beam.energyMv() : model.energyMv(), beam.unflattened());
        return own.matches(model)
                ? Optional.empty()
                : Optional.of("The plan has beams of " + own + ", which were computed as " + model
                        + ". The machine has no model of them, so their dose is wrong; commission one.");
    }

    private void noise(Dose dose) {
        notes.add(Note.of("Its noise is " + Decimals.fixed(dose.noisePercent(), 2)
                + " % of the greatest dose (one standard deviation, where the dose is above half of that). Noise makes single voxels look hot: the hottest has "
                + Decimals.fixed(dose.maxGy(), 2) + " Gy, and the hottest block of 2 x 2 x 2 voxels "
                + Decimals.fixed(dose.hotSpotGy(), 2) + " Gy."));
    }

    private void anatomy() {
        notes.addAll(OutlineDoubts.of(engine.patientCase(), engine.densities()));
        boolean outlined = engine.patientCase().body().isPresent();
        engine.patientCase().structures().stream()
                .filter(s -> s.traits().type().equals(Traits.BOLUS) && s.size() > 0)
                .filter(s -> engine.patientCase()
                                .density(s)
                                .orElse(engine.patientCase().isAdded(s) ? 0.0 : 1)
                        > 0)
                .forEach(s -> notes.add(Note.warning(
                        "The bolus " + s.name() + " lies in every beam; give it a density of 0 to take it off.")));
        if (engine.patientCase().ct() == null) {
            notes.add(Note.warning(
                    outlined
                            ? "The case has no CT, so the body was taken as water."
                            : "The case has neither a CT nor a body outline, so its whole grid was taken as water."));
        } else if (!outlined) {
            notes.add(Note.warning("The case has no body outline, so one was found on the CT."));
        }
    }

    private void highDose(List<Vec3> pointsMm) {
        Clearance clearance = new Clearance(engine);
        List<BeamAngle> cut = fields.stream()
                .map(TreatmentField::geometry)
                .filter(beam -> clearance.crossesCutEnd(beam, pointsMm))
                .map(BeamGeometry::angle)
                .toList();
        if (!cut.isEmpty()) {
            notes.add(Note.warning("The beam at " + cut.get(0)
                    + (cut.size() > 1 ? ", like " + (cut.size() - 1) + " more," : "")
                    + " enters through the end of the scan. The tissue beyond is missing, so its dose is too high."));
        }
        notes.addAll(engine.doubts(pointsMm));
    }

    private void metal(IntToDoubleFunction gy, double leastGy) {
        Case patientCase = engine.patientCase();
        Ct ct = patientCase.ct();
        if (ct == null) {
            return;
        }
        List<Structure> overridden = patientCase.structures().stream()
                .filter(s -> patientCase.density(s).isPresent())
                .toList();
        short[] hu = ct.hu();
        double cc = 0;
        int densest = -1;
        for (int at = 0; at < hu.length; at++) {
            int voxel = hu[at] < METAL_HU
                    ? -1
                    : patientCase.grid().voxelAt(ct.grid().centreMm(at));
            int inCt = at;
            if (voxel >= 0
                    && gy.applyAsDouble(voxel) > leastGy
                    && overridden.stream()
                            .noneMatch(s -> s.contains(voxel)
                                    || Shapes.holds(
                                            s, patientCase.grid(), ct.grid().centreMm(inCt)))) {
                cc += ct.grid().voxelCc();
                densest = densest < 0 || hu[at] > hu[densest] ? at : densest;
            }
        }
        if (cc >= 0.1) {
            notes.add(
                    Note.warning(
                            "The beams cross " + Decimals.fixed(cc, 1) + " cc of metal "
                                    + ct.grid().centreMm(densest).asPlace() + ", whose density the CT does not give."
                                    + " The dose beside and behind it is wrong; make a structure such as \"Metal = hu(above 2500)\" and give it a density."));
        }
    }

    private void smallFields() {
        double all = 0;
        double small = 0;
        for (TreatmentField field : fields) {
            for (Exposure exposure : field.exposures()) {
                all += exposure.mu();
                small += areaMm2(exposure) < SMALL_MM * SMALL_MM ? exposure.mu() : 0;
            }
        }
        if (small > SMALL_SHARE * all) {
            notes.add(Note.warning(Decimals.fixed(100 * small / all, 0)
                    + " % of the monitor units go through openings smaller than a 15 mm square,"
                    + " whose dose depends on details of the source and the leaves that the model lacks."));
        }
    }

    private static double areaMm2(Exposure exposure) {
        double[] jaws = exposure.jawsMm();
        double[] gaps = exposure.gapsMm();
        double area = 0;
        for (int at = 0; at < gaps.length; at += 4) {
            area += Math.max(0, Math.min(gaps[at + 1], jaws[1]) - Math.max(gaps[at], jaws[0]))
                    * Math.max(0, Math.min(gaps[at + 3], jaws[3]) - Math.max(gaps[at + 2], jaws[2]));
        }
        return area;
    }
}
