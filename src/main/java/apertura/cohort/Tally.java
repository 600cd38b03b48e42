package apertura.cohort;

import apertura.model.Decimals;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CancellationException;

/** The cases that a run has yet to see the end of. It is used on one thread. */
final class Tally {
    private final Map<Member, Job> open;
    private final int all;
    private final int atStart;
    private final Cohort.Listener listener;
    private final long startNs = System.nanoTime();
    private double secondsEach = Double.NaN;
    private double lastEndS;

    Tally(Map<Member, Job> open, int all, Cohort.Listener listener) {
        this.open = open;
        this.all = all;
        this.listener = listener;
        atStart = open.size();
    }

    List<Member> open() {
        return List.copyOf(open.keySet());
    }

    private Job job(Member member) {
        return Objects.requireNonNull(open.get(member));
    }

    /** A text that changes with whatever could change how the case ends. */
    String inputs(Member member) {
        return UUID.nameUUIDFromBytes((job(member).stamp() + job(member).limits()).getBytes(StandardCharsets.UTF_8))
                .toString();
    }

    boolean hasResult(Member member) {
        return CaseResult.in(member.place(), job(member).stamp()).isPresent();
    }

    void say(String text) {
        listener.say(text);
    }

    /** Throws {@link CancellationException} once the run is to stop. */
    void check() {
        listener.report("Planning the cohort: " + state(), (double) (all - open.size()) / all);
    }

    private double elapsedS() {
        return (System.nanoTime() - startNs) / 1e9;
    }

    private String state() {
        double leftS = Math.max(1, secondsEach * open.size() - (elapsedS() - lastEndS));
        return (all - open.size()) + " of " + all + " cases"
                + (open.isEmpty() || Double.isNaN(leftS) ? "" : ", about " + duration(leftS) + " left");
    }

    private static String duration(double seconds) {
        return seconds < 100
                ? Decimals.fixed(seconds, 0) + " s"
                : seconds < 6000 ? Decimals.fixed(seconds / 60, 0) + " min" : Decimals.fixed(seconds / 3600, 1) + " h";
    }

    /**
     * Its worker has ended. If that left no result, this is recorded as the cause.
     *
     * @param lasting it would fail again under the same limits
     */
    void ended(Member member, String cause, boolean lasting) {
        // A worker that Ctrl-C has reached has not failed.
        check();
        Job job = job(member);
        CaseResult result = CaseResult.in(member.place(), job.stamp()).orElseGet(() -> {
            CaseResult failed = CaseResult.failed(job.stamp(), lasting ? job.limits() : "", cause);
            failed.write(member.place());
            return failed;
        });
        open.remove(member);
        lastEndS = elapsedS();
        secondsEach = lastEndS / (atStart - open.size());
        Judged plan = result.plan();
        say(member.name()
                + (plan == null
                        ? " FAILED: " + result.failure()
                        : ": " + plan.metCount() + "/" + plan.goals().size() + " goals in "
                                + duration(result.seconds()))
                + " (" + state() + ")");
    }
}
