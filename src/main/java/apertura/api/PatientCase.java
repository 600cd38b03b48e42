package apertura.api;

import apertura.io.cases.CaseFiles;
import apertura.io.cases.ImportOptions;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.planning.run.Monitor;
import apertura.planning.run.Snapshot;
import apertura.workflow.ClinicFiles;
import apertura.workflow.GoalInput;
import apertura.workflow.GridDose;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A patient's anatomy, with whatever beams and doses its source holds. */
public final class PatientCase {
    private final Case content;

    PatientCase(Case content) {
        this.content = content;
    }

    /** Opens a case file; a DICOM folder, zip or file; a CERR or matRad file; or a CORT or PortPy folder. */
    public static PatientCase open(Path path) {
        return open(path, 0);
    }

    /** Opens one of a source's several cases, counting from 1, as {@code --choose} does. */
    public static PatientCase open(Path path, int choice) {
        return InputException.from(
                () -> new PatientCase(CaseFiles.open(path, new ImportOptions(false, choice), Progress.NONE)));
    }

    /** The same case with the structures and densities that these goals define. */
    public PatientCase with(Goals goals) {
        return InputException.from(() -> new PatientCase(goals.fittedTo(content).define(content)));
    }

    /** The grid of its masks and doses. */
    public VoxelGrid grid() {
        return new VoxelGrid(content.grid());
    }

    /** The structures' names. A method that takes one matches it as a goal does. */
    public List<String> structures() {
        return content.structures().stream().map(Structure::name).toList();
    }

    /** By the contours, where the structure has any. */
    public double volumeCc(String structure) {
        return InputException.from(() -> content.volumeCc(content.structure(structure)));
    }

    /** For each voxel of the {@link #grid}, whether its centre lies in the structure. */
    public boolean[] mask(String structure) {
        boolean[] mask = new boolean[content.grid().voxelCount()];
        for (int voxel : InputException.from(() -> content.structure(structure)).voxels()) {
            mask[voxel] = true;
        }
        return mask;
    }

    /** Plans with the default options. */
    public TreatmentPlan plan(Goals goals) {
        return plan(goals, PlanOptions.defaults());
    }

    /** Gives the plan that {@code apertura plan} gives. One that misses a goal is returned too. */
    public TreatmentPlan plan(Goals goals, PlanOptions options) {
        return plan(goals, options, (task, fraction) -> {}, new Cancellation());
    }

    /**
     * Plans with progress. A run that is cancelled returns its best plan so far, once that has its dose.
     *
     * @throws CancellationException if it is cancelled before it has any plan
     */
    public TreatmentPlan plan(Goals goals, PlanOptions options, ProgressListener listener, Cancellation cancellation) {
        return InputException.from(() -> {
            Settings settings = options.settings();
            GoalInput fitted = goals.fittedTo(content);
            Case defined = fitted.define(content);
            Planned planned = Optimise.afresh(defined, fitted.forPlanning(defined), settings)
                    .run(new Watch(listener, cancellation));
            return new TreatmentPlan(
                    planned.plan(),
                    Stream.concat(Optimise.warnings(settings).stream(), planned.notes().stream())
                            .toList());
        });
    }

    /** Reads a plan file that was made for this case. */
    public TreatmentPlan readPlan(Path file) {
        return InputException.from(() -> new TreatmentPlan(OpenPlan.read(file, content), List.of()));
    }

    /** Reads another system's RT Dose: a file, or a folder with one plan's dose. */
    public DoseDistribution readDose(Path path) {
        return InputException.from(() -> new DoseDistribution(
                ClinicFiles.find(path, content, Double.NaN, Progress.NONE)
                        .flatMap(plan -> GridDose.of(content.withoutBeams(), plan))
                        .orElseThrow(() -> new BadInputException(path + ": it is no RT Dose")),
                List.of()));
    }

    private record Watch(ProgressListener listener, Cancellation cancellation) implements Monitor {
        @Override
        public void preparing(String task, double fraction) {
            listener.report(task, fraction);
        }

        @Override
        public void snapshot(Snapshot snapshot) {
            listener.report(
                    snapshot.phase() + ": iteration " + snapshot.iteration() + ", "
                            + snapshot.plan().size(),
                    Double.NaN);
        }

        @Override
        public boolean stopRequested() {
            return cancellation.isCancelled();
        }
    }
}
