package apertura.dose.engine;

import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamModel;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.Dosimetry;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where the engine's dose of some fields is not to be trusted, a sentence each. */
public final class Caveats {
    private static final double LUNG_DENSITY = 0.5;
    private static final double METAL_HU = 2900;
    private static final double BESIDE_MM = 10;
    private static final double SKIN_MM = 5;
    private static final double SMALL_MM = 15;
    /** How much of a target, or of the monitor units, must be concerned. */
    private static final double SHARE = 0.05;
    /** The voxels with this share of the peak dose stand for the targets. */
    private static final double HIGH_DOSE = 0.8;

    private static final int MOST_POINTS = 5000;

    private final Engine engine;
    private final List<TreatmentField> fields;
    private final List<String> notes = new ArrayList<>();

    private Caveats(Engine engine, List<TreatmentField> fields) {
        this.engine = engine;
        this.fields = fields;
    }

    /** The fields' dose in each voxel of the case's grid tells where the plan aims. */
    public static List<String> of(Engine engine, List<TreatmentField> fields, IntToDoubleFunction gy) {
        Caveats caveats = new Caveats(engine, fields);
        caveats.machine();
        caveats.anatomy();
        double peak = engine.tissue().body().stream().mapToDouble(gy).max().orElse(0);
        if (peak > 0) {
            double high = HIGH_DOSE * peak;
            int[] voxels = engine.tissue().body().stream()
                    .filter(voxel -> gy.applyAsDouble(voxel) >= high)
                    .toArray();
            int count = Math.min(MOST_POINTS, voxels.length);
            caveats.highDose(IntStream.range(0, count)
                    .mapToObj(
                            i -> engine.patientCase().grid().centreMm(voxels[(int) ((long) i * voxels.length / count)]))
                    .toList());
            caveats.metal(gy, 0.3 * peak);
        } else {
            caveats.notes.add("No beam reaches the patient: check the isocentre.");
        }
        caveats.smallFields();
        return List.copyOf(caveats.notes);
    }

    /** Those that hold for any beam. */
    static List<String> ofCase(Engine engine) {
        Caveats caveats = new Caveats(engine, List.of());
        caveats.machine();
        caveats.anatomy();
        return List.copyOf(caveats.notes);
    }

    private void machine() {
        Dosimetry dosimetry = engine.machine().dosimetry();
        BeamModel model = dosimetry.beam();
        notes.add(
                "The dose is a pencil beam's, with the "
                        + (model.equals(BeamModel.SYNERGY_6MV)
                                ? "shipped " + model.name() + " model, which is not your machine,"
                                : "model " + model.name())
                        + " at " + Decimals.plain(100 * dosimetry.gyPerMu())
                        + " Gy for 100 MU (100 mm field, 100 mm deep at the isocentre). Its monitor units are not for treatment.");
        String others = fields.stream()
                .map(TreatmentField::geometry)
                .filter(beam -> (beam.energyMv() > 0 && Math.abs(beam.energyMv() - model.energyMv()) > 0.01)
                        || beam.unflattened() != model.unflattened())
                .map(beam -> quality(beam.energyMv() > 0 ? beam.energyMv() : model.energyMv(), beam.unflattened()))
                .distinct()
                .collect(Collectors.joining(" and "));
        if (!others.isEmpty()) {
            notes.add("The plan has beams of " + others + ", which were computed as "
                    + quality(model.energyMv(), model.unflattened()) + ".");
        }
    }

    private static String quality(double energyMv, boolean unflattened) {
        return Decimals.plain(energyMv) + " MV" + (unflattened ? " FFF" : "");
    }

    private void anatomy() {
        boolean outlined = engine.tissue().outlined();
        engine.patientCase().structures().stream()
                .filter(s -> s.traits().type().equals(Tissue.BOLUS) && s.size() > 0)
                .forEach(s -> notes.add(
                        "The bolus " + s.name() + " lies in every beam; give it a density of 0 to take it off."));
        if (engine.patientCase().ct() == null) {
            notes.add(
                    outlined
                            ? "The case has no CT, so the body was taken as water."
                            : "The case has neither a CT nor a body outline, so its whole grid was taken as water.");
        } else if (!outlined) {
            notes.add("The case has no body outline, so one was found on the CT.");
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
            notes.add("The beam at " + cut.get(0) + (cut.size() > 1 ? ", like " + (cut.size() - 1) + " more," : "")
                    + " enters through the end of the scan. The tissue beyond is missing, so its dose is too high.");
        }
        Medium medium = engine.tissue().medium();
        double lung = share(
                pointsMm,
                BESIDE_MM,
                point -> engine.inBody(point) && medium.at(point) < LUNG_DENSITY && !nearSkin(point));
        if (lung > SHARE) {
            notes.add(percent(lung) + " of the high dose lies in or within 10 mm of lung or air. A pencil beam can be"
                    + " 5 % off there, and further too high in a small tumour.");
        }
        double shallow = share(pointsMm, SKIN_MM, this::inAir);
        if (shallow > SHARE) {
            notes.add(percent(shallow)
                    + " of the high dose lies within 5 mm of the skin, where a pencil beam is unreliable.");
        }
    }

    private boolean inAir(Vec3 pointMm) {
        return !engine.inBody(pointMm) && engine.tissue().medium().at(pointMm) < LUNG_DENSITY;
    }

    private boolean nearSkin(Vec3 pointMm) {
        return near(pointMm, SKIN_MM, point -> !engine.inBody(point));
    }

    private static double share(List<Vec3> pointsMm, double mm, Predicate<Vec3> test) {
        return (double) pointsMm.stream().filter(point -> near(point, mm, test)).count() / pointsMm.size();
    }

    /** At the point, or this far from it along an axis. */
    private static boolean near(Vec3 pointMm, double mm, Predicate<Vec3> test) {
        return test.test(pointMm)
                || Stream.of(new Vec3(mm, 0, 0), new Vec3(0, mm, 0), new Vec3(0, 0, mm))
                        .anyMatch(step -> test.test(pointMm.plus(step)) || test.test(pointMm.minus(step)));
    }

    private static String percent(double share) {
        return Decimals.fixed(100 * share, 0) + " %";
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
        for (int at = 0; at < hu.length; at++) {
            int voxel = hu[at] < METAL_HU
                    ? -1
                    : patientCase.grid().voxelAt(ct.grid().centreMm(at));
            if (voxel >= 0
                    && gy.applyAsDouble(voxel) > leastGy
                    && overridden.stream().noneMatch(s -> s.contains(voxel))) {
                cc += ct.grid().voxelCc();
            }
        }
        if (cc >= 0.1) {
            notes.add("The beams cross " + Decimals.fixed(cc, 1) + " cc of metal, whose density the CT does not give."
                    + " The dose beside and behind it is wrong; give it a structure with a density.");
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
        if (small > 2 * SHARE * all) {
            notes.add(percent(small / all) + " of the monitor units go through openings smaller than a 15 mm square,"
                    + " whose dose depends on details of the source and the leaves that the model lacks.");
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
