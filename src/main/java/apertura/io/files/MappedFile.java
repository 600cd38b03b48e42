package apertura.io.files;

import apertura.model.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A file of any size, mapped once. It holds no channel, so an interrupted thread cannot close it, and a file that is
 * later moved over its name cannot mix in.
 */
public final class MappedFile {
    /** Windows start this far apart and are twice as long, so any range up to this length lies within one. */
    private static final long STRIDE = 1L << 30;

    private final Path path;
    private final BasicFileAttributes opened;
    private final long size;
    private final List<ByteBuffer> windows = new ArrayList<>();

    /** Maps an open channel whose bytes came from the path, as when it was unpacked. */
    public MappedFile(Path path, FileChannel channel) throws IOException {
        this.path = path;
        opened = Files.readAttributes(path, BasicFileAttributes.class);
        size = channel.size();
        for (long start = 0; start <= size; start += STRIDE) {
            windows.add(channel.map(FileChannel.MapMode.READ_ONLY, start, Math.min(size - start, Integer.MAX_VALUE)));
        }
    }

    public static MappedFile open(Path path) throws IOException {
        try (FileChannel channel = channel(path)) {
            return new MappedFile(path, channel);
        }
    }

    /** Opens for reading, but not a pipe or a device, which might never answer. */
    public static FileChannel channel(Path path) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new BadInputException("it is not an ordinary file");
        }
        return FileChannel.open(path);
    }

    public long size() {
        return size;
    }

    /** A little-endian view of a range. */
    public ByteBuffer slice(long start, long length) {
        if (start < 0 || length < 0 || length > size - start) {
            throw Faults.damaged("it has " + size + " bytes, but its contents reach further");
        }
        ByteBuffer window = windows.get((int) (start / STRIDE));
        int offset = (int) (start % STRIDE);
        if (length <= window.limit() - offset) {
            return window.slice(offset, (int) length).order(ByteOrder.LITTLE_ENDIAN);
        }
        int bytes = Limits.count(length, Integer.MAX_VALUE - 8, "bytes in one array");
        Limits.reserve(bytes, "one of its arrays");
        return ByteBuffer.allocate(bytes)
                .put(slice(start, bytes / 2))
                .put(slice(start + bytes / 2, bytes - bytes / 2))
                .flip()
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Whether these characters, each below 256, stand at the offset. */
    public boolean hasAt(long offset, String signature) {
        byte[] bytes = signature.getBytes(StandardCharsets.ISO_8859_1);
        return offset + bytes.length <= size && slice(offset, bytes.length).equals(ByteBuffer.wrap(bytes));
    }

    /** Refuses a file that was rewritten in place. One that was replaced or deleted still reads as it was. */
    public void checkUnchanged() throws IOException {
        if (!Files.exists(path)) {
            return;
        }
        BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
        if (Objects.equals(now.fileKey(), opened.fileKey())
                && (now.size() != opened.size() || !now.lastModifiedTime().equals(opened.lastModifiedTime()))) {
            throw new BadInputException("the file has changed since the case was opened; open the case again");
        }
    }
}
