package apertura.io.files;

import apertura.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.concurrent.Callable;

/** Writes beside the target, syncs and then moves, so a failure never costs an earlier file. */
public final class AtomicFile {
    private static final String STAGED = "file";

    private AtomicFile() {}

    /** Fills a file that exists and is empty. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Path temporary) throws IOException;
    }

    public static void write(Path target, byte[] bytes) {
        write(target, temporary -> Files.write(temporary, bytes));
    }

    public static void write(Path target, Content content) {
        checkWritable(target);
        try {
            Path real = Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
            Path folder = Objects.requireNonNull(real.getParent());
            try (Stage stage = Stage.in(folder, () -> {})) {
                // Covers Ctrl-C, which runs no finally block.
                stage.deleteOnExit(STAGED);
                Path temporary = Files.createFile(stage.staged(STAGED));
                keepPermissions(real, temporary);
                content.writeTo(temporary);
                Stage.sync(temporary);
                Patience.move(temporary, real);
                Stage.syncFolder(folder);
            }
        } catch (IOException e) {
            throw unwritable(target, Faults.reason(e));
        } catch (UncheckedIOException e) {
            throw unwritable(target, Faults.reason(Objects.requireNonNull(e.getCause())));
        }
    }

    /** Reads what has just been written for the target, and refuses it if that fails: no file is kept that would not open. */
    public static void checkReadable(Path target, Callable<?> reading) {
        try {
            reading.call();
        } catch (Exception e) {
            throw new BadInputException(target + ": not written, since it would not open again: " + e.getMessage(), e);
        }
    }

    /** Refuses a target that {@link #write} would refuse, so that long work need not be done first. */
    public static void checkWritable(Path target) {
        Path folder = target.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(target)) {
            throw unwritable(target, "it is a folder");
        }
        if (!Files.isDirectory(folder)) {
            throw unwritable(target, "the folder " + folder + " does not exist");
        }
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw unwritable(target, "it is not an ordinary file");
        }
        if (!Files.isWritable(folder) || (Files.exists(target) && !Files.isWritable(target))) {
            throw unwritable(target, "permission denied");
        }
    }

    /** Refuses a target that is one of the inputs, under any name. */
    public static void checkDistinct(Path target, Path... inputs) {
        for (Path input : inputs) {
            try {
                if (Files.exists(target) && Files.exists(input) && Files.isSameFile(target, input)) {
                    throw unwritable(target, "it is also an input, which would be lost");
                }
            } catch (IOException e) {
                throw unwritable(target, Faults.reason(e));
            }
        }
    }

    /** Refuses two outputs of one name. */
    public static void checkApart(Path target, Path other) {
        if (target.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize())) {
            throw unwritable(target, "another output has the same name");
        }
    }

    private static void keepPermissions(Path earlier, Path temporary) throws IOException {
        if (Files.exists(earlier) && Files.getFileAttributeView(earlier, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(earlier));
        }
    }

    private static BadInputException unwritable(Path target, String reason) {
        return new BadInputException(target + ": cannot be written: " + reason + "; choose another place or name");
    }
}
