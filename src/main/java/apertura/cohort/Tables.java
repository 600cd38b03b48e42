package apertura.cohort;

import apertura.io.csv.CsvExport;
import apertura.io.files.AtomicFile;
import apertura.io.goals.ProtocolFit;
import apertura.model.Decimals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A cohort's CSV files. The cases' results pass through one at a time. */
final class Tables {
    static final String PAGE = "cohort.html";
    private static final String SUMMARY = "summary.csv";
    private static final String GOALS = "goals.csv";
    private static final String STRUCTURES = "structures.csv";
    static final List<String> FILES = List.of(SUMMARY, GOALS, STRUCTURES, PAGE);

    private static final List<String> FIGURES =
            List.of(Judged.CONFORMITY, Judged.GRADIENT, Judged.HOMOGENEITY, Judged.FAR, Judged.PEAK);

    private Tables() {}

    /** The summary comes last, so that where it is, the others are. */
    static Overview write(Map<Member, String> stamps, Path output) {
        Overview overview = new Overview();
        table(
                output.resolve(SUMMARY),
                "case,status,goalsMet,goals,angles,apertures,conformity,gradientIndex,homogeneity,farGy,maxGy,ownGoalsMet,cause,warnings",
                summary -> table(
                        output.resolve(GOALS),
                        "case,goal,structure,unit,limit,value,met,ownValue,ownMet",
                        goals -> table(output.resolve(STRUCTURES), "case,name,structure,how", structures -> {
                            for (Map.Entry<Member, String> entry : stamps.entrySet()) {
                                String name = entry.getKey().name();
                                CaseResult result = CaseResult.in(entry.getKey().place(), entry.getValue())
                                        .orElse(CaseResult.failed("", "", "its result has gone; run the cohort again"));
                                overview.add(name, result);
                                summarise(name, result, summary);
                                listGoals(name, result, goals);
                                for (ProtocolFit.Match match : result.matches()) {
                                    row(structures, List.of(name, match.name(), match.structure(), match.how()));
                                }
                            }
                        })));
        return overview;
    }

    private interface Rows {
        void printTo(CSVPrinter printer) throws IOException;
    }

    private static void table(Path file, String heads, Rows rows) {
        AtomicFile.write(file, temporary -> {
            try (CSVPrinter printer = new CSVPrinter(
                    Files.newBufferedWriter(temporary),
                    CSVFormat.RFC4180.builder().setRecordSeparator('\n').get())) {
                printer.printRecord(List.of(heads.split(",", -1)));
                rows.printTo(printer);
            }
        });
    }

    private static void row(CSVPrinter printer, List<Object> cells) throws IOException {
        printer.printRecord(cells.stream()
                .map(cell -> cell instanceof String text
                        ? CsvExport.text(text)
                        : cell instanceof Double number ? Decimals.fixed(number, 4) : cell)
                .toList());
    }

    private static void summarise(String name, CaseResult result, CSVPrinter printer) throws IOException {
        Judged plan = result.plan();
        List<Object> cells = new ArrayList<>(List.of(name, result.succeeded() ? "done" : "failed"));
        cells.addAll(
                plan == null
                        ? List.of(0, 0, "", "")
                        : List.of(plan.metCount(), plan.goals().size(), result.angles(), result.apertures()));
        FIGURES.forEach(figure -> cells.add(
                plan == null
                        ? ""
                        : Objects.<Object>requireNonNullElse(plan.quality().get(figure), "")));
        cells.addAll(List.of(
                result.own() == null ? "" : result.own().metCount(),
                result.failure(),
                String.join(" ", result.warnings())));
        row(printer, cells);
    }

    private static void listGoals(String name, CaseResult result, CSVPrinter printer) throws IOException {
        Judged plan = result.plan();
        for (int g = 0; plan != null && g < plan.goals().size(); g++) {
            Judged.GoalValue ours = plan.goals().get(g);
            Judged.GoalValue own =
                    result.own() == null ? null : result.own().goals().get(g);
            row(
                    printer,
                    List.of(
                            name,
                            ours.goal(),
                            ours.structure(),
                            ours.unit(),
                            ours.limit(),
                            ours.value(),
                            ours.met(),
                            own == null ? "" : own.value(),
                            own == null ? "" : own.met()));
        }
    }
}
