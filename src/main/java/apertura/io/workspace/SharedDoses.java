package apertura.io.workspace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Every plan of a work may rest on the same earlier dose. The file holds its values once, and their number in each place. */
final class SharedDoses {
    private static final String TABLE = "doseValues";
    private static final String VALUES = "dose";

    private SharedDoses() {}

    private static List<ObjectNode> users(JsonNode root) {
        return Stream.of("priors", "parts")
                .flatMap(list -> root.findValues(list).stream())
                .flatMap(list -> StreamSupport.stream(list.spliterator(), false))
                .filter(ObjectNode.class::isInstance)
                .map(ObjectNode.class::cast)
                .toList();
    }

    static void gather(ObjectNode root) {
        Map<String, Integer> numbers = new LinkedHashMap<>();
        for (ObjectNode dose : users(root)) {
            dose.put(VALUES, numbers.computeIfAbsent(dose.path(VALUES).asText(), text -> numbers.size()));
        }
        numbers.keySet().forEach(text -> root.withArray(TABLE).add(text));
    }

    /** The same tree, with the values back in their places. */
    static JsonNode spread(JsonNode root) {
        for (ObjectNode dose : users(root)) {
            if (dose.path(VALUES).isInt()) {
                dose.set(VALUES, root.path(TABLE).get(dose.path(VALUES).intValue()));
            }
        }
        return root;
    }
}
