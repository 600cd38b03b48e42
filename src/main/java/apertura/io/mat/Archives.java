package apertura.io.mat;

import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.files.MappedChannel;
import apertura.io.files.MappedFile;
import apertura.model.BadInputException;
import apertura.model.Progress;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Unpacks the one MAT file in an archive. No name from the archive is ever used as a path. */
final class Archives {
    private static final int MOST_LAYERS = 3;
    private static final int MOST_ENTRIES = 10_000;
    private static final Pattern PLAN =
            Pattern.compile("(?i)(?!.*(_store[/\\\\]|__MACOSX))(.*[/\\\\])?[^./\\\\][^/\\\\]*\\.mat(\\.(bz2|zip|gz))?");

    private final Path path;
    private final long storedBytes;
    private final Progress progress;
    private long unpackedBytes;

    private Archives(Path path, long storedBytes, Progress progress) {
        this.path = path;
        this.storedBytes = storedBytes;
        this.progress = progress;
    }

    /** A kind of archive, with the bytes that mark it. */
    private enum Kind {
        BZIP2(0, "BZh"),
        GZIP(0, "\u001f\u008b"),
        ZIP(0, "PK\3\4"),
        TAR(257, "ustar");

        private final int offset;
        private final String signature;

        Kind(int offset, String signature) {
            this.offset = offset;
            this.signature = signature;
        }

        static Optional<Kind> of(MappedFile file) {
            return Arrays.stream(values())
                    .filter(kind -> file.hasAt(kind.offset, kind.signature))
                    .findFirst();
        }
    }

    static boolean isArchive(MappedFile file) {
        return Kind.of(file).isPresent();
    }

    /** The file itself if it is no archive. */
    static MappedFile unpack(Path path, MappedFile stored, Progress progress) throws IOException {
        Archives archives = new Archives(path, stored.size(), progress);
        MappedFile file = stored;
        for (int layer = 1; isArchive(file); layer++) {
            Limits.count(layer, MOST_LAYERS, "archives within one another");
            file = archives.unpackLayer(file, Kind.of(file).orElseThrow());
        }
        return file;
    }

    private MappedFile unpackLayer(MappedFile file, Kind kind) throws IOException {
        Path temporary = Files.createTempFile("apertura-", ".tmp");
        try (FileChannel out = FileChannel.open(
                        temporary,
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
                MappedChannel packed = new MappedChannel(file)) {
            unpackedBytes = 0;
            InputStream in = new BufferedInputStream(Channels.newInputStream(packed), 1 << 16);
            Runnable report = () -> progress.report("Unpacking", (double) packed.position() / file.size());
            try {
                switch (kind) {
                    case BZIP2 -> copy(new BZip2CompressorInputStream(in, true), out, Long.MAX_VALUE, report);
                    case GZIP -> copy(new GZIPInputStream(in), out, Long.MAX_VALUE, report);
                    case ZIP -> copyPlan(new ZipArchiveInputStream(in, "UTF-8", true, true), out, report);
                    case TAR -> copyPlan(new TarArchiveInputStream(in), out, report);
                }
            } catch (IOException e) {
                throw Faults.damaged("the archive cannot be unpacked");
            }
            return new MappedFile(path, out);
        }
    }

    private void copyPlan(ArchiveInputStream<?> in, FileChannel out, Runnable report) throws IOException {
        int plans = 0;
        int entries = 0;
        for (ArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
            Limits.count(++entries, MOST_ENTRIES, "entries in one archive");
            boolean plan = !entry.isDirectory()
                    && entry.getName().length() < 4096
                    && PLAN.matcher(entry.getName()).matches();
            if (plan && ++plans > 1) {
                throw new BadInputException(
                        "the archive holds several MAT files; unpack it, then open the plan or the CORT folder");
            }
            long crc = copy(in, plan ? out : null, entry.getSize() < 0 ? Long.MAX_VALUE : entry.getSize(), report);
            if (entry instanceof ZipEntry zipped && zipped.getCrc() >= 0 && zipped.getCrc() != crc) {
                throw Faults.damaged("the archive's checksum is wrong");
            }
        }
        if (plans == 0) {
            throw new BadInputException("the archive holds no MAT file; unpack it, then open the case inside");
        }
    }

    /** Returns the CRC-32 of what was read. */
    private long copy(InputStream in, @Nullable FileChannel out, long declaredBytes, Runnable report)
            throws IOException {
        byte[] buffer = new byte[1 << 20];
        CRC32 crc = new CRC32();
        long before = unpackedBytes;
        for (int count; (count = in.readNBytes(buffer, 0, buffer.length)) > 0; ) {
            unpackedBytes += count;
            if (unpackedBytes - before > declaredBytes) {
                throw Faults.damaged("an entry inflates past its declared size");
            }
            if (unpackedBytes > Limits.unpackedBytes(storedBytes)) {
                throw Limits.inflatesTooFar(storedBytes);
            }
            crc.update(buffer, 0, count);
            if (out != null) {
                write(ByteBuffer.wrap(buffer, 0, count), out);
            }
            report.run();
        }
        return crc.getValue();
    }

    private static void write(ByteBuffer bytes, FileChannel out) {
        try {
            while (bytes.hasRemaining()) {
                out.write(bytes);
            }
        } catch (IOException e) {
            throw new BadInputException(
                    "the temporary folder has no room to unpack it; free some, or unpack it yourself", e);
        }
    }
}
