package apertura.cohort;

import apertura.io.files.AtomicFile;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The records that a cohort's processes leave for each other, as JSON files that are whole or absent. */
final class Records {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private Records() {}

    /** Empty for a file that is missing or damaged, whose work is then done again. */
    static <T> Optional<T> read(Path file, Class<T> type) {
        try {
            return Optional.ofNullable(MAPPER.readValue(Files.readAllBytes(file), type));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    static void write(Path file, Object content) {
        AtomicFile.write(file, temporary -> MAPPER.writeValue(temporary.toFile(), content));
    }
}
