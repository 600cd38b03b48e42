package apertura.cohort;

import apertura.io.files.Faults;
import apertura.model.Decimals;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps as many workers going on this machine as its cores and memory allow. */
final class LocalRunner extends Runner {
    private static final long POLL_MS = 25;
    /** A worker ends itself at the limit. One that cannot even do that is killed this much later. */
    private static final double GRACE_S = 15;

    private final @Nullable Integer threads;
    private final int mostJobs;
    private final long heapMb;

    private record Running(Member member, Process process, long startNs) {}

    LocalRunner(Allowance allowance, @Nullable Integer threads) {
        super(allowance);
        this.threads = threads;
        long totalMb = ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
                        .getTotalMemorySize()
                >> 20;
        long allHeapsMb = (long) (Allowance.HEAP_SHARE * totalMb);
        long wantedMb = Objects.requireNonNullElse(allowance.heapMb(), Allowance.USUAL_HEAP_MB);
        int byCores = Runtime.getRuntime().availableProcessors() / Objects.requireNonNullElse(threads, 1);
        mostJobs = Objects.requireNonNullElse(
                allowance.jobs(), (int) Math.max(1, Math.min(byCores, allHeapsMb / wantedMb)));
        heapMb = Objects.requireNonNullElse(allowance.heapMb(), Math.max(256, allHeapsMb / mostJobs));
    }

    @Override
    String limits() {
        return heapMb + " MB, " + allowance.timeoutMinutes() + " min";
    }

    @Override
    void run(Tally tally, Path ownFolder) {
        Deque<Member> waiting = new ArrayDeque<>(tally.open());
        int jobs = Math.min(mostJobs, waiting.size());
        int each = Objects.requireNonNullElse(
                threads, Math.max(1, Runtime.getRuntime().availableProcessors() / jobs));
        tally.say("Planning " + Decimals.count(waiting.size(), "case") + ", " + jobs + " at a time, each with "
                + Decimals.count(each, "thread") + " and up to " + heapMb + " MB.");
        List<String> command = Worker.command(heapMb, each, true);
        List<Running> running = new ArrayList<>();
        try {
            while (!waiting.isEmpty() || !running.isEmpty()) {
                tally.check();
                while (running.size() < jobs && !waiting.isEmpty()) {
                    running.add(start(waiting.remove(), command));
                }
                Lock.pause(POLL_MS);
                running.removeIf(worker -> hasEnded(worker, tally));
            }
        } finally {
            running.forEach(worker -> worker.process.destroyForcibly().onExit().join());
        }
    }

    private static Running start(Member member, List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(member.place().resolve(Job.LOG).toFile());
        builder.environment().put(Worker.PLACE, member.place().toString());
        return new Running(member, Faults.in(command.get(0), builder::start), System.nanoTime());
    }

    private boolean hasEnded(Running worker, Tally tally) {
        if (!worker.process.isAlive()) {
            tally.ended(
                    worker.member,
                    "its process ended with status " + worker.process.exitValue()
                            + ", as when the system is short of memory; see " + Job.LOG,
                    false);
            return true;
        }
        if ((System.nanoTime() - worker.startNs) / 1e9 > 60 * allowance.timeoutMinutes() + GRACE_S) {
            worker.process.destroyForcibly().onExit().join();
            tally.ended(worker.member, Worker.overdue(allowance.timeoutMinutes()), true);
            return true;
        }
        return false;
    }
}
