package apertura.io.beamdata;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The keys and the rows of one scan in a water tank's file. A refusal names the line. */
final class TankScan {
    private final String place;
    private final Map<String, Value> keys = new HashMap<>();
    private final List<double[]> rows = new ArrayList<>();

    private record Value(int line, String text) {}

    /** @param number its place in the file, from 1 */
    TankScan(int number, String file) {
        place = "scan " + number + " of " + file;
    }

    String place() {
        return place;
    }

    List<double[]> rows() {
        return rows;
    }

    void put(int line, String key, String value) {
        keys.put(key.strip(), new Value(line, value.strip()));
    }

    void addRow(int line, String text, int leastNumbers) {
        rows.add(Faults.in("line " + line, () -> numbersIn(text, leastNumbers)));
    }

    boolean has(String key) {
        return !text(key, "").isEmpty();
    }

    String text(String key, String absent) {
        Value value = keys.get(key);
        return value == null ? absent : value.text;
    }

    double number(String key, double absent) {
        return has(key) ? number(key) : absent;
    }

    double number(String key) {
        return numbers(key, 1)[0];
    }

    double[] numbers(String key, int least) {
        Value value = keys.get(key);
        if (value == null) {
            throw new BadInputException(place + " has no " + key);
        }
        return Faults.in("line " + value.line + ", " + key, () -> numbersIn(value.text, least));
    }

    private static double[] numbersIn(String text, int least) {
        double[] numbers = Arrays.stream(text.strip().split("[\\s*]+", -1))
                .mapToDouble(Cell::plainNumber)
                .toArray();
        if (numbers.length < least) {
            throw new BadInputException("it has " + numbers.length + " numbers where " + least + " are needed");
        }
        return numbers;
    }
}
