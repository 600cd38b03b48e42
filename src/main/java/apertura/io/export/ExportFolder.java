package apertura.io.export;

import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.FileSet;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.model.BadInputException;
import apertura.model.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Replaces a format's files in a folder all together, and leaves every other file there alone. */
record ExportFolder(Path folder, FileSet files) {
    private static final int START_BYTES = 512;

    /** The files of an earlier export. Refuses a folder in which another file has one of the format's names. */
    List<Path> earlier() {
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

    /** Returns the number of files written. */
    int write(ExportData exportData, Progress progress) {
        boolean exists = Files.isDirectory(folder);
        String hidden = ".apertura-" + Long.toHexString(new Random().nextLong()) + ".tmp";
        Path stage = exists ? folder.resolve(hidden) : folder.toAbsolutePath().resolveSibling(hidden);
        List<Path> staged = new ArrayList<>();
        try {
            // Covers Ctrl-C, which runs no finally block.
            Files.createDirectory(stage).toFile().deleteOnExit();
            try {
                files.write(exportData, (name, content) -> {
                    progress.report("Writing " + name, Double.NaN);
                    Path file = stage.resolve(name);
                    file.toFile().deleteOnExit();
                    staged.add(file);
                    Files.write(file, content);
                });
                if (exists) {
                    swap(stage, staged);
                } else {
                    Files.move(stage, folder);
                }
            } finally {
                for (Path file : staged) {
                    Files.deleteIfExists(file);
                }
                Files.deleteIfExists(stage);
            }
        } catch (IOException e) {
            throw unwritable(Faults.reason(e));
        }
        return staged.size();
    }

    /** Moves the earlier files aside and the new ones in, and undoes every move if one fails. */
    private void swap(Path stage, List<Path> staged) throws IOException {
        record Move(Path from, Path to) {}
        List<Move> aside = earlier().stream()
                .map(file -> new Move(file, stage.resolve("earlier-" + file.getFileName())))
                .toList();
        List<Move> moves = new ArrayList<>(aside);
        staged.forEach(file -> moves.add(new Move(file, folder.resolve(file.getFileName()))));
        int done = 0;
        try {
            for (; done < moves.size(); done++) {
                Files.move(moves.get(done).from(), moves.get(done).to());
            }
        } catch (IOException e) {
            while (--done >= 0) {
                Files.move(moves.get(done).to(), moves.get(done).from());
            }
            throw e;
        }
        for (Move move : aside) {
            Files.delete(move.to());
        }
    }

    private BadInputException unwritable(String reason) {
        return new BadInputException(folder + ": cannot be written: " + reason + "; choose another place or name");
    }
}
