package apertura.ui.viewmodel;

import apertura.io.workspace.Workspace;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Case;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Copies of unsaved work, one for each running window. A copy's name holds its process's id and start time, so one whose
 * process has gone was left by a crash.
 */
final class Recovery {
    private final Path folder;
    private final Path own;

    Recovery(Path userFolder) {
        folder = userFolder.resolve("recovery");
        own = folder.resolve(name(ProcessHandle.current()));
    }

    private static String name(ProcessHandle process) {
        return process.pid() + "-"
                + process.info().startInstant().map(Instant::getEpochSecond).orElse(0L) + "." + WorkspaceFile.EXTENSION;
    }

    void keep(Workspace work, Case patientCase) throws IOException {
        Files.createDirectories(folder);
        WorkspaceFile.write(work, patientCase, own);
    }

    void drop() throws IOException {
        Files.deleteIfExists(own);
    }

    /** The newest copy that no running window owns. */
    Optional<Path> orphan() {
        File[] copies = folder.toFile()
                .listFiles((parent, name) -> name.matches("[0-9]{1,18}-[0-9]+\\." + WorkspaceFile.EXTENSION));
        return Stream.ofNullable(copies)
                .flatMap(Stream::of)
                .filter(copy -> !isOwned(copy.getName()))
                .max(Comparator.comparingLong(File::lastModified))
                .map(File::toPath);
    }

    private static boolean isOwned(String name) {
        return ProcessHandle.of(Long.parseLong(name.substring(0, name.indexOf('-'))))
                .filter(process -> name(process).equals(name))
                .isPresent();
    }
}
