package apertura.cohort;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Starts workers, here or on a cluster. */
public abstract class Runner {
    final Allowance allowance;

    Runner(Allowance allowance) {
        this.allowance = allowance;
    }

    /** On this machine's cores and memory. */
    public static Runner local(Allowance allowance, @Nullable Integer threads) {
        return new LocalRunner(allowance, threads);
    }

    /**
     * As job arrays.
     *
     * @param options for sbatch, each a whole argument such as --partition=short
     * @param waits until the jobs have ended
     */
    public static Runner slurm(Allowance allowance, @Nullable Integer threads, List<String> options, boolean waits) {
        Hangup.endsAtOnce();
        return new SlurmRunner(
                allowance, Objects.requireNonNullElse(threads, SlurmRunner.USUAL_THREADS), options, waits);
    }

    /** A text that changes with whatever could let a failed case succeed. */
    abstract String limits();

    /** Tells the tally of each of its open cases that ends. When the tally throws, it stops its own workers. */
    abstract void run(Tally tally, Path ownFolder);
}
