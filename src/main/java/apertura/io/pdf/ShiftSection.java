package apertura.io.pdf;

import apertura.evaluation.Evaluation;
import apertura.evaluation.scenario.DvhBand;
import apertura.evaluation.scenario.Scenarios;
import apertura.evaluation.scenario.WorstCase;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Palette;
import apertura.model.Structure;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The report's part on set-up errors: DVH bands, and each goal's worst case. */
final class ShiftSection {
    private ShiftSection() {}

    static void draw(Flow flow, Evaluation evaluation, Scenarios scenarios) throws IOException {
        Case patientCase = evaluation.dose().patientCase();
        List<Goal> goals = evaluation.results().stream().map(GoalResult::goal).toList();
        List<WorstCase> judged = scenarios.judge(goals);
        List<DvhBand> bands = scenarios.bands();
        flow.heading("Set-up errors of " + scenarios.describe(), DvhFigure.HEIGHT + 90);
        DvhFigure.draw(
                flow,
                evaluation,
                bands.stream()
                        .flatMap(band -> evaluation.dose().in(band.structure()).stream())
                        .toList(),
                bands);
        Map<String, Integer> colours = new LinkedHashMap<>();
        bands.forEach(band -> colours.put(band.structure().name(), Palette.of(patientCase, band.structure())));
        flow.legend(colours);
        flow.paragraph(
                "A line is the planned dose, and its band spans the scenarios. The markers judge the planned dose.",
                Pen.Style.SMALL);
        if (!judged.isEmpty()) {
            flow.heading(
                    "Worst cases: "
                            + judged.stream().filter(WorstCase::metInAll).count() + " of " + judged.size()
                            + " goals met in every scenario",
                    40);
            flow.table(
                    new double[] {88, 88, -52, -52, -120, -43, -56},
                    List.of("Structure", "Goal", "Nominal", "Worst", "Patient moved", "Known", "Result"),
                    judged.stream().map(goal -> row(patientCase, goal)).toList());
        }
        for (String warning : scenarios.warnings(goals)) {
            flow.paragraph(warning, Pen.Style.SMALL);
        }
    }

    private static Flow.Row row(Case patientCase, WorstCase judged) {
        Goal goal = judged.nominal().goal();
        Structure structure = patientCase.structure(goal.structure());
        GoalResult worst = judged.worst().result();
        return new Flow.Row(
                Palette.of(patientCase, structure),
                Tables.style(worst),
                List.of(
                        structure.name(),
                        goal.conditionInPrint(),
                        Tables.value(judged.nominal()),
                        goal.nominal() ? "" : Tables.value(worst),
                        goal.nominal()
                                ? "judged without a shift"
                                : judged.worst().shift().moved(),
                        Tables.share(judged.leastCoveredShare()),
                        worst.state().label()));
    }
}
