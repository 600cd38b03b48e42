package apertura.cli;

import apertura.dose.audit.CaseNotes;
import apertura.io.caseassembly.Beams;
import apertura.model.Case;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code info} command. */
@Command(name = "info", description = "Checks a case and shows what it holds and what was assumed in reading it.")
final class InfoCommand implements Callable<Integer> {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Option(
            names = "--goals",
            paramLabel = "FILE",
            description = "Also lists the structures that this goal file defines.")
    private @Nullable Path goalFile;

    @Option(names = "--json", description = "Prints JSON instead of text.")
    private boolean json;

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        Case patientCase = GoalsOption.define(source.open(line.getErr()), goalFile);
        long nonZeros;
        try (ConsoleProgress progress = new ConsoleProgress(line.getErr())) {
            nonZeros = Beams.countNonZeros(patientCase.beams(), progress);
        }
        if (json) {
            line.getOut().println(CaseJson.of(patientCase));
            CaseNotes.of(patientCase, List.of())
                    .warnings()
                    .forEach(warning -> line.getErr().println("Warning: " + CaseSummary.printable(warning)));
        } else {
            CaseSummary.print(line.getOut(), patientCase, nonZeros);
        }
        return 0;
    }
}
