package apertura.cli;

import apertura.io.caseassembly.Beams;
import apertura.model.Case;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code info} command. */
@Command(name = "info", description = "Checks a case and shows what it holds and what was assumed in reading it.")
final class InfoCommand implements Runnable {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        Case patientCase = source.open(line.getErr());
        long nonZeros;
        try (ConsoleProgress progress = new ConsoleProgress(line.getErr())) {
            nonZeros = Beams.countNonZeros(patientCase.beams(), progress);
        }
        CaseSummary.print(line.getOut(), patientCase, nonZeros);
    }
}
