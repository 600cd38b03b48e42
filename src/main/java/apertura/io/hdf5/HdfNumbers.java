package apertura.io.hdf5;

import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.files.MappedFile;
import apertura.io.files.NumberSource;
import apertura.io.files.Numbers;
import apertura.io.files.Numbers.Storage;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** A numeric dataset. jHDF finds the bytes; taking them raw avoids its boxing, its copies and its 2 GB limit. */
final class HdfNumbers implements NumberSource {
    private static final List<Storage> SIGNED = List.of(Storage.INT8, Storage.INT16, Storage.INT32, Storage.INT64);
    private static final List<Storage> UNSIGNED =
            List.of(Storage.UINT8, Storage.UINT16, Storage.UINT32, Storage.UINT64);
    private static final List<Storage> FLOATING = List.of(Storage.FLOAT16, Storage.FLOAT32, Storage.FLOAT64);
    /** Deflate cannot pack tighter than 1032 to 1; a dataset that claims more is mostly unwritten. */
    private static final int BEST_RATIO = 1100;

    private final MappedFile file;
    private final HdfFile hdf;
    private final Dataset dataset;
    private final String path;
    private final Storage type;
    private final ByteOrder order;
    private final long size;
    private final long start;

    HdfNumbers(MappedFile file, HdfFile hdf, Dataset dataset, String path) {
        this.file = file;
        this.hdf = hdf;
        this.dataset = dataset;
        this.path = path;
        DataType stored =
                dataset.getDataType() instanceof EnumDataType named ? named.getBaseType() : dataset.getDataType();
        type = type(stored, path);
        order = stored instanceof OrderedDataType ordered ? ordered.getByteOrder() : ByteOrder.LITTLE_ENDIAN;
        double count = 1;
        for (long length : dataset.getDimensionsAsLong()) {
            count *= length < 0 ? Double.POSITIVE_INFINITY : (double) length;
        }
        if (!(count * type.bytes() <= (double) Limits.unpackedBytes(0) + (double) BEST_RATIO * file.size())) {
            throw new BadInputException(path + " declares " + Decimals.plain(count)
                    + " values, far more than a file of " + file.size() + " bytes can hold; export it again");
        }
        size = (long) count;
        if (dataset instanceof ContiguousDataset contiguous && size > 0) {
            if (contiguous.getDataAddress() < 0) {
                throw new BadInputException(
                        path + " was never written or lies in another file; store the data in this file");
            }
            start = hdf.getUserBlockSize() + contiguous.getDataAddress();
            file.slice(start + size * type.bytes(), 0);
        } else {
            start = -1;
        }
    }

    private static Storage type(DataType stored, String path) {
        List<Storage> family = List.of();
        if (stored instanceof FixedPoint whole) {
            family = whole.isSigned() ? SIGNED : UNSIGNED;
        } else if (stored instanceof FloatingPoint) {
            family = FLOATING;
        } else if (stored instanceof Reference) {
            family = UNSIGNED;
        }
        for (Storage type : family) {
            if (type.bytes() == stored.getSize()) {
                return type;
            }
        }
        throw new BadInputException(path + " must hold real numbers of at most 64 bits");
    }

    /** Where the values begin in the file if they lie there in one little-endian run of this type, or else -1. */
    long startAs(Storage wanted) {
        return type == wanted && order.equals(ByteOrder.LITTLE_ENDIAN) ? start : -1;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Numbers read(long from, int count) {
        if (from < 0 || count < 0 || from + count > size) {
            throw Faults.damaged(path + " is shorter than declared");
        }
        if (count == 0) {
            return Numbers.NONE;
        }
        long length = (long) count * type.bytes();
        if (start >= 0) {
            return new Numbers(file.slice(start + from * type.bytes(), length).order(order), type);
        }
        if (dataset instanceof ChunkedDataset chunked) {
            Limits.reserve(length, path);
            byte[] bytes = new byte[Limits.count(length, Integer.MAX_VALUE - 8, "bytes in " + path)];
            new Chunks(chunked, hdf).copy(from, bytes);
            return new Numbers(ByteBuffer.wrap(bytes).order(order), type);
        }
        return new Numbers(((DatasetBase) dataset).getDataBuffer().slice().order(order), type).read(from, count);
    }
}
