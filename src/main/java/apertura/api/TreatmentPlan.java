package apertura.api;

import apertura.io.cases.FileContent;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.exportdata.ExportData;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.workflow.ExportPlan;
import apertura.workflow.OpenPlan;
import java.nio.file.Path;
import java.util.List;

/** One of Apertura's plans, on its case. Its dose is computed when it is first needed, and only once. */
public final class TreatmentPlan {
    private final OpenPlan plan;

    private final List<Note> runNotes;

    TreatmentPlan(OpenPlan plan, List<Note> runNotes) {
        this.plan = plan;

        this.runNotes = runNotes;
    }

    /** Its case, with the structures that its goals define. */
    public PatientCase patientCase() {
        return new PatientCase(plan.patientCase());
    }

    /** The number of fractions. */
    public int fractions() {
        return plan.fractions();
    }

    /** The gantry angle of each beam or, for arcs, of each direction that the dose is computed from. */
    public double[] gantryAnglesDeg() {
        return plan.plan().beams().stream()
                .mapToDouble(beam -> beam.angle().gantryDeg())
                .toArray();
    }

    /** The number of segments. */
    public int apertureCount() {
        return plan.plan().apertureCount();
    }

    /** Its dose over the whole course. */
    public DoseDistribution dose() {
        return new DoseDistribution(plan, runNotes);
    }

    /** Judges it by the goals that it was made for. {@link DoseDistribution#evaluate} takes others. */
    public PlanEvaluation evaluate() {
        return InputException.from(() -> new PlanEvaluation(plan, plan.saved().goals(), runNotes));
    }

    /** Writes the plan file. It replaces an earlier plan file, and no other kind of file. */
    public void save(Path file) {
        InputException.from(() -> {
            FileContent.PLAN.checkReplaceable(file);
            plan.write(file, Progress.NONE);
            return file;
        });
    }

    /**
     * Exports it as {@code apertura export} does, whole or not at all. An earlier export is not replaced.
     *
     * @param path a file for the PDF, and else a folder; the plan is named after it
     * @return what a reader of the export should be told, the warnings first
     */
    public List<String> export(ExportFormat format, Path path) {
        return InputException.from(() -> {
            Export export = new Export(Format.valueOf(format.name()), path);
            export.check(false);
            String name = String.valueOf(path.toAbsolutePath().normalize().getFileName())
                    .replaceFirst("(?i)\\.pdf$", "");
            ExportData data = ExportPlan.on(plan.machine())
                    .prepare(plan, name, plan.saved().goals(), Progress.NONE);
            export.write(data, false, Progress.NONE);
            return data.notes().stream().map(Note::toString).toList();
        });
    }

    @Override
    public String toString() {
        return plan.plan().size();
    }
}
