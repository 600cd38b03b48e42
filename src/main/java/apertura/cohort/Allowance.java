package apertura.cohort;

import apertura.model.BadInputException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the cases may use. A null leaves the choice to the run.
 *
 * @param jobs how many cases run at once
 * @param heapMb of each case
 * @param retry cases that failed are tried again, though nothing has changed
 */
public record Allowance(@Nullable Integer jobs, @Nullable Long heapMb, double timeoutMinutes, boolean retry) {
    public static final Allowance USUAL = new Allowance(null, null, 60, false);

    /** Enough for a patient who is planned from a CT. */
    static final long USUAL_HEAP_MB = 4096;

    /** The share of a process's memory that its heap may take. */
    static final double HEAP_SHARE = 0.8;

    public Allowance {
        if ((jobs != null && jobs < 1) || !(timeoutMinutes > 0 && timeoutMinutes < 1e6)) {
            throw new BadInputException("the number of jobs and the time limit must be more than 0");
        }
    }

    /** The heap within a size as Slurm writes it: megabytes, or a number with K, M, G or T. */
    public static long heapMb(String memory) {
        Matcher size = Pattern.compile("(?i)(\\d{1,9})([kmgt]?)b?").matcher(memory.strip());
        double mb = size.matches()
                ? Long.parseLong(size.group(1))
                        * Math.pow(
                                1024,
                                size.group(2).isEmpty()
                                        ? 0
                                        : "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT)) - 1)
                : 0;
        if (mb < 20) {
            throw new BadInputException("\"" + memory + "\" is not a memory size of 20M or more, such as 6G");
        }
        return (long) (HEAP_SHARE * mb);
    }
}
