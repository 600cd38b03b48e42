package apertura.io.hdf5;

import apertura.dose.BeamSet;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;

/** Writes a case with the matrices that the dose engine computes for it. */
public final class BeamSetFile {
    private static final int BYTES_AN_ENTRY = Integer.BYTES + Float.BYTES;
    private static final String LESS = "; ask for fewer angles or wider beamlets";

    private BeamSetFile() {}

    /** Refuses, before any matrix is computed, what would not fit in memory or on the disk. Returns the non-zeros. */
    public static long write(BeamSet beams, Path path, Progress progress) {
        AtomicFile.checkWritable(path);
        checkRoom(
                beams,
                path,
                Faults.in(
                        path,
                        () -> Files.getFileStore(path.toAbsolutePath().getParent())
                                .getUsableSpace()));
        return CaseFile.write(beams.patientCase(), path, false, progress);
    }

    static void checkRoom(BeamSet beams, Path path, long freeBytes) {
        long largest = Collections.max(beams.entries()) * BYTES_AN_ENTRY;
        long all = beams.entries().stream()
                .mapToLong(entries -> entries * BYTES_AN_ENTRY)
                .sum();
        if (all > freeBytes) {
            throw new BadInputException(path + ": the matrices need " + (all >> 20) + " MB, but the disk has "
                    + (freeBytes >> 20) + " MB free" + LESS);
        }
        if (largest > Integer.MAX_VALUE) {
            throw new BadInputException(
                    "one beam's matrix would have " + (largest >> 20) + " MB, and 2047 MB is the most" + LESS);
        }
        // The matrix, and the copies of its parts on their way to the file.
        Limits.reserve(2 * largest, "one beam's matrix of " + (largest >> 20) + " MB");
    }
}
