package apertura.cli;

import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Version;
import apertura.ui.Workstation;
import java.io.File;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The {@code apertura} command. */
@Command(
        name = "apertura",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.VersionLine.class,
        description = "Plans radiotherapy from clinical goals. Research use only, not a medical device.")
public final class Main implements Callable<Integer> {
    static final int BAD_INPUT = 2;
    static final int INTERRUPTED = 130;
    private static final List<Class<?>> COMMANDS = List.of(
            ImportCommand.class,
            InfoCommand.class,
            PlanCommand.class,
            EvaluateCommand.class,
            ExportCommand.class,
            DoseCommand.class,
            BeamsCommand.class,
            CommissionCommand.class,
            CohortCommand.class,
            SweepCommand.class,
            ReweightCommand.class,
            NormaliseCommand.class,
            EditCommand.class,
            ProtocolCommand.class,
            RecomputeCommand.class,
            AdaptCommand.class,
            SpareCommand.class,
            TradeOffCommand.class,
            NavigateCommand.class,
            CompareCommand.class,
            SumCommand.class,
            RegisterCommand.class,
            PhantomCommand.class,
            ExperimentsCommand.class);

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "Opens in the workstation; without it, the sample case.")
    private @Nullable Path file;

    private Main() {}

    public static void main(String[] args) {
        // No option is a date, and picocli would load the classes of every kind.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.exit(run(
                new PrintWriter(new StandardOutput(), true, charsetOf("stdout")),
                new PrintWriter(System.err, true, charsetOf("stderr")),
                args));
    }

    /** UTF-8, but for a Windows console, whose code page Java names in this property. */
    private static Charset charsetOf(String stream) {
        String console = File.separatorChar == '\\' ? System.getProperty("sun." + stream + ".encoding") : null;
        return console != null && Charset.isSupported(console) ? Charset.forName(console) : StandardCharsets.UTF_8;
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = commandsFor(args)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    if (e instanceof BadInputException) {
                        err.println("apertura: " + e.getMessage());
                        return BAD_INPUT;
                    }
                    if (e instanceof CancellationException) {
                        err.println("apertura: " + e.getMessage());
                        return INTERRUPTED;
                    }
                    throw e;
                });
        try {
            int status = line.execute(args);
            if (out.checkError() && status == 0) {
                err.println("apertura: standard output: cannot be written, so the results are lost or cut short");
                return BAD_INPUT;
            }
            return status;
        } catch (OutOfMemoryError e) {
            err.println("apertura: " + Limits.outOfMemory().getMessage());
            return BAD_INPUT;
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Reading a command's annotations is slow, so only the one that is named is read, if one is. */
    private static CommandLine commandsFor(String... args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        CommandLine line = new CommandLine(new Main());
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line;
    }

    @Override
    public Integer call() {
        Workstation.open(file);
        return 0;
    }

    static final class VersionLine implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Apertura " + Version.current()};
        }
    }
}
