package apertura.io.cases;

import apertura.model.Case;
import java.io.IOException;
import java.util.List;

/** A source whose format has been recognised. */
@FunctionalInterface
interface Importer {
    Case read(int choice) throws IOException;

    /** Empty for a format that holds one case. */
    default List<Choice> choices() {
        return List.of();
    }
}
