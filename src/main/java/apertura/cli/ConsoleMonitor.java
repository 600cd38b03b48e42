package apertura.cli;

import apertura.model.GoalResult;
import apertura.planning.run.Monitor;
import apertura.planning.run.Snapshot;
import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Shows a run on standard error, and turns Ctrl-C into a request to stop, so that the best plan is still written. */
final class ConsoleMonitor implements Monitor, AutoCloseable {
    private static final long LINE_MILLIS = 1000;
    private static final int GRACE_SECONDS = 20;

    private final PrintWriter err;
    private final ConsoleProgress progress;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::interrupted);
    private volatile boolean stopRequested;
    private volatile boolean delivered;

    ConsoleMonitor(PrintWriter err) {
        this.err = err;
        progress = new ConsoleProgress(err);
        Runtime.getRuntime().addShutdownHook(hook);
    }

    private void interrupted() {
        stopRequested = true;
        try {
            if (closed.await(GRACE_SECONDS, TimeUnit.SECONDS) && delivered) {
                Runtime.getRuntime().halt(0);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public synchronized void preparing(String task, double fraction) {
        progress.report(task, fraction);
    }

    @Override
    public synchronized void snapshot(Snapshot snapshot) {
        progress.close();
        if (snapshot.iteration() > 1) {
            err.println(snapshot.phase() + ": iteration " + snapshot.iteration() + ", "
                    + snapshot.plan().size()
                    + ", about "
                    + snapshot.estimates().stream().filter(GoalResult::met).count() + "/"
                    + snapshot.estimates().size() + " goals");
        }
    }

    @Override
    public long snapshotMillis() {
        return LINE_MILLIS;
    }

    @Override
    public boolean stopRequested() {
        return stopRequested;
    }

    /** The results are written and printed, so even an interrupted command has succeeded. */
    void delivered() {
        delivered = true;
    }

    @Override
    public void close() {
        progress.close();
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            stopRequested = true;
        }
    }
}
