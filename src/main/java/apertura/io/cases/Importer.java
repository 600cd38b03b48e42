package apertura.io.cases;

import apertura.model.BadInputException;
import apertura.model.Case;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A source whose format has been recognised. */
@FunctionalInterface
interface Importer extends Closeable {
    Case read(int choice) throws IOException;

    /** Empty for a format that holds one case. */
    default List<Choice> choices() {
        return List.of();
    }

    /** Whether it can be read without asking which. */
    default boolean isSettled() {
        return choices().size() <= 1;
    }

    /** The number to read. Refuses one that the source lacks, and none (0) where it has several. */
    default int choose(int wanted) {
        List<Choice> choices = choices();
        if (wanted == 0 && choices.size() <= 1) {
            return choices.isEmpty() ? 0 : choices.get(0).number();
        }
        if (choices.isEmpty()) {
            throw new BadInputException(
                    "it has no IM entries with beamlets to choose from; leave out --im and --choose");
        }
        if (choices.stream().noneMatch(choice -> choice.number() == wanted)) {
            throw new BadInputException(
                    (wanted == 0 ? "it has several IM entries" : "it has no IM entry " + wanted + " with beamlets")
                            + "; choose one with --im:" + Choice.listed(choices));
        }
        return wanted;
    }

    @Override
    default void close() throws IOException {}
}
