package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertThrows;

import apertura.evaluation.check.SecondCheck;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.workflow.Recalculate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A clinic's files of a box of water, 160 mm wide and 96 mm long, with a plan of one field. A test changes their parts before they are read. */
final class WaterBox {
    static final int SIDE = 48;
    static final double[] PLANES =
            IntStream.range(0, 24).mapToDouble(i -> 4 * i - 46).toArray();

    final List<DataSet> slices =
            Arrays.stream(PLANES).mapToObj(z -> slice(z, SIDE)).collect(Collectors.toList());
    final Map<String, List<DataSet>> regions = new TreeMap<>(Map.of("Body", box(-80, 80, -80, 80)));
    /** By the structure's name. */
    final Map<String, DataSet> observations = new TreeMap<>();

    /** Observations whose ROI number a test has set itself. */
    final Set<DataSet> renumbered = new HashSet<>();

    final DataSet xJaws = Exported.device("ASYMX", -20, 20);
    final DataSet yJaws = Exported.device("ASYMY", -20, 20);
    final DataSet first = new DataSet()
            .integers(Tag.CONTROL_POINT_INDEX, 0)
            .decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 0)
            .decimals(Tag.GANTRY_ANGLE, 0)
            .text(Tag.GANTRY_ROTATION_DIRECTION, "NONE")
            .decimals(Tag.NOMINAL_BEAM_ENERGY, 6)
            .decimals(Tag.ISOCENTER_POSITION, 0, 0, 0)
            .items(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE, List.of(xJaws, yJaws));
    final DataSet last = new DataSet().integers(Tag.CONTROL_POINT_INDEX, 1).decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 1);
    final DataSet beam = new DataSet()
            .integers(Tag.BEAM_NUMBER, 1)
            .text(Tag.BEAM_TYPE, "DYNAMIC")
            .integers(Tag.REFERENCED_PATIENT_SETUP_NUMBER, 1)
            .items(Tag.CONTROL_POINT_SEQUENCE, List.of(first, last));
    final DataSet meterset = meterset(1, 100);
    final DataSet group =
            new DataSet().integers(Tag.NUMBER_OF_FRACTIONS_PLANNED, 1).item(Tag.REFERENCED_BEAM_SEQUENCE, meterset);
    final DataSet setUp = setUp(1, "HFS");
    final DataSet plan = new DataSet()
            .item(Tag.BEAM_SEQUENCE, beam)
            .item(Tag.FRACTION_GROUP_SEQUENCE, group)
            .item(Tag.PATIENT_SETUP_SEQUENCE, setUp)
            .item(Tag.REFERENCED_STRUCTURE_SET_SEQUENCE, Exported.link(Exported.SET));

    private final Path folder;

    WaterBox(Path parent) {
        try {
            folder = Files.createTempDirectory(parent, "box");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Pixels of 4 mm about the axis. */
    static DataSet slice(double z, int side) {
        short[] pixels = new short[side * side];
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] = (short)
                    (Math.max(Math.abs(i % side - (side - 1) / 2.0), Math.abs(i / side - (side - 1) / 2.0)) < 20
                            ? 1024
                            : 24);
        }
        return Exported.slice(z)
                .decimals(Tag.IMAGE_POSITION_PATIENT, 2 - 2 * side, 2 - 2 * side, z)
                .decimals(Tag.PIXEL_SPACING, 4, 4)
                .unsigned(Tag.ROWS, side)
                .unsigned(Tag.COLUMNS, side)
                .words(Tag.PIXEL_DATA, pixels);
    }

    /** On every slice. */
    static List<DataSet> box(double x1, double x2, double y1, double y2) {
        return Arrays.stream(PLANES)
                .mapToObj(z -> Exported.contour("CLOSED_PLANAR", z, x1, y1, x2, y1, x2, y2, x1, y2))
                .toList();
    }

    static DataSet meterset(int beam, double mu) {
        return new DataSet().integers(Tag.REFERENCED_BEAM_NUMBER, beam).decimals(Tag.BEAM_METERSET, mu);
    }

    static DataSet setUp(int number, String position) {
        return new DataSet().integers(Tag.PATIENT_SETUP_NUMBER, number).text(Tag.PATIENT_POSITION, position);
    }

    static DataSet property(String kind, double value) {
        return new DataSet().text(Tag.ROI_PHYSICAL_PROPERTY, kind).decimals(Tag.ROI_PHYSICAL_PROPERTY_VALUE, value);
    }

    static DataSet leaves(String type, double... boundariesMm) {
        return new DataSet()
                .text(Tag.RT_BEAM_LIMITING_DEVICE_TYPE, type)
                .decimals(Tag.LEAF_POSITION_BOUNDARIES, boundariesMm);
    }

    /** In whichever form the tag has. */
    static DataSet put(DataSet into, Tag tag, double... numbers) {
        if (tag.vr.numberBytes() == 0) {
            return tag.vr == Vr.DS ? into.decimals(tag, numbers) : into.integers(tag, (int) numbers[0]);
        }
        ByteBuffer bytes =
                ByteBuffer.allocate(tag.vr.numberBytes() * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
        for (double number : numbers) {
            switch (tag.vr) {
                case FL -> bytes.putFloat((float) number);
                case FD -> bytes.putDouble(number);
                default -> bytes.putShort((short) number);
            }
        }
        return into.bytes(tag, bytes.array());
    }

    /** Adds a structure, and returns its observation. */
    DataSet region(String name, List<DataSet> contours, String type) {
        regions.put(name, contours);
        return observations.computeIfAbsent(name, key -> new DataSet()).text(Tag.RT_ROI_INTERPRETED_TYPE, type);
    }

    /** Adds a plain field from this angle, and returns it. */
    DataSet secondBeam(double gantryDeg) {
        DataSet start = new DataSet()
                .decimals(Tag.GANTRY_ANGLE, gantryDeg)
                .decimals(Tag.ISOCENTER_POSITION, 0, 0, 0)
                .items(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE, List.of(xJaws, yJaws));
        DataSet second = new DataSet()
                .integers(Tag.BEAM_NUMBER, 2)
                .integers(Tag.REFERENCED_PATIENT_SETUP_NUMBER, 1)
                .items(Tag.CONTROL_POINT_SEQUENCE, List.of(start, new DataSet()));
        plan.items(Tag.BEAM_SEQUENCE, List.of(beam, second));
        return second;
    }

    /** Adds an applicator, and returns its geometry. */
    DataSet applicator(DataSet applicator, String shape, double openingMm) {
        DataSet geometry =
                put(new DataSet().text(Tag.APPLICATOR_APERTURE_SHAPE, shape), Tag.APPLICATOR_OPENING, openingMm);
        beam.item(Tag.APPLICATOR_SEQUENCE, applicator.item(Tag.APPLICATOR_GEOMETRY_SEQUENCE, geometry));
        return geometry;
    }

    static DataSet enhancedDevice(int index, String code, double degrees) {
        return put(
                new DataSet()
                        .unsigned(Tag.DEVICE_INDEX, index)
                        .item(Tag.DEVICE_TYPE_CODE_SEQUENCE, new DataSet().text(Tag.CODE_VALUE, code)),
                Tag.BEAM_MODIFIER_ORIENTATION_ANGLE,
                degrees);
    }

    static DataSet opening(int index, double... positionsMm) {
        return put(
                new DataSet().unsigned(Tag.REFERENCED_DEVICE_INDEX, index),
                Tag.PARALLEL_RT_BEAM_DELIMITER_POSITIONS,
                positionsMm);
    }

    Path write() {
        for (int s = 0; s < slices.size(); s++) {
            Exported.write(folder.resolve("ct" + s), Instance.Kind.CT, Exported.SERIES + "." + s, slices.get(s));
        }
        List<String> names = List.copyOf(regions.keySet());

        List<DataSet> numbered = observations.entrySet().stream()
                .map(entry -> renumbered.contains(entry.getValue())
                        ? entry.getValue()
                        : entry.getValue().integers(Tag.REFERENCED_ROI_NUMBER, 10 * names.indexOf(entry.getKey()) + 10))
                .toList();
        Exported.write(
                folder.resolve("rs"),
                Instance.Kind.RTSTRUCT,
                Exported.SET,
                Exported.structures(regions).items(Tag.RT_ROI_OBSERVATIONS_SEQUENCE, numbered));
        Exported.write(folder.resolve("rp"), Instance.Kind.RTPLAN, Exported.PLAN, plan);
        return folder;
    }

    Case open() {
        return Exported.open(write());
    }

    SecondCheck check() {
        return check(open());
    }

    static SecondCheck check(Case patientCase) {
        return Recalculate.on(Machine.GENERIC)
                .of(patientCase, patientCase.clinic().plans().get(0), Progress.NONE);
    }

    double gy(double x, double y, double z) {
        return check().dose().at(x, y, z);
    }

    String refusal() {
        return assertThrows(BadInputException.class, this::check).getMessage();
    }
}
