package apertura.io.files;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** Lets libraries read a mapped file. */
public final class MappedChannel implements SeekableByteChannel {
    private final MappedFile file;
    private long position;

    public MappedChannel(MappedFile file) {
        this.file = file;
    }

    @Override
    public int read(ByteBuffer target) {
        if (position >= file.size()) {
            return -1;
        }
        int count = (int) Math.min(target.remaining(), file.size() - position);
        target.put(file.slice(position, count));
        position += count;
        return count;
    }

    @Override
    public int write(ByteBuffer source) {
        throw new NonWritableChannelException();
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long newPosition) {
        position = newPosition;
        return this;
    }

    @Override
    public long size() {
        return file.size();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {
        // A mapping ends when it is no longer reachable.
    }
}
