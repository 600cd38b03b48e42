package apertura.io.mat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A person's name as MATLAB's dicominfo leaves it. */
public final class DicomNames {
    private static final List<String> PARTS =
            List.of("FamilyName", "GivenName", "MiddleName", "NamePrefix", "NameSuffix");

    private DicomNames() {}

    /** Text as it is; a struct of parts as PS3.5 6.2.1 joins them, with an element for each script. */
    public static String person(MatValue name) {
        if (!(name instanceof MatValue.Struct)) {
            return name.unwrapped().text();
        }
        return joined(
                name.list().stream()
                        .map(group -> joined(
                                PARTS.stream().map(part -> group.field(part).text()), "^")),
                "=");
    }

    private static String joined(Stream<String> parts, String separator) {
        List<String> kept = new ArrayList<>(parts.toList());
        while (!kept.isEmpty() && kept.get(kept.size() - 1).isEmpty()) {
            kept.remove(kept.size() - 1);
        }
        return String.join(separator, kept);
    }
}
