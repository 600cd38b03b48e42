package apertura.io.hdf5;

import apertura.io.files.Faults;
import apertura.io.files.Inflation;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** Copies a flat range out of a chunked dataset. Unlike jHDF it bounds inflation and honours the fill value. */
final class Chunks {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final int LZF = 32000;
    private static final int CHECKSUM_BYTES = 4;
    private static final int MOST_CHUNKS = 10_000_000;

    private final ChunkedDataset dataset;
    private final ObjectHeader header;
    private final List<Integer> filters;
    private final int[] shape;
    private final int[] chunkShape;
    private final int width;
    private final int chunkBytes;

    Chunks(ChunkedDataset dataset, HdfFile hdf) {
        this.dataset = dataset;
        header = ObjectHeader.readObjectHeader(hdf.getHdfBackingStorage(), dataset.getAddress());
        filters = header.getMessagesOfType(FilterPipelineMessage.class).stream()
                .flatMap(pipeline -> pipeline.getFilters().stream())
                .map(FilterPipelineMessage.FilterInfo::getId)
                .toList();
        shape = dataset.getDimensions();
        chunkShape = dataset.getChunkDimensions();
        width = dataset.getDataType().getSize();
        double bytes = width;
        double chunks = 1;
        for (int d = 0; d < shape.length; d++) {
            if (chunkShape[d] < 1) {
                throw Faults.damaged("a chunk has no size");
            }
            bytes *= chunkShape[d];
            chunks *= Math.ceil((double) shape[d] / chunkShape[d]);
        }
        Limits.count(chunks, MOST_CHUNKS, "chunks in one dataset");
        chunkBytes = Limits.count(bytes, Integer.MAX_VALUE - 16, "bytes in one chunk");
        Limits.reserve(2L * chunkBytes, "one of its chunks");
    }

    void copy(long from, byte[] target) {
        long to = from + target.length / width;
        int[] corner = new int[shape.length];
        int[] extent = new int[shape.length];
        int[] last = new int[shape.length];
        do {
            for (int d = 0; d < shape.length; d++) {
                extent[d] = Math.min(chunkShape[d], shape[d] - corner[d]);
                last[d] = extent[d] - 1;
            }
            if (flat(shape, corner, new int[shape.length]) < to && flat(shape, corner, last) >= from) {
                copyRuns(corner, extent, from, target);
            }
        } while (advance(corner, chunkShape, shape));
    }

    private void copyRuns(int[] corner, int[] extent, long from, byte[] target) {
        byte[] chunk = chunk(corner);
        int[] zero = new int[shape.length];
        int[] at = new int[shape.length];
        int[] step = new int[shape.length];
        Arrays.fill(step, 1);
        int run = extent[shape.length - 1];
        step[shape.length - 1] = run;
        do {
            long first = flat(shape, corner, at);
            long begin = Math.max(first, from);
            long end = Math.min(first + run, from + target.length / width);
            if (begin < end) {
                int offset = (int) (flat(chunkShape, zero, at) + begin - first);
                System.arraycopy(
                        chunk, offset * width, target, (int) (begin - from) * width, (int) (end - begin) * width);
            }
        } while (advance(at, step, extent));
    }

    private static long flat(int[] sizes, int[] corner, int[] offset) {
        long index = 0;
        for (int d = 0; d < sizes.length; d++) {
            index = index * sizes[d] + corner[d] + offset[d];
        }
        return index;
    }

    private static boolean advance(int[] at, int[] step, int[] limit) {
        for (int d = at.length - 1; d >= 0; d--) {
            if (step[d] < limit[d] - at[d]) {
                at[d] += step[d];
                return true;
            }
            at[d] = 0;
        }
        return false;
    }

    private byte[] chunk(int[] corner) {
        ByteBuffer raw;
        try {
            raw = dataset.getRawChunkBuffer(corner);
        } catch (HdfException e) {
            if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
                return unwritten();
            }
            throw e;
        }
        byte[] bytes = new byte[raw.remaining()];
        raw.get(bytes);

        for (int f = filters.size() - 1; f >= 0; f--) {
            bytes = decode(filters.get(f), bytes);
        }
        if (bytes.length != chunkBytes) {
            throw Faults.damaged("a chunk does not have its declared size");
        }
        return bytes;
    }

    private byte[] decode(int filter, byte[] bytes) {
        return switch (filter) {
            case DEFLATE -> {
                ByteBuffer plain = Inflation.whole(ByteBuffer.wrap(bytes), chunkBytes + CHECKSUM_BYTES);
                yield Arrays.copyOf(plain.array(), plain.limit());
            }
            case SHUFFLE -> unshuffle(bytes);
            case FLETCHER -> checked(bytes);
            case LZF -> bytes.length == chunkBytes ? bytes : lzf(bytes);
            default ->
                throw new BadInputException("it is compressed with HDF5 filter " + filter
                        + ", which is not read; save it with gzip or without compression");
        };
    }

    /** A chunk that LZF cannot shrink is stored as it is, which its size shows. */
    private byte[] lzf(byte[] bytes) {
        return new LzfFilter().decode(bytes, new int[] {0, 0, chunkBytes});
    }

    private byte[] unshuffle(byte[] bytes) {
        byte[] plain = bytes.clone();
        int count = bytes.length / width;
        for (int b = 0; b < width; b++) {
            for (int i = 0; i < count; i++) {
                plain[i * width + b] = bytes[b * count + i];
            }
        }
        return plain;
    }

    /** The data before its Fletcher-32 checksum, whose two sums are taken modulo 65535. */
    private static byte[] checked(byte[] bytes) {
        int length = bytes.length - CHECKSUM_BYTES;
        int low = 0;
        int high = 0;
        for (int i = 0; i < length; i += 2) {
            low = (low + ((bytes[i] & 0xff) << 8 | (i + 1 < length ? bytes[i + 1] & 0xff : 0))) % 65535;
            high = (high + low) % 65535;
        }
        int stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        if ((stored & 0xffff) % 65535 != low || (stored >>> 16) % 65535 != high) {
            throw Faults.damaged("a chunk's checksum is wrong");
        }
        return Arrays.copyOf(bytes, length);
    }

    private byte[] unwritten() {
        byte[] bytes = new byte[chunkBytes];

        for (FillValueMessage message : header.getMessagesOfType(FillValueMessage.class)) {
            ByteBuffer fill = message.getFillValue();
            for (int i = 0; fill != null && fill.limit() == width && i < bytes.length; i++) {
                bytes[i] = fill.get(i % width);
            }
        }
        return bytes;
    }
}
