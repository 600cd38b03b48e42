package apertura.cli;

import apertura.model.Progress;
import java.io.PrintWriter;
import java.util.function.LongSupplier;

/**
 * Shows long work on standard error, and stays quiet for work that ends within a second. A terminal gets one line that
 * is rewritten; a log gets a line every few seconds.
 */
final class ConsoleProgress implements Progress, AutoCloseable {
    private static final long QUIET_MS = 1000;
    private static final long TERMINAL_INTERVAL_MS = 100;
    private static final long LOG_INTERVAL_MS = 2000;

    private final PrintWriter err;
    private final boolean terminal;
    private final LongSupplier clockMs;
    private long dueMs;
    private int shownLength;

    // From Java 22 to 24 a console exists even for a log, which then only gets some carriage returns.
    @SuppressWarnings("SystemConsoleNull")
    ConsoleProgress(PrintWriter err) {
        this(
                err,
                System.console() != null && !"dumb".equals(System.getenv("TERM")),
                () -> System.nanoTime() / 1_000_000);
    }

    ConsoleProgress(PrintWriter err, boolean terminal, LongSupplier clockMs) {
        this.err = err;
        this.terminal = terminal;
        this.clockMs = clockMs;
        dueMs = clockMs.getAsLong() + QUIET_MS;
    }

    @Override
    public synchronized void report(String task, double fraction) {
        long now = clockMs.getAsLong();
        if (fraction >= 1) {
            close();
        } else if (now >= dueMs) {
            dueMs = now + (terminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS);
            show(task + (Double.isNaN(fraction) ? "..." : ": " + (int) (100 * fraction) + "%"));
        }
    }

    private void show(String line) {
        if (terminal) {
            err.print("\r" + line + " ".repeat(Math.max(0, shownLength - line.length())));
            shownLength = line.length();
        } else {
            err.println(line);
        }
        err.flush();
    }

    /** Clears the terminal's line, so that what follows starts on a clean one. Reports may still follow. */
    @Override
    public synchronized void close() {
        if (shownLength > 0) {
            err.print("\r" + " ".repeat(shownLength) + "\r");
            err.flush();
            shownLength = 0;
        }
    }
}
