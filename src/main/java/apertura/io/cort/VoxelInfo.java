package apertura.io.cort;

import apertura.io.caseassembly.CubeOrder;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What CTVOXEL_INFO.txt says, in DICOM mm. The beamlet size is 0 where it is not given. */
record VoxelInfo(CubeOrder order, Vec3 isocenterMm, double beamletWidthMm, double beamletHeightMm) {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final int GRID_LINES = 10;

    /** The values count by their order, as the labels differ between the cases. */
    static VoxelInfo parse(String text) {
        List<double[]> values = new ArrayList<>();
        double[] beamletCm = {0, 0};
        int number = 0;
        for (String raw : text.lines().toList()) {
            String place = "line " + ++number;
            String line = raw.replace('\u2212', '-')
                    .replaceAll("[\\p{Z}\\s]+", " ")
                    .strip()
                    .toLowerCase(Locale.ROOT);
            if (!line.contains("=") || line.startsWith("#")) {
                continue;
            }
            String value = line.substring(line.lastIndexOf('=') + 1).strip();
            if (line.contains("beamlet")) {
                String size = value.replace("cm", "");
                beamletCm = numbers(place, size.matches(".*[x×].*") ? size : size + "x" + size, "[x×]", 2);
            } else if (values.size() < GRID_LINES - 1) {
                values.add(numbers(place, value, ";", 1));
            } else if (values.size() < GRID_LINES) {
                boolean spaced = value.split(",? ", -1).length == 3 && !value.contains(";");
                values.add(numbers(place, value, value.contains(";") ? ";" : spaced ? ",? " : ",", 3));
            } else if (line.contains("voxel") || line.contains("isocent")) {
                throw new BadInputException(
                        place + ": the grid is described more than once; keep the ten lines as downloaded");
            }
        }
        if (values.size() < GRID_LINES) {
            throw new BadInputException("it has " + values.size() + " of its " + GRID_LINES
                    + " lines of the form \"label = value\"; copy it again");
        }
        double[] v = values.stream().flatMapToDouble(Arrays::stream).toArray();
        for (int axis = 0; axis < 3; axis++) {
            if (v[axis] != (int) v[axis]) {
                throw new BadInputException("the number of voxels must be whole, not " + Decimals.plain(v[axis]));
            }
        }
        CubeOrder order = new CubeOrder((int) v[0], (int) v[1], (int) v[2], dicom(v, 3), dicom(v, 6));
        return new VoxelInfo(order, dicom(v, 9), 10 * beamletCm[0], 10 * beamletCm[1]);
    }

    /** From CERR's cm, for a patient who lies head first and supine. */
    private static Vec3 dicom(double[] cm, int at) {
        return new Vec3(10 * cm[at], -10 * cm[at + 1], -10 * cm[at + 2]);
    }

    private static double[] numbers(String place, String value, String separator, int count) {
        String[] parts = value.split(separator, -1);
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            String digits = parts.length == count ? parts[i].strip().replace(',', '.') : "";
            if (!NUMBER.matcher(digits).matches()) {
                throw new BadInputException(
                        place + ": \"" + value + "\" must be " + (count == 1 ? "one number" : count + " numbers"));
            }
            numbers[i] = Double.parseDouble(digits);
        }
        return numbers;
    }
}
