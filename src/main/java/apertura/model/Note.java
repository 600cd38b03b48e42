package apertura.model;

import java.util.List;
import java.util.stream.Collectors;

/** A sentence or two that the reader of a dose should know. A warning casts doubt on the geometry or the dose. */
public record Note(boolean isWarning, String text) {
    private static final String WARNING = "Warning: ";

    public static Note of(String text) {
        return new Note(false, text);
    }

    public static Note warning(String text) {
        return new Note(true, text);
    }

    /** From a line of a case file, where a warning is marked as {@link #toString} marks it. */
    public static Note stored(String line) {
        return line.startsWith(WARNING) ? warning(line.substring(WARNING.length())) : of(line);
    }

    /** The texts of the warnings. */
    public static List<String> warnings(List<Note> notes) {
        return notes.stream().filter(Note::isWarning).map(Note::text).toList();
    }

    public static String join(String between, List<Note> notes) {
        return notes.stream().map(Note::toString).collect(Collectors.joining(between));
    }

    @Override
    public String toString() {
        return isWarning ? WARNING + text : text;
    }
}
