package apertura.cohort;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/** The sole right to a folder. The system takes it from a process that dies, however it dies. */
final class Lock implements AutoCloseable {
    private static final long POLL_MS = 200;

    /** Closing any channel to a file would give up this process's lock on it, so its own threads must not open another. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private Lock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Runs {@code waiting} again and again while another has it. That may throw, to give up. */
    static Lock on(Path folder, Runnable waiting) {
        Path file = Faults.in(folder, () -> folder.toRealPath().resolve(".lock"));
        while (true) {
            Optional<Lock> lock = HELD.add(file) ? attempt(file) : Optional.empty();
            if (lock.isPresent()) {
                return lock.get();
            }
            waiting.run();
            pause(POLL_MS);
        }
    }

    private static Optional<Lock> attempt(Path file) {
        try {
            Lock lock = new Lock(file, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            if (lock.take()) {
                return Optional.of(lock);
            }
            lock.close();
            return Optional.empty();
        } catch (IOException e) {
            HELD.remove(file);
            throw new BadInputException(file + ": cannot be written: " + Faults.reason(e), e);
        }
    }

    private boolean take() {
        try {
            return channel.tryLock() != null;
        } catch (IOException noLocksHere) {
            // As on some cluster file systems. Every file is replaced whole, so the worst outcome is work done twice.
            return true;
        }
    }

    static void pause(long milliseconds) {
        try {
            Thread.sleep(milliseconds);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(file);
        }
    }
}
