package apertura.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command with results for standard output, and progress and warnings for standard error. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    abstract void run(PrintWriter out, PrintWriter err) throws IOException;

    final CommandLine line() {
        return Objects.requireNonNull(spec).commandLine();
    }

    @Override
    public final Integer call() throws IOException {
        run(line().getOut(), new Once(line().getErr()));
        return 0;
    }
}
