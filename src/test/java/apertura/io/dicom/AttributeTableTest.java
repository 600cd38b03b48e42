package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.ReferenceData;
import apertura.delivery.Fields;
import apertura.model.BeamModel;
import apertura.model.Case;
import apertura.model.Curve;
import apertura.model.Dosimetry;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.Progress;
import apertura.model.ShippedBeams;
import apertura.model.TreatmentBeam;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds every line of the table to its word. */
class AttributeTableTest {
    private static final Machine MACHINE = machine();

    @TempDir
    static Path folder;

    /** A box with something in every section of the table: two beams, both forms of collimator, an applicator and an override. */
    private static final class Furnished {
        final WaterBox box = new WaterBox(folder);
        final DataSet second = box.secondBeam(90);
        final DataSet secondMeterset = WaterBox.meterset(2, 30);
        final DataSet otherSetUp = WaterBox.setUp(2, "FFP");
        final DataSet leaves = WaterBox.leaves("MLCX", -30, 0, 30);
        final DataSet leafPositions = Exported.device("MLCX", -15, -5, 15, 10);
        final DataSet middle =
                new DataSet().decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 0.5).decimals(Tag.GANTRY_ANGLE, 8);
        final DataSet applicator = new DataSet();
        final DataSet geometry = box.applicator(applicator, "SYM_CIRCULAR", 30);
        final DataSet fluence = new DataSet().text(Tag.FLUENCE_MODE, "NON_STANDARD");
        final DataSet delimiter = WaterBox.put(new DataSet(), Tag.PARALLEL_RT_BEAM_DELIMITER_BOUNDARIES, -30, 0, 30);
        final List<DataSet> devices = List.of(
                WaterBox.enhancedDevice(1, "130330", 0),
                WaterBox.enhancedDevice(2, "130330", 90),
                WaterBox.enhancedDevice(3, "130331", 0)
                        .item(Tag.PARALLEL_RT_BEAM_DELIMITER_DEVICE_SEQUENCE, delimiter));
        final List<DataSet> openings =
                List.of(WaterBox.opening(1, -8, 12), WaterBox.opening(2, -14, 6), WaterBox.opening(3, -12, -3, 4, 12));
        final DataSet property = WaterBox.property("REL_ELEC_DENSITY", 4);
        final DataSet observation = box.region("Insert", WaterBox.box(-20, 20, -60, -40), "ORGAN");
        final DataSet rim = box.region("Rim", WaterBox.box(-40, 40, -92, -80), "ORGAN");

        Furnished(String section) {
            box.first
                    .text(Tag.GANTRY_ROTATION_DIRECTION, "CW")
                    .items(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE, List.of(box.xJaws, box.yJaws, leafPositions))
                    .items(Tag.ENHANCED_RT_BEAM_LIMITING_OPENING_SEQUENCE, openings);
            box.last.decimals(Tag.GANTRY_ANGLE, 10);
            box.beam
                    .items(Tag.CONTROL_POINT_SEQUENCE, List.of(box.first, middle, box.last))
                    .item(Tag.BEAM_LIMITING_DEVICE_SEQUENCE, leaves)
                    .items(Tag.ENHANCED_RT_BEAM_LIMITING_DEVICE_SEQUENCE, devices)
                    .item(Tag.PRIMARY_FLUENCE_MODE_SEQUENCE, fluence)
                    .text(
                            Tag.ENHANCED_RT_BEAM_LIMITING_DEVICE_DEFINITION_FLAG,
                            section.matches("(Enhanced|Parallel).*") ? "YES" : "NO");
            box.group.items(Tag.REFERENCED_BEAM_SEQUENCE, List.of(box.meterset, secondMeterset));
            box.plan.items(Tag.PATIENT_SETUP_SEQUENCE, List.of(box.setUp, otherSetUp));
            observation.item(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE, property);
            box.slices.forEach(slice -> slice.unsigned(Tag.PIXEL_PADDING_VALUE, 0));
        }

        /** Those of the section that a test changes. */
        List<DataSet> items(String section) {
            return section.equals(AttributeTable.CT)
                    ? box.slices
                    : List.of(
                            switch (section) {
                                case AttributeTable.PLAN -> box.plan;
                                case "Fraction Group Sequence" -> box.group;
                                case "Referenced Beam Sequence" -> box.meterset;
                                case "Patient Setup Sequence" -> box.setUp;
                                case "Beam Sequence" -> box.beam;
                                case "Primary Fluence Mode Sequence" -> fluence;
                                case "Beam Limiting Device Sequence" -> leaves;
                                case "Enhanced RT Beam Limiting Device Sequence" -> devices.get(0);
                                case "Parallel RT Beam Delimiter Device Sequence" -> delimiter;
                                case "Applicator Sequence" -> applicator;
                                case "Applicator Geometry Sequence" -> geometry;
                                case "Control Point Sequence" -> box.first;
                                case "Beam Limiting Device Position Sequence" -> leafPositions;
                                case "Enhanced RT Beam Limiting Opening Sequence" -> openings.get(0);
                                case AttributeTable.OBSERVATION -> rim;
                                default -> property;
                            });
        }

        /** What an attribute needs around it before it can matter. */
        void prepare(Tag tag) {
            switch (tag) {
                case APPLICATOR_OPENING_X, APPLICATOR_OPENING_Y ->
                    WaterBox.put(
                            WaterBox.put(
                                    geometry.text(Tag.APPLICATOR_APERTURE_SHAPE, "SYM_RECTANGLE"),
                                    Tag.APPLICATOR_OPENING_X,
                                    30),
                            Tag.APPLICATOR_OPENING_Y,
                            30);
                case PIXEL_PADDING_VALUE -> box.slices.forEach(slice -> slice.decimals(Tag.RESCALE_INTERCEPT, 2000));
                case PIXEL_REPRESENTATION ->
                    box.slices.forEach(
                            slice -> slice.unsigned(Tag.BITS_STORED, 11).decimals(Tag.RESCALE_INTERCEPT, 500));
                case NOMINAL_BEAM_ENERGY -> fluence.text(Tag.FLUENCE_MODE, "STANDARD");
                case HIGH_BIT -> box.slices.forEach(slice -> slice.unsigned(Tag.BITS_STORED, 12));
                default -> {}
            }
        }

        /** Gives it another value that is as legal. Numbers that only link items change places with another item's. */
        void change(String section, Tag tag) {
            List<DataSet> items = items(section);
            DataSet item = items.get(0);
            switch (tag) {
                case BEAM_NUMBER,
                        REFERENCED_BEAM_NUMBER,
                        PATIENT_SETUP_NUMBER,
                        DEVICE_INDEX,
                        REFERENCED_DEVICE_INDEX -> {
                    WaterBox.put(item, tag, 2);
                    WaterBox.put(
                            Map.of(
                                            Tag.BEAM_NUMBER,
                                            second,
                                            Tag.REFERENCED_BEAM_NUMBER,
                                            secondMeterset,
                                            Tag.PATIENT_SETUP_NUMBER,
                                            otherSetUp,
                                            Tag.DEVICE_INDEX,
                                            devices.get(1),
                                            Tag.REFERENCED_DEVICE_INDEX,
                                            openings.get(1))
                                    .get(tag),
                            tag,
                            1);
                }
                case BEAM_MODIFIER_ORIENTATION_ANGLE -> {
                    WaterBox.put(item, tag, 90);
                    WaterBox.put(devices.get(1), tag, 0);
                }
                case RT_BEAM_LIMITING_DEVICE_TYPE ->
                    List.of(leaves, leafPositions).forEach(device -> device.text(tag, "MLCY"));
                case REFERENCED_ROI_NUMBER -> box.renumbered.add(observation.integers(tag, 10));
                case CUMULATIVE_METERSET_WEIGHT -> middle.decimals(tag, 0.1);
                case ROWS, COLUMNS ->
                    items.forEach(slice -> slice.unsigned(Tag.ROWS, 96).unsigned(Tag.COLUMNS, 24));
                case PIXEL_DATA -> items.get(12).words(tag, new short[WaterBox.SIDE * WaterBox.SIDE]);
                case IMAGE_TYPE ->
                    items.subList(0, 11).forEach(slice -> slice.text(tag, "DERIVED", "PRIMARY", "LOCALIZER"));
                case IMAGE_POSITION_PATIENT ->
                    IntStream.range(0, items.size())
                            .forEach(s -> items.get(s).decimals(tag, -94, -70, WaterBox.PLANES[s]));
                case IMAGE_ORIENTATION_PATIENT ->
                    items.forEach(slice -> slice.decimals(tag, 0, 1, 0, 1, 0, 0).decimals(Tag.PIXEL_SPACING, 4, 3));
                default ->
                    items.forEach(one ->
                            set(one, tag, Objects.requireNonNull(OTHER_VALUES.get(tag), tag + " needs a value here")));
            }
        }
    }

    private static final Map<Tag, String> OTHER_VALUES = Stream.of(
                    "NUMBER_OF_FRACTIONS_PLANNED=2",
                    "BEAM_METERSET=50",
                    "PATIENT_POSITION=FFS",
                    "TREATMENT_DELIVERY_TYPE=SETUP",
                    "REFERENCED_PATIENT_SETUP_NUMBER=2",
                    "ENHANCED_RT_BEAM_LIMITING_DEVICE_DEFINITION_FLAG=YES",
                    "LEAF_POSITION_BOUNDARIES=-30 8 30",
                    "PARALLEL_RT_BEAM_DELIMITER_BOUNDARIES=-30 -8 30",
                    "APPLICATOR_APERTURE_SHAPE=SYM_SQUARE",
                    "APPLICATOR_OPENING=15",
                    "APPLICATOR_OPENING_X=10",
                    "APPLICATOR_OPENING_Y=10",
                    "NOMINAL_BEAM_ENERGY=10",
                    "FLUENCE_MODE=STANDARD",
                    "GANTRY_ANGLE=4",
                    "GANTRY_ROTATION_DIRECTION=CC",
                    "GANTRY_PITCH_ANGLE=5",
                    "BEAM_LIMITING_DEVICE_ANGLE=90",
                    "PATIENT_SUPPORT_ANGLE=20",
                    "TABLE_TOP_ECCENTRIC_ANGLE=20",
                    "TABLE_TOP_PITCH_ANGLE=5",
                    "TABLE_TOP_ROLL_ANGLE=5",
                    "ISOCENTER_POSITION=5 0 0",
                    "LEAF_JAW_POSITIONS=-5 -5 5 5",
                    "PARALLEL_RT_BEAM_DELIMITER_POSITIONS=0 12",
                    "PIXEL_SPACING=3 4",
                    "BITS_STORED=10",
                    "HIGH_BIT=12",
                    "PIXEL_REPRESENTATION=1",
                    "PIXEL_PADDING_VALUE=1024",
                    "PIXEL_PADDING_RANGE_LIMIT=1024",
                    "RESCALE_INTERCEPT=-1300",
                    "RESCALE_SLOPE=0.7",
                    "RT_ROI_INTERPRETED_TYPE=BOLUS",
                    "ROI_PHYSICAL_PROPERTY=REL_MASS_DENSITY",
                    "ROI_PHYSICAL_PROPERTY_VALUE=1")
            .collect(Collectors.toMap(pair -> Tag.valueOf(pair.split("=")[0]), pair -> pair.split("=")[1]));

    private static void set(DataSet item, Tag tag, String value) {
        if (tag.vr == Vr.SQ) {
            item.item(tag, new DataSet().text(Tag.CODE_VALUE, value));
        } else if (tag.vr == Vr.DS || tag.vr == Vr.IS || tag.vr.numberBytes() > 0) {
            WaterBox.put(
                    item,
                    tag,
                    Arrays.stream(value.split(" "))
                            .mapToDouble(Double::parseDouble)
                            .toArray());
        } else {
            item.text(tag, value);
        }
    }

    private static Stream<Arguments> entries(Predicate<AttributeTable.Entry> wanted) {
        return AttributeTable.SECTIONS.entrySet().stream()
                .flatMap(section -> section.getValue().values().stream()
                        .filter(wanted)
                        .map(entry -> Arguments.of(section.getKey(), Parser.TAGS.get(entry.number()), entry)));
    }

    /** A sequence is used through the attributes of its own section. */
    static Stream<Arguments> used() {
        return entries(entry ->
                entry.effect() == AttributeTable.Effect.USED && !AttributeTable.SECTIONS.containsKey(entry.name()));
    }

    static Stream<Arguments> stopping() {
        return entries(entry -> entry.effect() == AttributeTable.Effect.STOPS
                || !entry.condition().isEmpty());
    }

    /** With a beam of each energy and filter that the plans name. */
    private static Machine machine() {
        BeamModel m = BeamModel.SYNERGY_6MV;
        BeamModel peaked = new BeamModel(
                "FFF",
                6,
                true,
                m.sadMm(),
                m.components(),
                m.depth(),
                m.electrons(),
                m.source(),
                Curve.of(0, 1, 200, 0.4));
        return Machine.GENERIC.with(
                Dosimetry.TYPICAL.with(ShippedBeams.ALL.get(1)).with(new MachineBeam(peaked, null, 0.007, 0.005, 0)));
    }

    /** In every seventh voxel of the case. */
    private static double[] gy(WaterBox box) {
        Case patientCase = box.open();
        int[] voxels = IntStream.range(0, patientCase.grid().voxelCount() / 7)
                .map(i -> 7 * i)
                .toArray();
        float[] gy = Plans.PENCIL
                .on(patientCase, MACHINE, 2)
                .dose(Fields.of(patientCase, patientCase.clinic().plans().get(0), MACHINE), voxels, Progress.NONE);
        return IntStream.range(0, gy.length).mapToDouble(i -> gy[i]).toArray();
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("used")
    void changingAUsedAttributeChangesTheDose(String section, Tag tag) {
        Furnished files = new Furnished(section);
        files.prepare(tag);
        double[] before = gy(files.box);
        files.change(section, tag);
        double[] after = gy(files.box);
        double change = IntStream.range(0, Math.min(before.length, after.length))
                .mapToDouble(i -> Math.abs(after[i] - before[i]))
                .max()
                .orElseThrow();
        assertTrue(change > 0.01 * Arrays.stream(before).max().orElseThrow(), change + " Gy");
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("stopping")
    void anAttributeThatStopsIsNamedAndThePlanIsStillListed(String section, Tag tag, AttributeTable.Entry entry) {
        Furnished files = new Furnished(section);
        WaterBox box = files.box;
        List<DataSet> items =
                entry.condition().equals(AttributeTable.CHANGES) ? List.of(box.last) : files.items(section);
        items.forEach(item -> set(
                item, tag, tag == Tag.ISOCENTER_POSITION ? "7 0 0" : tag == Tag.SOURCE_AXIS_DISTANCE ? "700" : "7"));
        switch (tag) {
            case BEAM_TYPE -> {
                box.beam.text(tag, "STATIC");
                files.middle.decimals(Tag.GANTRY_ANGLE, 0);
            }
            case CONTROL_POINT_INDEX -> files.middle.integers(tag, 1);
            case PATIENT_ADDITIONAL_POSITION -> box.setUp.empty(Tag.PATIENT_POSITION);
            case ROI_ELEMENTAL_COMPOSITION_SEQUENCE -> files.property.text(Tag.ROI_PHYSICAL_PROPERTY, "ELEM_FRACTION");
            default -> {}
        }
        String name = entry.name().matches(".*(Boli|Bolus).*")
                ? "bolus"
                : tag == Tag.SOURCE_AXIS_DISTANCE
                        ? "700 mm from the isocentre"
                        : entry.shortName().isEmpty() ? Attributes.code(entry.number()) : entry.shortName();
        String refusal = box.refusal();
        assertTrue(refusal.contains(name), refusal);
        if (tag != Tag.SAMPLES_PER_PIXEL && tag != Tag.BITS_ALLOCATED) {
            assertEquals(2, box.open().clinic().plans().get(0).beams().size());
        }
    }

    static Stream<String> sectionsOfAPlan() {
        return AttributeTable.SECTIONS.keySet().stream()
                .filter(name -> name.endsWith("Sequence") && !name.contains("ROI"));
    }

    @ParameterizedTest
    @MethodSource("sectionsOfAPlan")
    void aStandardAttributeThatTheTableLacksStopsAndAPrivateOrEmptyOneDoesNot(String section) {
        Furnished files = new Furnished(section);
        DataSet item =
                files.items(section).get(0).text(Tag.PRIVATE_CREATOR, "A maker").empty(Tag.KVP);
        assertEquals(
                List.of(),
                files.box.open().clinic().plans().get(0).beams().get(0).extras());
        item.decimals(Tag.KVP, 120);
        assertTrue(files.box.refusal().contains("the unknown attribute (0018,0060)"));
    }

    @Test
    void anAttributeThatHasNoTagHereIsSeenToo() throws IOException {
        WaterBox box = new WaterBox(folder);
        box.beam.decimals(Tag.KVP, 120);
        Path plan = box.write().resolve("rp");
        Files.writeString(
                plan,
                Files.readString(plan, StandardCharsets.ISO_8859_1).replace("\u0018\0\u0060\0", "\u0018\0\u0061\0"),
                StandardCharsets.ISO_8859_1);
        assertEquals(
                List.of("the unknown attribute (0018,0061)"),
                Exported.open(plan.getParent())
                        .clinic()
                        .plans()
                        .get(0)
                        .beams()
                        .get(0)
                        .extras());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "breast-eclipse-imrt/RP.dcm",
                "brain-raystation-imrt/RP.dcm",
                "lung-sbrt/RP-monaco.dcm",
                "lung-sbrt/RP-pinnacle.dcm",
                "water-phantom/RP.dcm",
                "variety/plan/arc.dcm",
                "variety/plan/jaws-only.dcm"
            })
    void nothingStopsTheClinicsOwnPlans(String name) {
        List<TreatmentBeam> beams = Exported.open(ReferenceData.path("data/dicom/" + name))
                .clinic()
                .plans()
                .get(0)
                .beams();
        assertEquals(
                List.of(List.of()),
                beams.stream().map(TreatmentBeam::extras).distinct().toList());
    }
}
