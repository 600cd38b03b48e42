package apertura.workflow;

import apertura.model.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A dose as a command names it: FILE, or FILE@N for one that was given in N fractions.
 *
 * @param fractions 0 if it does not say
 */
public record DoseName(Path path, int fractions) {
    private static final Pattern WITH_FRACTIONS = Pattern.compile("(.+)@([-+\\d.,]*)");
    private static final int MOST_FRACTIONS = 500;

    /** A file whose own name ends that way is that file. */
    public static DoseName of(String text) {
        Matcher m = WITH_FRACTIONS.matcher(text);
        if (!m.matches() || Files.exists(Path.of(text))) {
            return new DoseName(Path.of(text), 0);
        }
        int count = m.group(2).matches("\\d{1,4}") ? Integer.parseInt(m.group(2)) : 0;
        if (count < 1 || count > MOST_FRACTIONS) {
            throw new BadInputException(
                    text + ": the number of fractions after @ must be a whole number from 1 to " + MOST_FRACTIONS);
        }
        return new DoseName(Path.of(m.group(1)), count);
    }

    /** The number that it states, or else this one. */
    public int fractionsOr(int own) {
        return fractions > 0 ? fractions : own;
    }
}
