package apertura.io.pdf;

import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Complexity;
import apertura.evaluation.quality.Quality;
import apertura.io.exportdata.ExportData;
import apertura.io.pdf.Pen.Style;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The implied goals, the dose's quality and the plan's complexity. */
final class QualityTable {
    private QualityTable() {}

    static void draw(Flow flow, ExportData exportData) throws IOException {
        Evaluation evaluation = exportData.evaluation();
        for (GoalResult result : evaluation.implied()) {
            flow.paragraph(
                    "Implied: " + result.goal().structure() + " "
                            + result.goal().conditionInPrint() + " is "
                            + result.state().label() + ", at " + Decimals.fixed(result.value(), 2) + " Gy.",
                    result.met() ? Style.SMALL : Tables.MISSED);
        }
        Optional<Quality> quality = Quality.of(evaluation);
        List<String> cells = new ArrayList<>();
        BiConsumer<String, String> add = (name, value) -> cells.addAll(List.of(name, value));
        quality.ifPresent(known -> known.figures().forEach(add));
        Complexity.of(exportData.delivery(), exportData.saved().plan().courseFractions(), evaluation.targets())
                .figures()
                .forEach(add);
        if (cells.isEmpty()) {
            return;
        }
        // Two figures to a line, read downwards.
        int lines = (cells.size() + 2) / 4;
        cells.addAll(List.of("", ""));
        flow.heading("Quality", 15.0 * lines);
        flow.table(
                new double[] {150, 100, 160, 89},
                List.of(),
                IntStream.range(0, lines)
                        .mapToObj(i -> new Flow.Row(
                                cells.get(2 * i),
                                cells.get(2 * i + 1),
                                cells.get(2 * (lines + i)),
                                cells.get(2 * (lines + i) + 1)))
                        .toList());
        for (String criticism : quality.map(known ->
                        known.criticism(Quality.anglesOf(exportData.saved().plan())))
                .orElse(List.of())) {
            flow.paragraph(criticism, Tables.MISSED);
        }
    }
}
