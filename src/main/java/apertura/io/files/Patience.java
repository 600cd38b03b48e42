package apertura.io.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Windows refuses to move, replace or delete a file while it is mapped, and Java ends a mapping only when it collects the
 * buffer. A virus scanner, too, holds a new file for a moment. So a refusal there is tried again for a while.
 */
final class Patience {
    private static final int ATTEMPTS = File.separatorChar == '\\' ? 12 : 1;
    private static final long PAUSE_MS = 150;

    /** A change to the file system. */
    @FunctionalInterface
    interface Change {
        void make() throws IOException;
    }

    private Patience() {}

    static void move(Path from, Path to) throws IOException {
        with(ATTEMPTS, () -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
    }

    static void delete(Path file) throws IOException {
        with(ATTEMPTS, () -> Files.deleteIfExists(file));
    }

    static void with(int attempts, Change change) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                change.make();
                return;
            } catch (FileSystemException e) {
                if (attempts == 1 || e instanceof NoSuchFileException) {
                    throw e;
                }
                if (attempt == attempts) {
                    throw new IOException("it is in use by this or another program, or may not be changed", e);
                }
                System.gc();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MS));
            }
        }
    }
}
