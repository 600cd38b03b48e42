package apertura.cohort;

import apertura.model.BadInputException;
import apertura.model.Decimals;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Plans one case in a process of its own, so that nothing which befalls it can stop another. */
public final class Worker {
    private static final String TIED = "--tied";

    /** Names a tied worker's output folder. On Windows, an argument would lose the letters that the system's code page lacks. */
    static final String PLACE = "APERTURA_CASE_OUTPUT";

    private Worker() {}

    /**
     * How to start one, less the case's output folder.
     *
     * @param tied it ends when its standard input does, as when the run that started it is killed
     */
    static List<String> command(long heapMb, int threads, boolean tied) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "-Xlog:disable",
                "-XX:-UsePerfData",
                "-Xmx" + heapMb + "m",
                "-Xmn" + Math.min(128, heapMb / 4) + "m",
                "-XX:FreqInlineSize=100",
                "-XX:InlineSmallCode=500",
                "-XX:ActiveProcessorCount=" + threads));
        if (!Objects.requireNonNullElse(System.getenv("JAVA_TOOL_OPTIONS"), "").matches("(?s).*-XX:\\+Use\\w+GC.*")) {
            command.add("-XX:+UseSerialGC");
        }
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option ->
                        option.startsWith("-XX:SharedArchiveFile=") || option.equals("-XX:+UseTransparentHugePages"))
                .forEach(command::add);
        String classes = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of("-cp", classes, Worker.class.getName()));
        if (tied) {
            command.add(TIED);
        }
        return command;
    }

    public static void main(String[] args) {
        String last = args[args.length - 1];
        Path place = Path.of(last.equals(TIED) ? System.getenv(PLACE) : last);
        if (args[0].equals(TIED)) {
            inBackground(Worker::endWithInput);
        }
        try (Lock lock = Lock.on(place, () -> {})) {
            Job job = Records.read(place.resolve(Job.FILE), Job.class).orElseThrow();
            if (CaseResult.in(place, job.stamp()).filter(CaseResult::succeeded).isEmpty()) {
                inBackground(() -> {
                    Lock.pause((long) (60_000 * job.timeoutMinutes()));
                    finish(CaseResult.failed(job.stamp(), job.limits(), overdue(job.timeoutMinutes())), place);
                });
                finish(attempt(job, place), place);
            }
        }
        Runtime.getRuntime().halt(0);
    }

    static String overdue(double minutes) {
        return "it passed the limit of " + Decimals.plain(minutes) + " minutes; raise --timeout";
    }

    /** The first to come decides. */
    private static synchronized void finish(CaseResult result, Path place) {
        try {
            result.write(place);
        } catch (BadInputException e) {
            System.err.println(e.getMessage());
        }
        Runtime.getRuntime().halt(0);
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        thread.start();
    }

    private static void endWithInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            System.err.println(e.getMessage());
        }
        Runtime.getRuntime().halt(1);
    }

    private static CaseResult attempt(Job job, Path place) {
        String tooLittle =
                "it needs more than " + (Runtime.getRuntime().maxMemory() >> 20) + " MB of memory; raise --memory";
        String cause;
        try {
            return CasePlanning.run(job, place);
        } catch (BadInputException e) {
            String message = String.valueOf(e.getMessage());
            cause = message.contains("-Xmx") ? tooLittle : message;
        } catch (OutOfMemoryError e) {
            cause = tooLittle;
        } catch (RuntimeException | StackOverflowError e) {
            e.printStackTrace(System.err);
            cause = "a fault in Apertura, which " + Job.LOG + " describes: " + e;
        }
        return CaseResult.failed(job.stamp(), job.limits(), cause);
    }
}
