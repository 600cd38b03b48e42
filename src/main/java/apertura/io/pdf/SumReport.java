package apertura.io.pdf;

import apertura.dose.StructureDose;
import apertura.evaluation.DoseView;
import apertura.evaluation.Evaluation;
import apertura.evaluation.picture.DoseScale;
import apertura.io.exportdata.SumData;
import apertura.model.Case;
import apertura.model.DoseStyle;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Tissue;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The report of a sum of courses. */
public final class SumReport {
    private SumReport() {}

    public static void write(SumData sum, GoalSet goals, Path path) {
        Case patientCase = sum.dose().patientCase();
        Evaluation evaluation = sum.judge(goals);
        List<StructureDose> doses = sum.view().structures(sum.physical(), goals.biology());
        String label = sum.view().label(sum.physical(), goals.biology());
        Document.write(
                path, "Sum of doses", Tables.patient(patientCase.patient()) + " · " + patientCase.name(), flow -> {
                    flow.table(
                            new double[] {200, Flow.WIDTH - 200},
                            List.of("Part", "Dose"),
                            sum.parts().stream()
                                    .map(part -> new Flow.Row(part.name(), part.describe()))
                                    .toList());
                    for (String warning : Stream.concat(
                                    Note.warnings(sum.notes()).stream(), evaluation.warnings().stream())
                            .toList()) {
                        flow.paragraph(warning, Document.WARNING);
                    }
                    if (!evaluation.results().isEmpty()) {
                        flow.heading(
                                "Goals: " + evaluation.metCount() + " of "
                                        + evaluation.results().size() + " met",
                                40);
                        Tables.goals(flow, evaluation);
                    }
                    flow.heading("Dose-volume histograms", DvhFigure.HEIGHT + 90);
                    DvhFigure.draw(
                            flow,
                            evaluation,
                            doses,
                            List.of(),
                            label.isEmpty() ? "Physical dose of all courses" : label,
                            goal -> goal.basis()
                                    .weighting()
                                    .equals(sum.view()
                                            .basis(goal.structure(), goals.biology())
                                            .weighting()));
                    for (Tissue tissue : goals.biology().tissues()) {
                        if (tissue.trait() == Tissue.Trait.ALPHA_BETA
                                && !sum.view().equals(DoseView.PLAIN)) {
                            flow.paragraph(tissue.structure() + ": " + tissue.condition(), Pen.Style.SMALL);
                        }
                    }
                    Tables.statistics(flow, patientCase, doses);
                    int centre = goals.targets(patientCase).stream()
                            .map(target -> target.structure().voxels())
                            .mapToInt(voxels -> voxels[voxels.length / 2])
                            .findFirst()
                            .orElse(sum.dose().hottestVoxel());
                    PdfReport.slices(
                            flow,
                            sum.dose(),
                            new DoseScale(
                                    DoseStyle.USUAL,
                                    List.of(Math.max(0.1, sum.dose().maxGy()))),
                            centre,
                            "Slices: " + sum.dose().weighting() + ", in all tissue");
                });
    }
}
