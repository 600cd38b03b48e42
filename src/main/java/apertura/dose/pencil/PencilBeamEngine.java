package apertura.dose.pencil;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.dose.DensityMap;
import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.dose.Layout;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.EngineKind;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The pencil-beam engine: each ray's dose by radiological depth, spread sideways by Gaussian kernels. */
public final class PencilBeamEngine implements DoseEngine {

    private static final int LEAST_RUN = 4096;
    private static final double PENUMBRA_MM = 8;

    private final Case patientCase;
    private final Machine machine;
    private final int threads;
    private final DensityMap densities;
    private final Map<Mesh.Fineness, Optional<Mesh>> meshes = new ConcurrentHashMap<>();
    private final Map<MachineBeam, CalibratedPencil> pencils = new ConcurrentHashMap<>();

    /** On all cores. */
    public PencilBeamEngine(Case patientCase, Machine machine) {
        this(patientCase, machine, Runtime.getRuntime().availableProcessors());
    }

    public PencilBeamEngine(Case patientCase, Machine machine, int threads) {
        this.patientCase = patientCase;
        this.machine = machine.inMonitorUnits();
        this.threads = threads;
        densities = new DensityMap(patientCase, machine.dosimetry().densities());
    }

    @Override
    public String title() {
        return EngineKind.PENCIL.title();
    }

    @Override
    public Case patientCase() {
        return patientCase;
    }

    @Override
    public Machine machine() {
        return machine;
    }

    @Override
    public DensityMap densities() {
        return densities;
    }

    /** On a fine grid it is interpolated where it is smooth; see {@link Mesh}. */
    @Override
    public Dose dose(List<TreatmentField> fields, Progress progress) {
        return dose(fields, Mesh.Fineness.FULL, progress);
    }

    @Override
    public Dose roughDose(List<TreatmentField> fields, Progress progress) {
        return dose(fields, Mesh.Fineness.ROUGH, progress);
    }

    private Dose dose(List<TreatmentField> fields, Mesh.Fineness fineness, Progress progress) {
        int[] voxels = densities.dosedVoxels();
        return Dose.computed(
                this,
                fields,
                voxels,
                meshes.computeIfAbsent(fineness, own -> Mesh.of(patientCase.grid(), voxels, own))
                        .map(mesh -> dose(
                                fields,
                                mesh,
                                fineness.equals(Mesh.Fineness.ROUGH) ? this::roughProbe : this::probe,
                                progress))
                        .orElseGet(() -> dose(fields, voxels, progress)),
                0);
    }

    private float[] dose(
            List<TreatmentField> given, Mesh mesh, Function<TreatmentField, Mesh.Probe> probes, Progress progress) {
        List<TreatmentField> fields = merged(given);
        int batch = threads == 1 ? 1 : 2 * threads;
        return mesh.sum(IntStream.iterate(0, start -> start < fields.size(), start -> start + batch)
                .boxed()
                .flatMap(start -> {
                    progress.report("Computing the dose", (double) start / fields.size());
                    Mesh.Part[] parts = new Mesh.Part[Math.min(batch, fields.size() - start)];
                    inParallel(parts.length, f -> parts[f] = mesh.sample(probes.apply(fields.get(start + f))));
                    return Arrays.stream(parts);
                })
                .iterator());
    }

    private Mesh.Probe probe(TreatmentField field) {
        Fan fan = fan(field.geometry());
        Ladder fluence = fluence(field);
        RaySample spot = new RaySample();
        CalibratedPencil pencil = pencil(field.geometry());
        return pointMm -> pencil.gy(fan, fluence, pointMm, 0, spot);
    }

    private Mesh.Probe roughProbe(TreatmentField field) {
        CalibratedPencil pencil = pencil(field.geometry());
        Fan near = fan(field.geometry());
        Fan far = new Fan(
                pencil.sparseRays(), field.geometry(), patientCase.patient().position());
        Ladder fluence = fluence(field);
        RaySample spot = new RaySample();
        return pointMm -> pencil.gy(
                near.place(pointMm, 0, spot) && fluence.isWithin(PENUMBRA_MM, spot) ? near : far,
                fluence,
                pointMm,
                0,
                spot);
    }

    private Ladder fluence(TreatmentField field) {
        return pencil(field.geometry()).fluence(field.exposures());
    }

    private static List<TreatmentField> merged(List<TreatmentField> given) {
        Map<BeamGeometry, List<Exposure>> merged = new LinkedHashMap<>();
        given.forEach(field ->
                merged.computeIfAbsent(field.geometry(), g -> new ArrayList<>()).addAll(field.exposures()));
        return merged.entrySet().stream()
                .map(e -> new TreatmentField(e.getKey(), e.getValue()))
                .toList();
    }

    /** A voxel's dose does not depend on which others are asked for. */
    @Override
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
                                beam,
                                fluence,
                                points,
                                (int) (run * count / runs),
                                (int) ((run + 1) * count / runs),
                                gy));
            }
        }
        return gy;
    }

    private void add(BeamGeometry beam, Ladder fluence, float[] pointsMm, int from, int to, float[] gy) {
        CalibratedPencil pencil = pencil(beam);
        Fan fan = fan(beam);
        RaySample spot = new RaySample();
        for (int i = from; i < to; i++) {
            gy[i] += pencil.gy(fan, fluence, pointsMm, i, spot);
        }
    }

    private static void inParallel(int count, IntConsumer task) {
        IntStream.range(0, count).parallel().forEach(task);
    }

    /** As x, y, z triples. A voxel that gets no dose has NaN, which no beam reaches. */
    float[] centresMm(int[] voxels) {
        float[] points = new float[3 * voxels.length];
        for (int i = 0; i < voxels.length; i++) {
            Vec3 centre = patientCase.grid().centreMm(voxels[i]);
            points[3 * i] = densities.isDosed(voxels[i]) ? (float) centre.x() : Float.NaN;
            points[3 * i + 1] = (float) centre.y();
            points[3 * i + 2] = (float) centre.z();
        }
        return points;
    }

    Fan fan(BeamGeometry geometry) {
        return new Fan(pencil(geometry).rays(), geometry, patientCase.patient().position());
    }

    CalibratedPencil pencil(BeamGeometry geometry) {
        MachineBeam beam = machine.beamFor(geometry);
        beam.requireFits(geometry);
        return pencils.computeIfAbsent(beam, own -> CalibratedPencil.of(own, densities.medium(), patientCase.grid()));
    }

    @Override
    public List<Note> doubts(List<Vec3> highDoseMm) {
        return new PencilDoubts(densities).at(highDoseMm);
    }

    /** A beamlet's dose is cut off 15 mm from its ray, and scaled up so that all of them together give the targets their full dose. */
    @Override
    public Function<int[], DoseMatrix> beamlets(BeamGeometry geometry, Layout layout, int[] targetVoxels) {
        AtomicReference<Float> factor = new AtomicReference<>();
        return voxels -> new BeamletDoses(this, geometry, layout)
                .matrix(
                        voxels,
                        factor.updateAndGet(
                                known -> known != null ? known : cutOffFactor(geometry, layout, targetVoxels)));
    }

    private float cutOffFactor(BeamGeometry geometry, Layout layout, int[] targetVoxels) {
        double full = 0;
        for (float gy :
                dose(List.of(new TreatmentField(geometry, List.of(layout.open()))), targetVoxels, Progress.NONE)) {
            full += gy;
        }
        DoseMatrix.Column column =
                new BeamletDoses(this, geometry, layout).matrix(targetVoxels, 1).newColumn();
        double cut = 0;
        for (int j = 0; j < layout.size(); j++) {
            column.read(j);
            for (int i = 0; i < column.size(); i++) {
                cut += column.values()[i];
            }
        }
        return cut > 0 ? (float) (full / cut) : 0;
    }

    @Override
    public long beamletEntries(BeamGeometry geometry, Layout layout) {
        return new BeamletDoses(this, geometry, layout).starts(centresMm(densities.dosedVoxels()))[layout.size()];
    }
}
