package apertura.io.files;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilesTest {
    @TempDir
    Path temp;

    private void assumePosix() {
        assumeTrue(Files.getFileAttributeView(temp, PosixFileAttributeView.class) != null, "needs POSIX files");
    }

    @Test
    void aNewFileHasNormalPermissionsAndAReplacedOneKeepsItsOwn() throws IOException {
        assumePosix();
        Path path = temp.resolve("a");
        AtomicFile.write(path, new byte[1]);
        assertEquals(
                Files.getPosixFilePermissions(Files.createFile(temp.resolve("b"))),
                Files.getPosixFilePermissions(path));
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
        AtomicFile.write(Files.createSymbolicLink(temp.resolve("link"), path), new byte[2]);
        assertEquals(2, Files.size(path));
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(path)));
    }

    @Test
    void aFailureSaysWhyAndLeavesNothing() {
        assertRefused(() -> AtomicFile.write(temp.resolve("no/a"), new byte[1]), "does not exist");
        assertRefused(() -> AtomicFile.write(temp, new byte[1]), "is a folder");
        assertRefused(
                () -> AtomicFile.write(temp.resolve("a"), file -> {
                    throw new IOException("No space left on device");
                }),
                "No space left");
        assertEquals(0, temp.toFile().list().length);
    }

    @Test
    void aFileRewrittenInPlaceIsNoticedAndAReplacedOneStillReads() throws IOException {
        assumePosix();
        Path path = Files.writeString(temp.resolve("a"), "first");
        MappedFile file = MappedFile.open(path);
        AtomicFile.write(path, new byte[9]);
        file.checkUnchanged();
        assertTrue(file.hasAt(0, "first"));
        MappedFile second = MappedFile.open(path);
        Files.writeString(path, "third");
        assertRefused(second::checkUnchanged, "has changed");
    }

    @Test
    void aLinkDoesNotLeadOutOfTheFolder() throws IOException {
        assumePosix();
        Path folder = Files.createDirectory(temp.resolve("case"));
        Files.createSymbolicLink(folder.resolve("data"), Files.createFile(temp.resolve("outside")));
        assertRefused(() -> Folders.inside(folder, "data"), "leads out");
    }

    @Test
    void tooLittleHeapSaysHowMuchIsNeeded() {
        assertRefused(() -> Limits.reserve(1L << 40, "it"), "needs about 1048624 MB", "-Xmx");
    }
}
