package apertura.cli;

import apertura.evaluation.Evaluation;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GivenDose;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.workflow.GridDose;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        sortOptions = false,
        description = "Tabulates what got better and what got worse from one plan or RT Dose to another.")
final class CompareCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(
            index = "1",
            paramLabel = "FIRST",
            description = "A plan file or an RT Dose; FILE@N if it was given in N fractions.")
    private String first = "";

    @Parameters(index = "2", paramLabel = "SECOND", description = "Another.")
    private String second = "";

    @Option(names = "--goals", paramLabel = "FILE", description = "Adds these goals and the quality figures.")
    private @Nullable Path goalFile;

    @Mixin
    private PriorOptions priors = new PriorOptions();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        GoalsOption given = goalFile == null ? null : GoalsOption.of(goalFile);
        Case opened = source.open(err);
        Case patientCase = given == null ? opened : given.define(opened);
        GoalSet goals = priors.under(
                given == null ? GoalSet.EMPTY : given.read(patientCase.withoutBeams()), source, patientCase, err);
        List<Evaluation> both = Stream.of(first, second)
                .map(name -> {
                    List<GivenDose> courses = priors.open(name, source, patientCase, err);
                    return Faults.in(
                            name, () -> GridDose.sum(patientCase, courses).evaluate(goals, Progress.NONE));
                })
                .toList();
        if (!both.get(0).dose().weighting().equals(both.get(1).dose().weighting())) {
            throw new BadInputException(first + " is " + both.get(0).dose().weighting() + ", but " + second + " is "
                    + both.get(1).dose().weighting() + "; compare doses of one kind");
        }
        TradeOffReport.changes(out, "First", "Second", both.get(0), both.get(1));
    }
}
