package apertura.io.csv;

import apertura.io.files.Faults;
import apertura.io.files.TextFiles;
import apertura.model.BadInputException;
import apertura.model.Delivered;
import apertura.model.Vec3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the shifts of the fractions that were delivered: a line for each, with x, y and z in patient coordinates. */
public final class ShiftLog {
    private static final Pattern AXIS = Pattern.compile("(?:shift ?|d|δ)?([xyz])[ _]?[(\\[]?(mm|cm)?[)\\]]?");
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(?:\\d{1,9}(?:\\.\\d{0,20})?|\\.\\d{1,20})(?:e[-+]?\\d{1,3})?");
    private static final String HOW =
            "give x, y and z in mm: how far the patient lay to the left, the back and the head";

    /** Where x, y and z stand in a line of so many cells, and the millimetres in each one's unit. */
    private record Layout(int cells, int[] columns, double[] unitsMm) {}

    private ShiftLog() {}

    public static List<Vec3> read(Path path) {
        return Faults.in(path, () -> parse(TextFiles.read(path)));
    }

    public static List<Vec3> parse(String text) {
        List<Vec3> shifts = new ArrayList<>();
        Layout layout = null;
        List<String> lines = text.lines().toList();
        for (int n = 0; n < lines.size(); n++) {
            List<String> cells = cells(lines.get(n));
            if (cells.isEmpty()) {
                continue;
            }
            String place = "line " + (n + 1);
            if (layout == null
                    && cells.stream().noneMatch(cell -> NUMBER.matcher(cell).matches())) {
                layout = Faults.in(place, () -> headed(cells));
            } else {
                Layout used = layout != null ? layout : new Layout(3, new int[] {0, 1, 2}, new double[] {1, 1, 1});
                shifts.add(Faults.in(place, () -> shift(cells, used)));
                layout = used;
            }
        }
        if (shifts.isEmpty()) {
            throw new BadInputException("it holds no shifts; on a line for each fraction, " + HOW);
        }
        return shifts;
    }

    /** A comma is a decimal mark where semicolons, tabs or spaces alone part the cells. */
    private static List<String> cells(String line) {
        String text =
                line.replaceFirst("#.*", "").replace('−', '-').replace("\"", "").toLowerCase(Locale.ROOT);
        if (text.replaceAll("[,;]", "").isBlank()) {
            return List.of();
        }
        boolean spaced =
                !text.contains(",") || text.strip().matches("[^\\s,]++(?:,\\d++)?(?: ++[^\\s,]++(?:,\\d++)?){2}");
        String[] cells = text.contains(";")
                ? text.split(";")
                : text.strip().contains("\t")
                        ? text.split("\t")
                        : spaced ? text.strip().split(" +(?![(\\[ ])") : text.split(",");
        return Arrays.stream(cells).map(cell -> cell.strip().replace(',', '.')).toList();
    }

    private static Layout headed(List<String> cells) {
        Layout layout = new Layout(cells.size(), new int[] {-1, -1, -1}, new double[3]);
        for (int c = 0; c < cells.size(); c++) {
            Matcher axis = AXIS.matcher(cells.get(c));
            if (axis.matches()) {
                int a = axis.group(1).charAt(0) - 'x';
                if (layout.columns[a] >= 0) {
                    throw new BadInputException("two columns are headed " + axis.group(1));
                }
                layout.columns[a] = c;
                layout.unitsMm[a] = "cm".equals(axis.group(2)) ? 10 : 1;
            }
        }
        if (Arrays.stream(layout.columns).anyMatch(column -> column < 0)) {
            throw new BadInputException(
                    "the headings must include x, y and z. A couch's axes and corrections have other signs, and are not guessed; "
                            + HOW);
        }
        return layout;
    }

    private static Vec3 shift(List<String> cells, Layout layout) {
        if (cells.size() > layout.cells || Arrays.stream(layout.columns).anyMatch(column -> column >= cells.size())) {
            throw new BadInputException(
                    "it has " + cells.size() + " cells where " + layout.cells + " were expected; " + HOW);
        }
        double[] mm = new double[3];
        for (int a = 0; a < 3; a++) {
            String cell = cells.get(layout.columns[a]);
            if (!NUMBER.matcher(cell).matches()) {
                throw new BadInputException("xyz".charAt(a) + " is not a number; " + HOW);
            }
            mm[a] = Double.parseDouble(cell) * layout.unitsMm[a];
        }
        return Delivered.checkShift(new Vec3(mm[0], mm[1], mm[2]));
    }
}
