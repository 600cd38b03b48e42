package apertura.planning.threads;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent tasks on a run's threads. Results keep the tasks' order, whatever the number of threads. */
public final class Workers implements AutoCloseable {
    private final int threads;
    private final ExecutorService pool;
    private final ThreadLocal<Boolean> busy = ThreadLocal.withInitial(() -> false);

    public Workers(int threads) {
        this.threads = threads;
        pool = Executors.newCachedThreadPool(task -> {
            Thread thread = new Thread(task, "apertura-worker");
            thread.setDaemon(true);
            return thread;
        });
    }

    public int threads() {
        return threads;
    }

    /** The caller works too. A task that maps again does so on its own thread. */
    public <R> List<R> map(int count, IntFunction<R> task) {
        if (busy.get() || threads == 1 || count < 2) {
            return IntStream.range(0, count).mapToObj(task).toList();
        }
        AtomicReferenceArray<R> results = new AtomicReferenceArray<>(count);
        AtomicInteger next = new AtomicInteger();
        Runnable drain = () -> {
            busy.set(true);
            try {
                for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                    results.set(i, task.apply(i));
                }
            } finally {
                next.set(count);
                busy.remove();
            }
        };
        List<Future<?>> others = new ArrayList<>();
        for (int t = 1; t < Math.min(threads, count); t++) {
            others.add(pool.submit(drain));
        }
        drain.run();
        others.forEach(Workers::await);
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    private static void await(Future<?> future) {
        try {
            future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
