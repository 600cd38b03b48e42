package apertura.io.files;

import apertura.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Finds files in a case's folder. */
public final class Folders {
    private Folders() {}

    /** By name, without hidden files such as the "._" twins that macOS adds. Empty for what is no folder. */
    public static List<Path> list(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
                    .sorted(Comparator.comparing(file -> file.toString().toLowerCase(Locale.ROOT)))
                    .toList();
        }
    }

    /** Where a path that was read from a file leads. It must stay inside the folder, symbolic links included. */
    public static Path inside(Path folder, String relative) throws IOException {
        Path base = folder.toAbsolutePath().normalize();
        Path path = base.resolve(relative.replace('\\', '/')).normalize();
        if (!path.startsWith(base) || (Files.exists(path) && !path.toRealPath().startsWith(base.toRealPath()))) {
            throw new BadInputException("the path \"" + relative
                    + "\" leads out of the case's folder and is not followed; move the file into the folder");
        }
        return folder.resolve(base.relativize(path));
    }

    /** Mends what a stopped command left in or beside a file or folder. */
    public static void mend(Path place) throws IOException {
        Path parent = (Files.exists(place) ? place.toRealPath() : place.toAbsolutePath()).getParent();
        if (parent != null) {
            Stage.mend(parent);
        }
        Stage.mend(place);
    }
}
