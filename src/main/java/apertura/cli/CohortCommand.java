package apertura.cli;

import apertura.cohort.Allowance;
import apertura.cohort.Cohort;
import apertura.cohort.Runner;
import apertura.cohort.Study;
import apertura.io.cases.ImportOptions;
import apertura.io.goals.GoalFile;
import apertura.model.BadInputException;
import apertura.model.Settings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code cohort} command. */
@Command(
        name = "cohort",
        sortOptions = false,
        description =
                "Plans every case in a folder, here or on Slurm. A second run does only what is missing or has changed.")
final class CohortCommand implements Callable<Integer> {
    private static final int SOME_FAILED = 1;
    private static final int GRACE_SECONDS = 60;

    @Parameters(index = "0", paramLabel = "FOLDER", description = "Holds case files and case folders.")
    private Path folder = Path.of("");

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUT",
            description = "The folder for the plans, the tables and the page.")
    private Path output = Path.of("");

    @Option(
            names = "--goals",
            paramLabel = "FILE",
            description = "The protocol for cases without NAME-goals.txt beside them.")
    private @Nullable Path goals;

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "The most cases at once. Default: what cores and memory allow; on Slurm, no limit.")
    private @Nullable Integer jobs;

    @Option(
            names = {"--memory", "--mem"},
            paramLabel = "SIZE",
            description = "Of each case, such as 6G. Default: a share of the machine's; on Slurm, 5G.")
    private @Nullable String memory;

    @Option(
            names = "--timeout",
            paramLabel = "MINUTES",
            description = "A case that takes longer fails (default: ${DEFAULT-VALUE}).")
    private double timeoutMinutes = Allowance.USUAL.timeoutMinutes();

    @Option(names = "--retry", description = "Tries failed cases again, though nothing has changed.")
    private boolean retry;

    @Option(names = "--slurm", description = "Submits the cases as job arrays.")
    private boolean slurm;

    @Option(names = "--partition", paramLabel = "NAME", description = "For sbatch.")
    private @Nullable String partition;

    @Option(names = "--account", paramLabel = "NAME", description = "For sbatch.")
    private @Nullable String account;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "For sbatch: each case's limit, such as 30 or 1:00:00.")
    private @Nullable String time;

    @Option(
            names = "--sbatch",
            paramLabel = "OPTION",
            description = "Any other option for sbatch, as in --sbatch=--qos=low; may be repeated.")
    private List<String> more = new ArrayList<>();

    @Option(
            names = "--no-wait",
            description = "Ends once the jobs are submitted. The same command collects them later.")
    private boolean noWait;

    @Option(names = "--phi", paramLabel = "X", description = "The angle budget, in (0, 1].")
    private @Nullable Double phi;

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Option(names = "--start", paramLabel = "OUT", description = "Another run's output, whose plans are gone on from.")
    private @Nullable Path start;

    @Option(
            names = {"--choose", "--im"},
            paramLabel = "N",
            description = "Which to open where a source has several.")
    private int entry;

    @Option(
            names = "--reference-dose",
            paramLabel = "GY",
            description = "What a value of 1 stands for in a relative RT Dose.")
    private double referenceGy = Double.NaN;

    @Option(names = "--overwrite", description = "Lets the results replace files that no cohort run wrote.")
    private boolean overwrite;

    @Spec
    private @Nullable CommandSpec spec;

    private volatile boolean interrupted;

    @Override
    public Integer call() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Settings settings = options.settings(phi);
        Runner runner = runner(settings.threads());
        Study study = new Study(
                folder,
                output,
                goals == null ? null : GoalFile.checkedBytes(goals),
                settings,
                new ImportOptions(false, entry, List.of(), referenceGy),
                start,
                overwrite);
        CountDownLatch over = new CountDownLatch(1);
        Thread hook = new Thread(() -> stop(over));
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            Cohort.Summary summary = Cohort.run(study, runner, listener(err));
            summary.failures().forEach(failure -> out.println("FAILED " + CaseSummary.printable(failure)));
            out.println(summary);
            return summary.failures().isEmpty() ? 0 : SOME_FAILED;
        } catch (CancellationException e) {
            err.println("apertura: " + e.getMessage() + ". The same command goes on from here.");
            return Main.INTERRUPTED;
        } finally {
            over.countDown();
            if (!interrupted) {
                Runtime.getRuntime().removeShutdownHook(hook);
            }
        }
    }

    private void stop(CountDownLatch over) {
        interrupted = true;
        try {
            if (!over.await(GRACE_SECONDS, TimeUnit.SECONDS)) {
                System.err.println("apertura: some jobs may still be running");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Runner runner(@Nullable Integer threads) {
        Allowance allowance =
                new Allowance(jobs, memory == null ? null : Allowance.heapMb(memory), timeoutMinutes, retry);
        List<String> passed = new ArrayList<>();
        Optional.ofNullable(partition).ifPresent(name -> passed.add("--partition=" + name));
        Optional.ofNullable(account).ifPresent(name -> passed.add("--account=" + name));
        Optional.ofNullable(time).ifPresent(limit -> passed.add("--time=" + limit));
        passed.addAll(more);
        if (!slurm && (noWait || !passed.isEmpty())) {
            throw new BadInputException("--partition, --account, --time, --sbatch and --no-wait need --slurm");
        }
        if (more.stream()
                .anyMatch(option ->
                        !option.startsWith("--") || option.matches("--(job-name|array|wrap|clusters)\\b.*"))) {
            throw new BadInputException(
                    "--sbatch takes one long option, such as --sbatch=--qos=low, other than the job's name, array and cluster");
        }
        Optional.ofNullable(memory).ifPresent(size -> passed.add("--mem=" + size.strip()));
        return slurm ? Runner.slurm(allowance, threads, passed, !noWait) : Runner.local(allowance, threads);
    }

    private Cohort.Listener listener(PrintWriter err) {
        return new Cohort.Listener() {
            @Override
            public void say(String text) {
                err.println(CaseSummary.printable(text));
            }

            @Override
            public void report(String task, double fraction) {
                if (interrupted) {
                    throw new CancellationException("interrupted");
                }
            }
        };
    }
}
