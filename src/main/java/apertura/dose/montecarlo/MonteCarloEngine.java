package apertura.dose.montecarlo;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.dose.BeamDoses;
import apertura.dose.DensityMap;
import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.EngineKind;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The Monte Carlo engine. Every call follows its own photons, so the dose of a few voxels costs as much as that of all. */
public final class MonteCarloEngine implements DoseEngine {
    private final Case patientCase;
    private final Machine machine;
    private final int threads;
    private final Calculation calculation;
    private final DensityMap densities;
    private final Voxels voxels;

    /** The machine's beams that fields ask for must have their {@link MachineBeam#source}. */
    public MonteCarloEngine(Case patientCase, Machine machine, int threads, Calculation calculation) {
        this.patientCase = patientCase;
        this.machine = machine.inMonitorUnits();
        this.threads = threads;
        this.calculation = calculation;
        densities = new DensityMap(patientCase, machine.dosimetry().densities());
        voxels = new Voxels(densities.medium().grid(), densities.medium().values());
    }

    private MonteCarloEngine(MonteCarloEngine other, Calculation calculation) {
        patientCase = other.patientCase;
        machine = other.machine;
        threads = other.threads;
        this.calculation = calculation;
        densities = other.densities;
        voxels = other.voxels;
    }

    /** With another noise or seed. */
    public MonteCarloEngine with(Calculation other) {
        return new MonteCarloEngine(this, other);
    }

    @Override
    public String title() {
        return EngineKind.MONTE_CARLO.title();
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

    @Override
    public float[] dose(List<TreatmentField> fields, int[] wanted, Progress progress) {
        return dose(fields, progress).atVoxels(wanted);
    }

    @Override
    public Dose dose(List<TreatmentField> fields, Progress progress) {
        return run(fields, progress).dose(fields);
    }

    @Override
    public BeamDoses beamDoses(List<List<TreatmentField>> beams, int[] point, Progress progress) {
        List<TreatmentField> fields = beams.stream().flatMap(List::stream).toList();
        Run run = run(beams, point, progress);
        double mu = mu(fields);
        return new BeamDoses(
                run.dose(fields),
                Arrays.stream(run.result.pointGy()).map(gy -> mu * gy).toArray());
    }

    @Override
    public double[] pointGy(List<List<TreatmentField>> beams, int[] point) {
        return beamDoses(beams, point, Progress.NONE).pointGy();
    }

    public Run run(List<TreatmentField> fields, Progress progress) {
        return run(List.of(fields), new int[0], progress);
    }

    /** A finished simulation, for one monitor unit in all. */
    public final class Run {
        private final int[] dosed;
        private final Simulation.Result result;

        private Run(int[] dosed, Simulation.Result result) {
            this.dosed = dosed;
            this.result = result;
        }

        /** Of the fields that were simulated, or of the same with all monitor units multiplied by one factor. */
        public Dose dose(List<TreatmentField> fields) {
            double mu = mu(fields);
            float[] gy = new float[dosed.length];
            for (int i = 0; i < gy.length; i++) {
                gy[i] = (float) (mu * result.gy()[i]);
            }
            return Dose.computed(MonteCarloEngine.this, fields, dosed, gy, result.noisePercent());
        }

        /** From the source, each of which interacts at many sites. */
        public long photons() {
            return result.photons();
        }
    }

    private static double mu(List<TreatmentField> fields) {
        return fields.stream()
                .flatMap(field -> field.exposures().stream())
                .mapToDouble(Exposure::mu)
                .sum();
    }

    private Run run(List<List<TreatmentField>> beams, int[] point, Progress progress) {
        double mu = mu(beams.stream().flatMap(List::stream).toList());
        Map<MachineBeam, Head> heads = new HashMap<>();
        List<List<FieldSource>> sources = new ArrayList<>();
        for (List<TreatmentField> fields : beams) {
            List<FieldSource> own = new ArrayList<>();
            for (TreatmentField field : fields) {
                progress.report(Simulation.TASK, 0);
                MachineBeam beam = machine.beamFor(field.geometry());
                beam.requireFits(field.geometry());
                own.add(new FieldSource(
                        shares(field, mu),
                        heads.computeIfAbsent(beam, Head::new),
                        voxels,
                        patientCase.patient().position()));
            }
            sources.add(own);
        }
        int[] dosed = densities.dosedVoxels();
        Grid grid = patientCase.grid();
        Simulation simulation = new Simulation(
                voxels,
                sources,
                new Readout(voxels, grid, dosed),
                new Readout(voxels, grid, point),
                calculation.noisePercent(),
                calculation.seed());
        return new Run(dosed, simulation.run(threads, progress));
    }

    /** Rounded to single precision, so that a scaled plan draws the very same photons, and its dose is the scaled dose. */
    private static TreatmentField shares(TreatmentField field, double totalMu) {
        return new TreatmentField(
                field.geometry(),
                field.exposures().stream()
                        .map(e -> new Exposure(
                                totalMu > 0 ? (float) (e.mu() / totalMu) : 0, e.jawsMm(), e.gapsMm(), e.leaves()))
                        .toList());
    }
}
