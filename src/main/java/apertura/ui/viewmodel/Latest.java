package apertura.ui.viewmodel;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.application.Platform;

/**
 * Background work of which only the newest request matters. One job runs at a time, and a job that has not started
 * gives way to a newer one. A failure goes to the JavaFX thread's handler of uncaught exceptions.
 */
public final class Latest {
    private static final long LONGEST_REST_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final ThreadPoolExecutor thread;
    private final double restRatio;

    public Latest(String name) {
        this(name, 0);
    }

    /** After each job the thread rests for this multiple of the job's time, which leaves the cores to the planner. */
    Latest(String name, double restRatio) {
        this.restRatio = restRatio;
        thread = new ThreadPoolExecutor(
                0,
                1,
                5,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(1),
                job -> {
                    Thread worker = new Thread(job, name);
                    worker.setDaemon(true);
                    return worker;
                },
                new ThreadPoolExecutor.DiscardOldestPolicy());
    }

    public void run(Runnable job) {
        thread.execute(() -> {
            long start = System.nanoTime();
            try {
                job.run();
            } catch (RuntimeException | OutOfMemoryError e) {
                Platform.runLater(() -> {
                    throw e;
                });
            }
            LockSupport.parkNanos(Math.min(LONGEST_REST_NANOS, (long) (restRatio * (System.nanoTime() - start))));
        });
    }

    /** The result is handed over on the JavaFX thread. */
    public <T> void run(Supplier<T> job, Consumer<T> done) {
        run(() -> {
            T result = job.get();
            Platform.runLater(() -> done.accept(result));
        });
    }
}
