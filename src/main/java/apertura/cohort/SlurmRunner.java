package apertura.cohort;

import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hands the cases to Slurm as job arrays. Each array is noted in the output before it is submitted, for later runs to find. */
final class SlurmRunner extends Runner {
    static final int USUAL_THREADS = 2;

    private static final long FIRST_POLL_MS = 500;
    private static final long LAST_POLL_MS = 15_000;
    private static final long STEP_MS = 100;
    /** How many polls in a row may fail, as while the controller restarts. */
    private static final int MOST_FAILURES = 10;
    /** How many polls a result may take to appear here after its job has completed on another node. */
    private static final int LATE_POLLS = 4;

    private final int threads;
    private final List<String> options;
    private final boolean waits;
    private final long heapMb;

    /**
     * A job array: task i plans case i.
     *
     * @param inputs each case's {@link Tally#inputs}; null until Slurm has accepted the array
     */
    record Batch(
            String jobName, List<String> cases, @Nullable List<String> inputs) {
        /** The same array, with only these tasks' names. */
        Batch keeping(IntPredicate task) {
            return new Batch(
                    jobName,
                    IntStream.range(0, cases.size())
                            .mapToObj(i -> task.test(i) ? cases.get(i) : "")
                            .toList(),
                    inputs);
        }
    }

    SlurmRunner(Allowance allowance, int threads, List<String> options, boolean waits) {
        super(allowance);
        this.threads = threads;
        this.options = options;
        this.waits = waits;
        heapMb = Objects.requireNonNullElse(allowance.heapMb(), Allowance.USUAL_HEAP_MB);
    }

    @Override
    String limits() {
        return heapMb + " MB, " + allowance.timeoutMinutes() + " min, " + options;
    }

    @Override
    void run(Tally tally, Path ownFolder) {
        List<Batch> own = new ArrayList<>();
        try {
            List<Batch> earlier = collect(tally, ownFolder);
            Set<String> taken =
                    earlier.stream().flatMap(batch -> batch.cases.stream()).collect(Collectors.toSet());
            submit(
                    tally.open().stream()
                            .filter(member -> !taken.contains(member.name()))
                            .toList(),
                    tally,
                    ownFolder,
                    own);
            if (waits) {
                await(Stream.concat(earlier.stream(), own.stream()).toList(), taken, tally);
                // What an earlier run's job left undone, or did with earlier inputs.
                int first = own.size();
                submit(tally.open(), tally, ownFolder, own);
                await(own.subList(first, own.size()), Set.of(), tally);
            }
            if (tally.open().isEmpty()) {
                Stream.concat(earlier.stream(), own.stream()).forEach(batch -> forget(batch, ownFolder));
            }
        } catch (CancellationException | BadInputException e) {
            // Ctrl-C also ends the command of Slurm that happens to be running.
            if (e instanceof CancellationException || isStopped(tally)) {
                own.forEach(batch -> Slurm.cancel(batch.jobName));
                own.forEach(batch -> forget(batch, ownFolder));
                throw new CancellationException("interrupted; this run's Slurm jobs are cancelled");
            }
            throw e;
        }
    }

    private static boolean isStopped(Tally tally) {
        try {
            Lock.pause(STEP_MS);
            tally.check();
            return false;
        } catch (CancellationException e) {
            return true;
        }
    }

    /**
     * Takes the results of earlier runs' jobs. A run that waits tries a case again whose job died. One that does not wait
     * reports it, and keeps its note until the tables are written, lest failing cases be submitted in turn for ever.
     *
     * @return the arrays, with the names of only those cases that wait, run or died
     */
    private List<Batch> collect(Tally tally, Path ownFolder) {
        List<Batch> noted = Faults.in(ownFolder, () -> Folders.list(ownFolder)).stream()
                .filter(file -> String.valueOf(file.getFileName()).matches("apertura-.*\\.json"))
                .flatMap(file -> Records.read(file, Batch.class).stream())
                .toList();
        Map<String, String> states = noted.isEmpty()
                ? Map.of()
                : Slurm.states(noted.stream().map(Batch::jobName).toList());
        Map<String, Member> open = byName(tally);
        List<Batch> kept = new ArrayList<>();
        List<Batch> dead = new ArrayList<>();
        for (Batch batch : noted) {
            BitSet going = new BitSet();
            BitSet died = new BitSet();
            for (int task = 0; task < batch.cases.size(); task++) {
                String state = states.getOrDefault(batch.jobName + " " + task, "");
                Member member = open.get(batch.cases.get(task));
                going.set(task, !Slurm.hasEnded(state));
                if (member == null || going.get(task)) {
                    continue;
                }
                boolean current = batch.inputs != null && batch.inputs.get(task).equals(tally.inputs(member));
                // A job may have ended since this run looked at its case.
                if (tally.hasResult(member) || (current && isLasting(state))) {
                    tally.ended(member, cause(state), true);
                    open.remove(member.name());
                } else {
                    died.set(task, current && !waits);
                }
            }
            if (going.isEmpty() && died.isEmpty()) {
                forget(batch, ownFolder);
            } else {
                kept.add(batch.keeping(task -> going.get(task) || died.get(task)));
                dead.add(batch.keeping(died::get));
                Records.write(ownFolder.resolve(batch.jobName + ".json"), kept.get(kept.size() - 1));
            }
        }
        await(dead, Set.of(), tally);
        return kept;
    }

    private static void forget(Batch batch, Path ownFolder) {
        Stream.of(".json", ".sh")
                .forEach(end ->
                        Faults.in(ownFolder, () -> Files.deleteIfExists(ownFolder.resolve(batch.jobName + end))));
    }

    private static Map<String, Member> byName(Tally tally) {
        return tally.open().stream().collect(Collectors.toMap(Member::name, member -> member));
    }

    private static boolean isLasting(String state) {
        return state.equals("TIMEOUT") || state.equals("OUT_OF_MEMORY");
    }

    private static String cause(String state) {
        return switch (state) {
            case "TIMEOUT" -> "Slurm ended it at its time limit; raise --time";
            case "OUT_OF_MEMORY" -> "Slurm ended it for its use of memory; raise --memory";
            case "" ->
                "its Slurm job ended without a result, and Slurm no longer says why; see " + Job.LOG
                        + ", or raise --time or --memory";
            default -> "its Slurm job ended as " + state + " without a result; see " + Job.LOG;
        };
    }

    private void submit(List<Member> members, Tally tally, Path ownFolder, List<Batch> own) {
        int largest = members.isEmpty() ? 1 : Slurm.largestArray();
        String before = "";
        for (int from = 0; from < members.size(); from += largest) {
            tally.check();
            List<Member> part = members.subList(from, Math.min(members.size(), from + largest));
            Batch batch = new Batch(
                    "apertura-" + UUID.randomUUID().toString().substring(0, 13),
                    part.stream().map(Member::name).toList(),
                    null);
            Path script = ownFolder.resolve(batch.jobName + ".sh");
            AtomicFile.write(
                    script, script(Worker.command(heapMb, threads, false), part).getBytes(StandardCharsets.UTF_8));
            Records.write(ownFolder.resolve(batch.jobName + ".json"), batch);
            own.add(batch);
            Integer jobs = allowance.jobs();
            List<String> all = new ArrayList<>(List.of(
                    "--job-name=" + batch.jobName,
                    "--array=0-" + (part.size() - 1) + (jobs == null ? "" : "%" + jobs),
                    "--ntasks=1",
                    "--cpus-per-task=" + threads,
                    "--chdir=" + ownFolder,
                    // The script opens its own log: in this option, a path's % would be a pattern.
                    "--output=/dev/null"));
            if (options.stream().noneMatch(option -> option.startsWith("--mem"))) {
                all.add("--mem=" + Math.round(heapMb / Allowance.HEAP_SHARE) + "M");
            }
            // The limit on jobs at once holds within an array, so arrays must take turns.
            if (jobs != null && !before.isEmpty()) {
                all.add("--dependency=afterany:" + before);
            }
            all.addAll(options);
            before = Slurm.submit(all, script);
            Records.write(
                    ownFolder.resolve(batch.jobName + ".json"),
                    new Batch(
                            batch.jobName,
                            batch.cases,
                            part.stream().map(tally::inputs).toList()));
            tally.say("Submitted " + Decimals.count(part.size(), "case") + " as Slurm job " + before + ".");
        }
    }

    static String script(List<String> command, List<Member> members) {
        StringBuilder text = new StringBuilder("#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n");
        for (int i = 0; i < members.size(); i++) {
            text.append(
                    "  " + i + ") place=" + Slurm.quoted(members.get(i).place().toString()) + " ;;\n");
        }
        // A job that does not inherit the locale must still spell its paths.
        return text + "esac\n[ \"$(locale charmap 2>/dev/null)\" != ANSI_X3.4-1968 ] || export LC_ALL=C.UTF-8\nexec "
                + command.stream().map(Slurm::quoted).collect(Collectors.joining(" ")) + " \"$place\" >\"$place/"
                + Job.LOG + "\" 2>&1\n";
    }

    /** Until none of these arrays' cases runs. Those that are {@code lenient} stay open if they end without a result. */
    private static void await(List<Batch> batches, Set<String> lenient, Tally tally) {
        Map<String, Member> open = byName(tally);
        Map<String, Member> tasks = new LinkedHashMap<>();
        for (Batch batch : batches) {
            for (int i = 0; i < batch.cases.size(); i++) {
                String task = batch.jobName + " " + i;
                Optional.ofNullable(open.remove(batch.cases.get(i))).ifPresent(member -> tasks.put(task, member));
            }
        }
        Map<String, Integer> late = new HashMap<>();
        for (long pollMs = FIRST_POLL_MS; !tasks.isEmpty(); pollMs = Math.min(LAST_POLL_MS, pollMs * 11 / 10)) {
            Map<String, String> states = poll(batches, pollMs, tally);
            tasks.entrySet().removeIf(task -> {
                String state = states.getOrDefault(task.getKey(), "");
                if (!Slurm.hasEnded(state)) {
                    return false;
                }
                boolean result = tally.hasResult(task.getValue());
                if (!result
                        && (state.isEmpty() || state.equals("COMPLETED"))
                        && late.merge(task.getKey(), 1, Integer::sum) < LATE_POLLS) {
                    return false;
                }
                if (result
                        || isLasting(state)
                        || !lenient.contains(task.getValue().name())) {
                    tally.ended(task.getValue(), cause(state), isLasting(state));
                }
                return true;
            });
        }
    }

    private static Map<String, String> poll(List<Batch> batches, long pollMs, Tally tally) {
        for (int failures = 1; ; failures++) {
            for (long ms = 0; ms < pollMs * failures; ms += STEP_MS) {
                tally.check();
                Lock.pause(STEP_MS);
            }
            try {
                return Slurm.states(batches.stream().map(Batch::jobName).toList());
            } catch (BadInputException e) {
                if (failures == MOST_FAILURES) {
                    throw e.in("the jobs go on, and a later run will collect them");
                }
            }
        }
    }
}
