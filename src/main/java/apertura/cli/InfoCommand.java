package apertura.cli;

import apertura.evaluation.audit.CaseNotes;
import apertura.io.caseassembly.Beams;
import apertura.model.Case;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code info} command. */
@Command(name = "info", description = "Checks a case and shows what it holds and what was assumed in reading it.")
final class InfoCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Option(
            names = "--goals",
            paramLabel = "FILE",
            description = "Also lists the structures that this goal file defines.")
    private @Nullable Path goalFile;

    @Option(names = "--json", description = "Prints JSON instead of text.")
    private boolean json;

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException {
        Case patientCase = GoalsOption.define(source.open(err), goalFile);
        long nonZeros;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            nonZeros = Beams.countNonZeros(patientCase.beams(), progress);
        }
        if (json) {
            out.println(CaseJson.of(patientCase));
            CaseNotes.of(patientCase, List.of())
                    .warnings()
                    .forEach(warning -> err.println("Warning: " + CaseSummary.printable(warning)));
        } else {
            CaseSummary.print(out, patientCase, nonZeros);
        }
    }
}
