package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.io.cases.CaseFiles;
import apertura.io.plan.Fingerprint;
import apertura.model.Case;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that other programs and earlier releases wrote. */
class StoredFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"ct", "ct-rle", "ct-jpeg", "ct-big-endian", "ct-deflated"})
    void otherProgramsEncodingsGiveTheSamePixels(String name) {
        Case slice = Exported.open(Path.of("src/test/resources/dicom", name + ".dcm"));
        assertArrayEquals(
                IntStream.range(0, 48).map(i -> 37 * (i / 3) - 300).toArray(),
                IntStream.range(0, 48).map(i -> slice.ct().hu()[i]).toArray());
        assertEquals(new Vec3(2, 3, 1), slice.ct().grid().spacingMm());
        assertEquals("Müller^Zoë", slice.patient().name());
    }

    /** Saved work holds this fingerprint, and would no longer open if the same files gave other voxels. */
    @Test
    void theSameFilesAlwaysGiveTheSameCase() {
        assertEquals("a4166730b8c2aae8", Fingerprint.of(Exported.open(Exported.whole(folder))));
        assertEquals("4f474b6740dc8084", Fingerprint.of(Exported.open(folder.resolve("rs"))));
        assertEquals(
                "a408ef70e69624f2", Fingerprint.of(Exported.open(folder.resolve("ct996"), folder.resolve("ct995"))));
    }

    @Test
    void aStoredCaseFileKeepsItsContoursAndItsPlan() {
        Case stored = CaseFiles.open(Path.of("src/test/resources/dicom/version-1.h5"), Progress.NONE);
        assertEquals(2 * (100 - 16) * 3 / 1000.0, stored.volumeCc(stored.structure("PTV")), 1e-9);
        assertEquals(1, stored.clinic().plans().get(0).beams().size());
        assertEquals(4, stored.clinic().plans().get(0).dose().at(0, 0, 3), 1e-6);
        assertEquals("Wide = PTV + 2 mm", stored.definitions().get(0).toString());
    }
}
