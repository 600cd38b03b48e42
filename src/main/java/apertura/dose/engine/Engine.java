package apertura.dose.engine;

import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Dosimetry;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The dose that a machine gives in a case. Immutable and thread-safe; no result depends on the number of threads. */
public final class Engine {
    private static final double FINEST_STEP_MM = 2;
    private static final double COARSEST_STEP_MM = 3.5;
    private static final int LEAST_RUN = 4096;

    private final Case patientCase;
    private final Machine machine;
    private final int threads;
    private final Tissue.Parts tissue;
    private final Pencil pencil;
    private final Rays rays;
    private final float gyPerUnit;

    /** On all cores. */
    public Engine(Case patientCase, Machine machine) {
        this(patientCase, machine, Runtime.getRuntime().availableProcessors());
    }

    public Engine(Case patientCase, Machine machine, int threads) {
        this.patientCase = patientCase;
        this.machine = machine.inMonitorUnits();
        this.threads = threads;
        Dosimetry dosimetry = machine.dosimetry();
        tissue = new Tissue(patientCase, dosimetry.densities()).parts();
        pencil = new Pencil(dosimetry.beam());
        double voxelMm = 10 * Math.cbrt(patientCase.grid().voxelCc());
        rays = new Rays(
                tissue.medium(),
                dosimetry.beam(),
                Math.max(FINEST_STEP_MM, Math.min(COARSEST_STEP_MM, Math.rint(2 * voxelMm) / 2)));
        gyPerUnit = (float) (dosimetry.gyPerMu() / new WaterTank(pencil, new HashMap<>()).reference());
    }

    public Case patientCase() {
        return patientCase;
    }

    /** As {@link Machine#inMonitorUnits} gives it. */
    public Machine machine() {
        return machine;
    }

    public int threads() {
        return threads;
    }

    /** A beam of this machine. */
    public BeamGeometry geometry(BeamAngle angle, double collimatorDeg, Vec3 isocenterMm) {
        return machine.geometry(angle, collimatorDeg, isocenterMm);
    }

    /** The voxels that can get a dose, ascending: the body, its rim and the source's structures. The rest get none. */
    public int[] dosedVoxels() {
        return tissue.dosed().stream().toArray();
    }

    public boolean inBody(Vec3 pointMm) {
        int voxel = patientCase.grid().voxelAt(pointMm);
        return voxel >= 0 && tissue.body().get(voxel);
    }

    /** In Gy, for each of the {@link #dosedVoxels}. On a fine grid it is interpolated where it is smooth; see {@link Mesh}. */
    public float[] wholeDose(List<TreatmentField> given, Progress progress) {
        int[] voxels = dosedVoxels();
        Optional<Mesh> mesh = Mesh.of(patientCase.grid(), voxels);
        if (mesh.isEmpty()) {
            return dose(given, voxels, progress);
        }
        List<TreatmentField> fields = merged(given);
        int batch = threads == 1 ? 1 : 2 * threads;
        return mesh.get()
                .sum(IntStream.iterate(0, start -> start < fields.size(), start -> start + batch)
                        .boxed()
                        .flatMap(start -> {
                            progress.report("Computing the dose", (double) start / fields.size());
                            Mesh.Part[] parts = new Mesh.Part[Math.min(batch, fields.size() - start)];
                            inParallel(parts.length, f -> parts[f] = mesh.get().sample(probe(fields.get(start + f))));
                            return Arrays.stream(parts);
                        })
                        .iterator());
    }

    private Mesh.Probe probe(TreatmentField field) {
        Fan fan = fan(field.geometry());
        Ladder fluence = fluence(field);
        Spot spot = new Spot();
        return pointMm -> doseAt(fan, fluence, pointMm, 0, spot);
    }

    private Ladder fluence(TreatmentField field) {
        return new Ladder(field.exposures(), pencil.model(), machine.dosimetry().leafTransmission(), Lines.BEST);
    }

    private static List<TreatmentField> merged(List<TreatmentField> given) {
        Map<BeamGeometry, List<Exposure>> merged = new LinkedHashMap<>();
        given.forEach(field ->
                merged.computeIfAbsent(field.geometry(), g -> new ArrayList<>()).addAll(field.exposures()));
        return merged.entrySet().stream()
                .map(e -> new TreatmentField(e.getKey(), e.getValue()))
                .toList();
    }

    /** In Gy, for each of these voxels of the case's grid. A voxel's dose does not depend on which others are asked for. */
    public float[] dose(List<TreatmentField> given, int[] voxels, Progress progress) {
        List<TreatmentField> fields = merged(given);
        float[] points = centresMm(voxels);
        float[] gy = new float[voxels.length];
        for (int start = 0; start < fields.size(); start += threads) {
            progress.report("Computing the dose", (double) start / fields.size());
            List<TreatmentField> batch = fields.subList(start, Math.min(fields.size(), start + threads));
            Ladder[] fluences = new Ladder[batch.size()];
            inParallel(fluences.length, f -> fluences[f] = fluence(batch.get(f)));
            for (int f = 0; f < fluences.length; f++) {
                BeamGeometry beam = batch.get(f).geometry();
                Ladder fluence = fluences[f];
                // Each thread takes a run of neighbouring voxels, which need the same rays.
                int runs = Math.max(1, Math.min(threads, voxels.length / LEAST_RUN));
                long count = voxels.length;
                inParallel(
                        runs,
                        run -> add(
                                fan(beam),
                                fluence,
                                points,
                                (int) (run * count / runs),
                                (int) ((run + 1) * count / runs),
                                gy));
            }
        }
        return gy;
    }

    private void add(Fan fan, Ladder fluence, float[] pointsMm, int from, int to, float[] gy) {
        Spot spot = new Spot();
        for (int i = from; i < to; i++) {
            gy[i] += doseAt(fan, fluence, pointsMm, i, spot);
        }
    }

    private float doseAt(Fan fan, Ladder fluence, float[] pointsMm, int i, Spot spot) {
        if (!fan.place(pointsMm, i, spot)) {
            return 0;
        }
        fan.read(spot);
        return gyPerUnit * pencil.dose(spot, fluence);
    }

    private static void inParallel(int count, IntConsumer task) {
        IntStream.range(0, count).parallel().forEach(task);
    }

    /** As x, y, z triples. A voxel that gets no dose has NaN, which no beam reaches. */
    float[] centresMm(int[] voxels) {
        float[] points = new float[3 * voxels.length];
        for (int i = 0; i < voxels.length; i++) {
            Vec3 centre = patientCase.grid().centreMm(voxels[i]);
            points[3 * i] = tissue.dosed().get(voxels[i]) ? (float) centre.x() : Float.NaN;
            points[3 * i + 1] = (float) centre.y();
            points[3 * i + 2] = (float) centre.z();
        }
        return points;
    }

    Fan fan(BeamGeometry geometry) {
        if (Math.abs(geometry.sadMm() - pencil.model().sadMm()) > 1) {
            throw new BadInputException("the beam at " + geometry.angle() + " has its source "
                    + Decimals.plain(geometry.sadMm()) + " mm from the isocentre, but the beam model has "
                    + Decimals.plain(pencil.model().sadMm()) + " mm; commission a model for that machine");
        }
        return new Fan(rays, geometry, patientCase.patient().position());
    }

    Pencil pencil() {
        return pencil;
    }

    Tissue.Parts tissue() {
        return tissue;
    }
}
