package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Progress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A made-up clinic's export, whose files a test may change before they are written. */
public final class Exported {
    static final String FRAME = "1.2.3.4";
    static final String SERIES = "1.2.3.5";
    static final String SET = "1.2.3.6";
    static final String PLAN = "1.2.3.7";
    static final int SIDE = 40;

    private Exported() {}

    static Case open(Path... sources) {
        return Faults.in(sources[0], () -> {
            try (DicomFiles files = DicomFiles.find(List.of(sources), Progress.NONE)) {
                DicomCase found = new DicomCase(files);
                assertTrue(found.isSettled(), found.choices().toString());
                return found.read("test", 0, Double.NaN, Progress.NONE);
            }
        });
    }

    static void refused(String cause, Path... sources) {
        String message =
                assertThrows(BadInputException.class, () -> open(sources)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    static Path write(Path file, Instance.Kind kind, String uid, DataSet content) {
        content.text(Tag.SOP_CLASS_UID, kind.classUid)
                .text(Tag.SOP_INSTANCE_UID, uid)
                .text(Tag.PATIENT_ID, "P1")
                .text(Tag.PATIENT_NAME, "Roe^Jo")
                .text(Tag.STUDY_INSTANCE_UID, "1.2.3.8");
        try {
            Files.createDirectories(file.getParent());
            return Files.write(file, content.toFile(new Instance(kind, "", uid, 1), StandardCharsets.ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static DataSet image(double z, int side) {
        return new DataSet()
                .text(Tag.FRAME_OF_REFERENCE_UID, FRAME)
                .decimals(Tag.IMAGE_POSITION_PATIENT, 1 - side, 1 - side, z)
                .decimals(Tag.IMAGE_ORIENTATION_PATIENT, 1, 0, 0, 0, 1, 0)
                .decimals(Tag.PIXEL_SPACING, 2, 2)
                .unsigned(Tag.ROWS, side)
                .unsigned(Tag.COLUMNS, side)
                .unsigned(Tag.BITS_ALLOCATED, 16);
    }

    /** Pixels of 2 mm from -39 to 39 mm, which hold 10 z + their column, in HU. */
    static DataSet slice(double z) {
        short[] pixels = new short[SIDE * SIDE];
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] = (short) (1024 + Math.round(10 * z) + i % SIDE);
        }
        return image(z, SIDE)
                .text(Tag.SERIES_INSTANCE_UID, SERIES)
                .text(Tag.PATIENT_POSITION, "HFS")
                .decimals(Tag.RESCALE_INTERCEPT, -1024)
                .decimals(Tag.RESCALE_SLOPE, 1)
                .words(Tag.PIXEL_DATA, pixels);
    }

    /** The files' names run against z. */
    static void ct(Path folder, UnaryOperator<DataSet> change, double... planes) {
        for (int s = 0; s < planes.length; s++) {
            write(folder.resolve("ct" + (999 - s)), Instance.Kind.CT, SERIES + "." + s, change.apply(slice(planes[s])));
        }
    }

    static DataSet contour(String type, double z, double... xy) {
        return new DataSet()
                .text(Tag.CONTOUR_GEOMETRIC_TYPE, type)
                .decimals(
                        Tag.CONTOUR_DATA,
                        IntStream.range(0, xy.length / 2 * 3)
                                .mapToDouble(i -> i % 3 == 2 ? z : xy[i / 3 * 2 + i % 3])
                                .toArray());
    }

    static DataSet square(double z, double half) {
        return contour("CLOSED_PLANAR", z, -half, -half, half, -half, half, half, -half, half);
    }

    static List<DataSet> prism(double half, double... planes) {
        return Arrays.stream(planes).mapToObj(z -> square(z, half)).toList();
    }

    /** Numbered 10, 20 and so on in the order of their names; the contours are listed the other way round. */
    static DataSet structures(Map<String, List<DataSet>> regions) {
        List<DataSet> rois = new ArrayList<>();
        List<DataSet> contours = new ArrayList<>();
        new TreeMap<>(regions).forEach((name, drawn) -> {
            int number = 10 * (rois.size() + 1);
            rois.add(new DataSet()
                    .integers(Tag.ROI_NUMBER, number)
                    .text(Tag.ROI_NAME, name)
                    .text(Tag.REFERENCED_FRAME_OF_REFERENCE_UID, FRAME));
            contours.add(
                    0, new DataSet().integers(Tag.REFERENCED_ROI_NUMBER, number).items(Tag.CONTOUR_SEQUENCE, drawn));
        });
        return new DataSet()
                .items(Tag.STRUCTURE_SET_ROI_SEQUENCE, rois)
                .items(Tag.ROI_CONTOUR_SEQUENCE, contours)
                .item(
                        Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE,
                        new DataSet()
                                .text(Tag.FRAME_OF_REFERENCE_UID, FRAME)
                                .item(
                                        Tag.RT_REFERENCED_STUDY_SEQUENCE,
                                        new DataSet()
                                                .item(
                                                        Tag.RT_REFERENCED_SERIES_SEQUENCE,
                                                        new DataSet().text(Tag.SERIES_INSTANCE_UID, SERIES))));
    }

    static Path structures(Path folder, Map<String, List<DataSet>> regions) {
        return write(folder.resolve("rs"), Instance.Kind.RTSTRUCT, SET, structures(regions));
    }

    /** 50 + x / 2 + z / 4 Gy, from -39 to 39 mm in x and y and on these planes. */
    static DataSet dose(double... planes) {
        short[] pixels = new short[SIDE * SIDE * planes.length];
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] = (short) Math.round(400 * (50 + (2 * (i % SIDE) - 39) / 2.0 + planes[i / (SIDE * SIDE)] / 4));
        }
        return image(planes[0], SIDE)
                .integers(Tag.NUMBER_OF_FRAMES, planes.length)
                .decimals(
                        Tag.GRID_FRAME_OFFSET_VECTOR,
                        Arrays.stream(planes).map(z -> z - planes[0]).toArray())
                .text(Tag.DOSE_UNITS, "GY")
                .text(Tag.DOSE_SUMMATION_TYPE, "PLAN")
                .decimals(Tag.DOSE_GRID_SCALING, 0.0025)
                .item(Tag.REFERENCED_RT_PLAN_SEQUENCE, link(PLAN))
                .words(Tag.PIXEL_DATA, pixels);
    }

    static DataSet link(String uid) {
        return new DataSet().text(Tag.REFERENCED_SOP_INSTANCE_UID, uid);
    }

    /** Two beams of two segments. Later control points give only the leaves, and the second beam has a wedge. */
    static DataSet plan() {
        List<DataSet> beams = new ArrayList<>();
        List<DataSet> metersets = new ArrayList<>();
        for (int number = 1; number <= 2; number++) {
            DataSet first = new DataSet()
                    .decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 0)
                    .decimals(Tag.GANTRY_ANGLE, 90 * number)
                    .decimals(Tag.ISOCENTER_POSITION, 0, 0, 0)
                    .items(
                            Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE,
                            List.of(device("ASYMX", -15, 50), device("MLCX", -20, -10, 20, 10)));
            List<DataSet> points = List.of(
                    first,
                    new DataSet().decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 25),
                    new DataSet()
                            .decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 25)
                            .item(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE, device("MLCX", -30, 0, 5, 0)),
                    new DataSet().decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 100));
            beams.add(new DataSet()
                    .integers(Tag.BEAM_NUMBER, number)
                    .integers(Tag.NUMBER_OF_WEDGES, number - 1)
                    .decimals(Tag.FINAL_CUMULATIVE_METERSET_WEIGHT, 100)
                    .item(
                            Tag.BEAM_LIMITING_DEVICE_SEQUENCE,
                            new DataSet()
                                    .text(Tag.RT_BEAM_LIMITING_DEVICE_TYPE, "MLCX")
                                    .integers(Tag.NUMBER_OF_LEAF_JAW_PAIRS, 2)
                                    .decimals(Tag.LEAF_POSITION_BOUNDARIES, -10, 0, 5))
                    .items(Tag.CONTROL_POINT_SEQUENCE, points));
            metersets.add(
                    new DataSet().integers(Tag.REFERENCED_BEAM_NUMBER, number).decimals(Tag.BEAM_METERSET, 100));
        }
        return new DataSet()
                .text(Tag.RT_PLAN_LABEL, "Roe's plan")
                .items(Tag.BEAM_SEQUENCE, beams)
                .item(Tag.REFERENCED_STRUCTURE_SET_SEQUENCE, link(SET))
                .item(
                        Tag.FRACTION_GROUP_SEQUENCE,
                        new DataSet()
                                .integers(Tag.NUMBER_OF_FRACTIONS_PLANNED, 5)
                                .items(Tag.REFERENCED_BEAM_SEQUENCE, metersets));
    }

    static DataSet device(String type, double... positions) {
        return new DataSet().text(Tag.RT_BEAM_LIMITING_DEVICE_TYPE, type).decimals(Tag.LEAF_JAW_POSITIONS, positions);
    }

    /** Another structure set on the same CT. */
    public static void secondSet(Path folder) {
        write(folder.resolve("rs2"), Instance.Kind.RTSTRUCT, "1.96", structures(Map.of("Other", prism(3, 0))));
    }

    /** The dose of {@link #whole}, in shares of a reference. */
    public static Path relativeDose(Path file) {
        return write(file, Instance.Kind.RTDOSE, "1.95", dose(-12, 12).text(Tag.DOSE_UNITS, "RELATIVE"));
    }

    /** A CT of seven slices, Body and PTV, a plan and its dose. */
    public static Path whole(Path folder) {
        ct(folder, slice -> slice, -9, -6, -3, 0, 3, 6, 9);
        structures(
                folder,
                Map.of(
                        "Body",
                        prism(35, -9, -6, -3, 0, 3, 6, 9),
                        "PTV",
                        prism(10.3, -3, 0, 3),
                        "Iso",
                        List.of(contour("POINT", 0, 1, 2))));
        write(folder.resolve("rp"), Instance.Kind.RTPLAN, PLAN, plan());
        write(folder.resolve("rd"), Instance.Kind.RTDOSE, "1.2.3.9", dose(-12, -4, 0, 12));
        return folder;
    }
}
