package apertura.io.export;

import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.FileSet;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.Stage;
import apertura.model.BadInputException;
import apertura.model.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/**
 * Replaces a format's files in a folder all together, and leaves every other file there alone.
 *
 * @param beforeOperation hears of each change to the file system just before it is made
 */
record ExportFolder(Path folder, FileSet files, Runnable beforeOperation) {
    private static final int START_BYTES = 512;

    /** The files of an earlier export. Refuses a folder in which another file has one of the format's names. */
    List<Path> earlier() {
        try {
            Folders.mend(folder);
        } catch (IOException e) {
            throw unwritable("an earlier export was stopped and cannot be mended: " + Faults.reason(e));
        }
        if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
            AtomicFile.checkWritable(folder);
            return List.of();
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw unwritable(
                    Files.isDirectory(folder) ? "permission denied" : "this format needs a folder, not a file");
        }
        try {
            List<Path> earlier = new ArrayList<>();
            for (Path file : Folders.list(folder)) {
                String name = String.valueOf(file.getFileName());
                if (files.uses(name)) {
                    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) || !files.wrote(name, start(file))) {
                        throw unwritable("its " + name + " is not from an export, and is never replaced");
                    }
                    earlier.add(file);
                }
            }
            return earlier;
        } catch (IOException e) {
            throw unwritable(Faults.reason(e));
        }
    }

    private static byte[] start(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(START_BYTES);
        }
    }

    /** Makes the files. */
    @FunctionalInterface
    interface Content {
        void to(FileSet.Sink sink) throws IOException;
    }

    /** Returns the number of files written. */
    int write(ExportData exportData, Progress progress) {
        return write(sink -> files.write(exportData, sink), progress);
    }

    int write(Content content, Progress progress) {
        try {
            boolean exists = Files.isDirectory(folder);
            Path real = exists ? folder.toRealPath() : folder.toAbsolutePath();
            boolean whole = !exists || canBeSwapped(real);
            try (Stage stage = Stage.in(whole ? Objects.requireNonNull(real.getParent()) : real, beforeOperation)) {
                // Ctrl-C and SIGTERM run no finally block.
                Thread hook = new Thread(() -> closeAtExit(stage));
                Runtime.getRuntime().addShutdownHook(hook);
                try {
                    return write(content, progress, stage, whole ? name(real) : "");
                } finally {
                    stage.close();
                    Runtime.getRuntime().removeShutdownHook(hook);
                }
            }
        } catch (IOException e) {
            throw unwritable(Faults.reason(e));
        } catch (IllegalStateException e) {
            throw String.valueOf(e.getMessage()).startsWith("Shutdown") ? new CancellationException("stopped") : e;
        }
    }

    /** With a name, the stage lies beside the folder and makes a whole new one; without, it lies within. */
    private int write(Content content, Progress progress, Stage stage, String wholeName) throws IOException {
        Path made = stage.staged(wholeName);
        boolean swap = !wholeName.isEmpty() && Files.exists(folder);
        if (swap) {
            Files.copy(folder.toRealPath(), made, StandardCopyOption.COPY_ATTRIBUTES);
        }
        List<String> names = new ArrayList<>();
        content.to((name, bytes) -> {
            progress.report("Writing " + name, Double.NaN);
            stage.put(made.resolve(name), bytes);
            names.add(name);
        });
        Stage.syncFolder(made);
        if (wholeName.isEmpty()) {
            stage.replace(earlier().stream().map(ExportFolder::name).toList(), names);
        } else if (swap && !holdsOnlyAnExport()) {
            throw unwritable("its files changed during the export");
        } else {
            stage.replace(swap ? List.of(wholeName) : List.of(), List.of(wholeName));
        }
        return names.size();
    }

    /**
     * Swapping the folder takes two moves, so not even a kill leaves half an export in view. It must then be the user's
     * own, hold nothing else, and be neither a mount point nor the working directory.
     */
    private boolean canBeSwapped(Path real) throws IOException {
        Path parent = real.getParent();
        return parent != null
                && Files.isWritable(parent)
                && holdsOnlyAnExport()
                && Files.getFileAttributeView(real, PosixFileAttributeView.class) != null
                && Files.getOwner(real).getName().equals(System.getProperty("user.name"))
                && Files.getFileStore(real).equals(Files.getFileStore(parent))
                && !Files.isSameFile(real, Path.of("."));
    }

    private boolean holdsOnlyAnExport() throws IOException {
        int earlier = earlier().size();
        try (Stream<Path> all = Files.list(folder)) {
            return earlier > 0 && all.count() == earlier;
        }
    }

    private void closeAtExit(Stage stage) {
        try {
            stage.close();
        } catch (IOException e) {
            System.err.println(
                    "apertura: " + folder + ": the stopped export was not cleared away: " + Faults.reason(e));
        }
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private BadInputException unwritable(String reason) {
        return new BadInputException(folder + ": cannot be written: " + reason + "; choose another place or name");
    }
}
