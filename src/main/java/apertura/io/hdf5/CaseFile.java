package apertura.io.hdf5;

import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.files.MappedFile;
import apertura.model.Case;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Apertura's own case file, as docs/case-format.md describes it. */
public final class CaseFile {
    static final String FORMAT = "apertura-case";
    static final int VERSION = 1;
    static final String MONITOR_UNITS = "MU";

    private CaseFile() {}

    /**
     * Holds one beam's matrix at a time. An uncompressed file is the faster to open, since it is read in place.
     *
     * @return the number of non-zeros written
     */
    public static long write(Case patientCase, Path path, boolean compress, Progress progress) {
        CaseWriter writer = new CaseWriter(patientCase, compress, progress);
        try {
            AtomicFile.write(path, temporary -> {
                writer.write(temporary);
                AtomicFile.checkReadable(path, () -> reopen(temporary));
            });
        } catch (OutOfMemoryError e) {
            throw Limits.outOfMemory().in(path);
        }
        return writer.nonZeros();
    }

    private static Case reopen(Path written) throws IOException {
        try (FileChannel channel = MappedFile.channel(written)) {
            return new CaseReader(written, channel).read(Progress.NONE);
        }
    }

    public static Case read(Path path, Progress progress) {
        return Faults.in(path, () -> {
            // The case keeps the channel, which the JDK closes once it is out of reach.
            FileChannel channel = MappedFile.channel(path);
            try {
                return new CaseReader(path, channel).read(progress);
            } catch (IOException | RuntimeException e) {
                channel.close();
                throw e;
            }
        });
    }
}
