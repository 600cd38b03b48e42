package apertura.cohort;

import apertura.model.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The commands of Slurm that a cohort needs. Jobs are found by name, which needs no accounting database. */
final class Slurm {
    private static final long PATIENCE_S = 300;
    /** The states in squeue(1) from which a job does not come back. */
    private static final Set<String> ENDED = Set.of(
            "BOOT_FAIL",
            "CANCELLED",
            "COMPLETED",
            "DEADLINE",
            "FAILED",
            "NODE_FAIL",
            "OUT_OF_MEMORY",
            "PREEMPTED",
            "REVOKED",
            "TIMEOUT");

    private Slurm() {}

    static boolean hasEnded(String state) {
        return state.isEmpty() || ENDED.contains(state);
    }

    static int largestArray() {
        return largestArray(run(List.of("scontrol", "show", "config")));
    }

    /** Indices stay below MaxArraySize, and max_array_tasks may limit their number further. */
    static int largestArray(String configuration) {
        int size = Pattern.compile("(?m)(?:^MaxArraySize\\s*=\\s*|\\bmax_array_tasks=)(\\d{1,9})")
                .matcher(configuration)
                .results()
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .min()
                .orElse(1001);
        if (size == 0) {
            throw new BadInputException("this Slurm allows no job arrays: its MaxArraySize is 0");
        }
        return size;
    }

    /** Returns the job's ID. */
    static String submit(List<String> options, Path script) {
        List<String> command = new ArrayList<>(List.of("sbatch", "--parsable"));
        command.addAll(options);
        command.add(script.toString());
        // A site's plugins may print more, and a federation adds ";cluster".
        return run(command)
                .lines()
                .filter(line -> line.matches("\\d+(;.*)?"))
                .findFirst()
                .orElseThrow(() -> new BadInputException("sbatch gave no job ID"))
                .replaceFirst(";.*", "");
    }

    /** The state of each task that Slurm still remembers, by "NAME INDEX". */
    static Map<String, String> states(Collection<String> jobNames) {
        Map<String, String> states = new HashMap<>();
        run(List.of(
                        "squeue",
                        "--noheader",
                        "--array",
                        "--all",
                        "--states=all",
                        "--name=" + String.join(",", jobNames),
                        "--format=%j %K %T"))
                .lines()
                .map(line -> line.strip().split(" ", -1))
                .filter(words -> words.length == 3)
                .forEach(words -> {
                    // Tasks that were cancelled while they waited may stay one record, such as 2-5,7%4.
                    for (MatchResult range : Pattern.compile("(?<![%\\d])(\\d{1,7})(?:-(\\d{1,7}))?")
                            .matcher(words[1])
                            .results()
                            .toList()) {
                        int last = Integer.parseInt(Objects.requireNonNullElse(range.group(2), range.group(1)));
                        IntStream.rangeClosed(Integer.parseInt(range.group(1)), last)
                                .forEach(i -> states.put(words[0] + " " + i, words[2]));
                    }
                });
        return states;
    }

    static void cancel(String jobName) {
        run(List.of("scancel", "--name=" + jobName));
    }

    /** One word for sh, whatever it holds. */
    static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }

    private static String run(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        // A user's own filters would hide our jobs.
        builder.environment().keySet().removeIf(name -> name.startsWith("SQUEUE_") || name.startsWith("SCANCEL_"));
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            CompletableFuture.delayedExecutor(PATIENCE_S, TimeUnit.SECONDS).execute(process::destroyForcibly);
            String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new BadInputException(command.get(0) + " failed: " + text.strip());
            }
            return text;
        } catch (IOException e) {
            throw new BadInputException(
                    command.get(0) + " cannot be run; --slurm needs Slurm's commands on the PATH", e);
        }
    }
}
