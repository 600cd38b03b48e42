package apertura.io.hdf5;

import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.WritableDatasetImpl;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.Group;
import io.jhdf.api.WritableGroup;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.storage.HdfFileChannel;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Supplier;

/**
 * A one-dimensional dataset whose values are fetched only as they are written. jHDF by itself holds every array until
 * the file closes, and cannot write an empty one.
 */
final class LateDataset extends WritableDatasetImpl {
    private static final int CHUNK_VALUES = 1 << 18;

    private final boolean compress;
    private final Supplier<Object> values;

    private LateDataset(Group parent, String name, boolean compress, Supplier<Object> values) {
        super(new int[1], name, parent);
        this.compress = compress;
        this.values = values;
    }

    /** The supplier gives an array of a primitive type. */
    static void put(WritableGroup parent, String name, boolean compress, Supplier<Object> values) {
        parent.putDataset(name, new LateDataset(parent, name, compress, values));
    }

    static DatasetCreationOptions options(boolean compress, int... chunkShape) {
        return compress
                ? DatasetCreationOptions.builder()
                        .chunkDimensions(chunkShape)
                        .shuffle()
                        .deflate()
                        .build()
                : DatasetCreationOptions.DEFAULT;
    }

    @Override
    public long write(HdfFileChannel channel, long position) {
        try {
            Object array = values.get();
            int length = Array.getLength(array);
            if (length == 0) {
                return writeEmpty(
                        channel, position, Array.newInstance(array.getClass().getComponentType(), 1));
            }
            DatasetCreationOptions options = options(compress, Math.min(length, CHUNK_VALUES));
            return new WritableDatasetImpl(array, getName(), getParent(), options).write(channel, position);
        } catch (RuntimeException | OutOfMemoryError e) {
            // jHDF would leave the file open, and Windows could then not delete it.
            channel.close();
            throw e;
        }
    }

    private static long writeEmpty(HdfFileChannel channel, long position, Object sample) {
        // Version 2 of the dataspace message: one dimension, no flags, simple, of length 0.
        ByteBuffer shape =
                ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN).put(0, new byte[] {2, 1, 0, 1});
        ByteBuffer header = new ObjectHeader.ObjectHeaderV2(
                        position,
                        List.of(
                                DataTypeMessage.create(DataType.fromObject(sample)),
                                DataSpaceMessage.create(DataSpace.readDataSpace(shape, channel.getSuperblock())),
                                FillValueMessage.NO_FILL,
                                ContiguousDataLayoutMessage.create(Constants.UNDEFINED_ADDRESS, 0)))
                .toBuffer();
        long end = position + header.limit();
        channel.write(header, position);
        channel.position(end);
        return end;
    }
}
