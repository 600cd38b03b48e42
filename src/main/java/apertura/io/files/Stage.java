package apertura.io.files;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * A hidden folder in which new files are made before they take their places beside it. Its owner holds a lock and,
 * before moving anything, lists the moves. So whoever finds a stage without an owner can undo an unfinished
 * replacement and remove the rest.
 */
public final class Stage implements AutoCloseable {
    private static final String PREFIX = ".apertura-";
    private static final String SUFFIX = ".stage";
    private static final String LOCK = ".lock";
    private static final String JOURNAL = ".moves";
    private static final String EARLIER = "earlier-";
    private static final String OUT = "out ";
    private static final String IN = "in ";

    /** A process loses its lock on a file when it closes any channel to it, so it must not try its own locks. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final FileChannel lock;
    private final Runnable beforeOperation;
    private boolean closed;

    private Stage(Path path, FileChannel lock, Runnable beforeOperation) {
        this.path = path;
        this.lock = lock;
        this.beforeOperation = beforeOperation;
    }

    /** The listener hears of each change to the file system just before it is made. */
    public static Stage in(Path folder, Runnable beforeOperation) throws IOException {
        mend(folder);
        Path real = folder.toRealPath();
        while (true) {
            // Not createTempDirectory, whose files only their owner may read.
            Path path = real.resolve(PREFIX + Long.toHexString(new Random().nextLong()) + SUFFIX);
            HELD.add(path);
            beforeOperation.run();
            Files.createDirectory(path);
            beforeOperation.run();
            // Another process may take the new stage for an abandoned one before it is locked.
            Optional<FileChannel> lock = lock(path, true);
            if (lock.isPresent()) {
                return new Stage(path, lock.get(), beforeOperation);
            }
        }
    }

    /** Undoes and removes what stopped commands left in the folder. Stages that are in use, or not ours to touch, stay. */
    public static void mend(Path folder) throws IOException {
        if (!Files.isDirectory(folder) || !Files.isWritable(folder) || !Files.isReadable(folder)) {
            return;
        }
        for (Path path : list(folder.toRealPath(), PREFIX + "*{" + SUFFIX + ",.tmp}")) {
            if (!Files.isWritable(path) || Files.isSymbolicLink(path)) {
                continue;
            }
            if (!name(path).endsWith(SUFFIX)) {
                clearUnlisted(path);
            } else if (Files.isDirectory(path) && HELD.add(path)) {
                Optional<FileChannel> lock = lock(path, false);
                if (lock.isPresent()) {
                    new Stage(path, lock.get(), () -> {}).close();
                } else {
                    HELD.remove(path);
                }
            }
        }
    }

    /** The first release listed no moves, so a leftover of its that holds earlier files is made visible instead. */
    private static void clearUnlisted(Path path) throws IOException {
        if (Files.isDirectory(path) && !list(path, EARLIER + "*").isEmpty()) {
            Files.move(path, path.resolveSibling("stopped" + name(path).substring(PREFIX.length() - 1)));
        } else {
            delete(path, () -> {});
        }
    }

    /** On a file system without locks an owner goes on, and nobody else can know that it has gone. */
    private static Optional<FileChannel> lock(Path stage, boolean owner) throws IOException {
        FileChannel channel;
        try {
            channel = FileChannel.open(stage.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (NoSuchFileException gone) {
            return Optional.empty();
        }
        boolean held;
        try {
            held = channel.tryLock() != null;
        } catch (IOException unsupported) {
            held = owner;
        }
        if (held && Files.exists(stage.resolve(LOCK))) {
            return Optional.of(channel);
        }
        channel.close();
        return Optional.empty();
    }

    /** Where what is to take this name is made. */
    public Path staged(String name) {
        return path.resolve(name);
    }

    /** Removes the stage and this file when the program ends, after every shutdown hook has had its time. */
    void deleteOnExit(String name) {
        Stream.of(path, path.resolve(LOCK), staged(name))
                .forEach(part -> part.toFile().deleteOnExit());
    }

    /** Writes a file within the stage, through to the disk. */
    public synchronized void put(Path file, byte[] content) throws IOException {
        operation();
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        Files.write(file, content);
        sync(file);
    }

    /** Moves the earlier entries of the folder away and the staged ones in. If it fails, closing undoes it. */
    public synchronized void replace(List<String> earlier, List<String> staged) throws IOException {
        List<String> moves = Stream.concat(
                        earlier.stream().map(OUT::concat), staged.stream().map(IN::concat))
                .toList();
        put(path.resolve(JOURNAL), String.join("\0", moves).getBytes(StandardCharsets.UTF_8));
        syncFolder(path);
        for (String name : earlier) {
            operation();
            Patience.move(path.resolveSibling(name), staged(EARLIER + name));
        }
        for (String name : staged) {
            operation();
            Patience.move(staged(name), path.resolveSibling(name));
        }
        syncFolder(path.resolveSibling("."));
    }

    private void operation() {
        if (closed) {
            throw new CancellationException("stopped; nothing was replaced");
        }
        beforeOperation.run();
    }

    /** May be called from another thread, and then lets a replacement that has begun finish. */
    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try {
            try (lock) {
                if (Files.exists(path.resolve(JOURNAL))) {
                    undoIfUnfinished();
                    delete(path.resolve(JOURNAL), beforeOperation);
                }
                for (Path entry : list(path, "*")) {
                    if (!name(entry).equals(LOCK)) {
                        delete(entry, beforeOperation);
                    }
                }
            }
            delete(path, beforeOperation);
        } finally {
            HELD.remove(path);
        }
    }

    /** Can itself be stopped and run again. A list that was cut short ends in a move that needs no undoing. */
    private void undoIfUnfinished() throws IOException {
        List<String> moves =
                List.of(new String(Files.readAllBytes(path.resolve(JOURNAL)), StandardCharsets.UTF_8).split("\0", -1));
        String last = moves.get(moves.size() - 1);
        if (!moves.stream().allMatch(Stage::isMove) || (last.startsWith(IN) && !exists(staged(moved(last))))) {
            return;
        }
        for (int m = moves.size() - 1; m >= 0; m--) {
            String name = moved(moves.get(m));
            Path place = path.resolveSibling(name);
            if (moves.get(m).startsWith(IN) && !exists(staged(name))) {
                beforeOperation.run();
                if (exists(place)) {
                    Files.move(place, staged(name));
                } else {
                    Files.createFile(staged(name));
                }
            } else if (moves.get(m).startsWith(OUT) && exists(staged(EARLIER + name))) {
                beforeOperation.run();
                // Something may have been put in its place since.
                Files.move(staged(EARLIER + name), exists(place) ? path.resolveSibling(EARLIER + name) : place);
            }
        }
        syncFolder(path.resolveSibling("."));
    }

    /** A move names one entry of the stage's own folder. */
    private static boolean isMove(String move) {
        return move.matches("(?s)(in|out) (?!\\.\\.?$)[^/]+") && move.indexOf(File.separatorChar) < 0;
    }

    private static String moved(String move) {
        return move.substring(move.indexOf(' ') + 1);
    }

    static void sync(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
    }

    /** Makes its list of entries last. Returns false where a folder cannot be opened for that, as on Windows. */
    public static boolean syncFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
            return true;
        } catch (IOException unsupported) {
            return false;
        }
    }

    private static void delete(Path entry, Runnable beforeOperation) throws IOException {
        if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            for (Path child : list(entry, "*")) {
                delete(child, beforeOperation);
            }
        }
        beforeOperation.run();
        Patience.delete(entry);
    }

    private static List<Path> list(Path folder, String glob) throws IOException {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, glob)) {
            stream.forEach(entries::add);
        } catch (NoSuchFileException gone) {
            return List.of();
        }
        return entries;
    }

    private static boolean exists(Path entry) {
        return Files.exists(entry, LinkOption.NOFOLLOW_LINKS);
    }

    private static String name(Path entry) {
        return String.valueOf(entry.getFileName());
    }
}
