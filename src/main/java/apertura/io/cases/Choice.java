package apertura.io.cases;

import java.util.List;
import java.util.stream.Collectors;

/** One of several cases in a source, such as a CERR IM entry. The number is what {@link ImportOptions} takes. */
public record Choice(int number, String description) {
    /** One to a line, each after a line break. */
    static String listed(List<Choice> choices) {
        return choices.stream().map(choice -> "\n  " + choice).collect(Collectors.joining());
    }

    @Override
    public String toString() {
        return number + ": " + description;
    }
}
