package apertura.cohort;

import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.goals.GoalFile;
import apertura.model.BadInputException;
import apertura.model.Progress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** Runs what a cohort lacks, and then writes its tables and its page. */
public final class Cohort {
    /** The run's own folder within the output, which also marks that as a cohort's. */
    static final String OWN = ".cohort";

    /** Hears of a run. Its {@code report} is called often, and may throw to stop the run. */
    public interface Listener extends Progress {
        /** A line for the record. */
        default void say(String text) {}
    }

    /**
     * How a run ended.
     *
     * @param failures each as "name: cause"
     * @param pending the cases that Slurm has yet to finish; while there are any, no tables are written
     */
    public record Summary(
            int cases, int reused, int pending, List<String> failures, long goalsMet, long goals, Path page) {
        @Override
        public String toString() {
            return pending > 0
                    ? pending + " of " + cases + " cases are with Slurm. Run the same command again to collect them."
                    : (cases - failures.size()) + " of " + cases + " cases done, " + failures.size() + " failed; "
                            + goalsMet + " of " + goals + " goals met."
                            + (reused == 0 ? "" : " Results kept from earlier runs: " + reused + ".") + " See " + page;
        }
    }

    private Cohort() {}

    /** A second run on the same output waits for the first. */
    public static Summary run(Study study, Runner runner, Listener listener) {
        Path folder = study.folder().toAbsolutePath().normalize();
        Path output = study.output().toAbsolutePath().normalize();
        List<Member> members = Member.in(folder, output);
        check(study, members, folder, output);
        Path own = Faults.in(output, () -> Files.createDirectories(output.resolve(OWN)));
        AtomicBoolean told = new AtomicBoolean();
        try (Lock lock = Lock.on(own, () -> {
            listener.report("Waiting for another run on this output", Double.NaN);
            if (!told.getAndSet(true)) {
                listener.say("Another run is using " + output + "; waiting for it.");
            }
        })) {
            Map<Member, String> stamps = new LinkedHashMap<>();
            Map<Member, Job> open = new LinkedHashMap<>();
            int reused = 0;
            for (Member member : members) {
                listener.report("Looking at the cases", (double) stamps.size() / members.size());
                reused += prepare(member, study, runner, stamps, open) ? 1 : 0;
            }
            if (!open.isEmpty()) {
                Tables.FILES.forEach(name -> Faults.in(output, () -> Files.deleteIfExists(output.resolve(name))));
                runner.run(new Tally(open, members.size(), listener), own);
            }
            if (!open.isEmpty()) {
                return new Summary(members.size(), reused, open.size(), List.of(), 0, 0, output);
            }
            Overview overview = Tables.write(stamps, output);
            Path page = output.resolve(Tables.PAGE);
            AtomicFile.write(
                    page,
                    new Page(String.valueOf(folder.getFileName()), overview)
                            .html()
                            .getBytes(StandardCharsets.UTF_8));
            return new Summary(
                    members.size(), reused, 0, overview.failures(), overview.goalsMet(), overview.goalCount(), page);
        }
    }

    private static void check(Study study, List<Member> members, Path folder, Path output) {
        boolean inCase = Faults.in(output, () -> Files.exists(output) && Files.isSameFile(folder, output));
        if (inCase
                || (output.startsWith(folder)
                        && !Files.exists(output.resolve(OWN))
                        && holdsFiles(folder.resolve(folder.relativize(output).getName(0))))) {
            throw new BadInputException(
                    output + ": the results need a folder of their own, apart from the cases' files");
        }
        if (study.protocol() == null && members.stream().noneMatch(member -> Files.exists(member.ownGoals()))) {
            throw new BadInputException(
                    folder + ": no case has goals; give --goals, or put NAME-goals.txt beside each case");
        }
        if (study.start() != null
                && (!Files.isDirectory(study.start().resolve(OWN))
                        || study.start().toAbsolutePath().normalize().equals(output))) {
            throw new BadInputException(study.start() + ": --start needs the output folder of another cohort run");
        }
        if (!study.overwrite() && !Files.exists(output.resolve(OWN))) {
            Stream.concat(
                            Tables.FILES.stream().map(output::resolve),
                            members.stream().map(Member::place).filter(Cohort::holdsFiles))
                    .filter(Files::exists)
                    .findFirst()
                    // Another run may have begun meanwhile.
                    .filter(path -> !Files.exists(output.resolve(OWN)))
                    .ifPresent(path -> {
                        throw new BadInputException(
                                path
                                        + ": no cohort run wrote it, and it could be lost; choose another output, or give --overwrite");
                    });
        }
    }

    private static boolean holdsFiles(Path folder) {
        return Files.isDirectory(folder)
                && Faults.in(folder, () -> Folders.list(folder)).stream().anyMatch(Files::isRegularFile);
    }

    /** Notes the case's stamp and, if it must be planned, its job. Returns whether an earlier result stands. */
    private static boolean prepare(
            Member member, Study study, Runner runner, Map<Member, String> stamps, Map<Member, Job> open) {
        Path place = Faults.in(member.place(), () -> Files.createDirectories(member.place()));
        byte[] goals;
        try {
            goals = goals(member, study);
        } catch (BadInputException e) {
            stamps.put(member, "");
            CaseResult.failed("", "", String.valueOf(e.getMessage())).write(place);
            return false;
        }
        Job job = Job.of(member, study, goals, runner.allowance, runner.limits());
        stamps.put(member, job.stamp());
        Optional<CaseResult> earlier = CaseResult.in(place, job.stamp());
        if (earlier.filter(result ->
                        result.succeeded() || (result.limits().equals(job.limits()) && !runner.allowance.retry()))
                .isPresent()) {
            return true;
        }
        if (earlier.isPresent()) {
            Faults.in(place, () -> Files.deleteIfExists(place.resolve(CaseResult.FILE)));
        }
        if (!Records.read(place.resolve(Job.FILE), Job.class).equals(Optional.of(job))
                || !Files.exists(place.resolve(Job.PROTOCOL))) {
            AtomicFile.write(place.resolve(Job.PROTOCOL), goals);
            Records.write(place.resolve(Job.FILE), job);
        }
        open.put(member, job);
        return false;
    }

    private static byte[] goals(Member member, Study study) {
        if (Files.exists(member.ownGoals())) {
            return GoalFile.checkedBytes(member.ownGoals());
        }
        return Optional.ofNullable(study.protocol())
                .orElseThrow(() -> new BadInputException("it has no goals; give --goals, or write "
                        + member.ownGoals().getFileName()));
    }
}
