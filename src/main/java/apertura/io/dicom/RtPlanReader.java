package apertura.io.dicom;

import apertura.io.caseassembly.Names;
import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.goals.DefinitionLines;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.Definition;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Rectangle;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An RT Plan's treatment beams, with every control point filled in. */
final class RtPlanReader {

    private static final int MOST_LEAF_PAIRS = 1000;

    private RtPlanReader() {}

    static ClinicPlan read(Attributes file, String name) {
        List<Note> notes = new ArrayList<>();
        List<TreatmentBeam> beams = new ArrayList<>();
        int others = 0;
        for (Attributes beam : file.items(Tag.BEAM_SEQUENCE)) {
            if (List.of("", "TREATMENT", "CONTINUATION").contains(beam.text(Tag.TREATMENT_DELIVERY_TYPE))) {
                beams.add(Faults.in("beam " + beam.text(Tag.BEAM_NUMBER), () -> beam(beam, file)));
            } else {
                others++;
            }
        }
        if (others > 0) {
            notes.add(Note.of("Set-up and imaging beams are left out: " + others + "."));
        }
        beams.stream()
                .filter(beam -> Double.isNaN(beam.mu()))
                .forEach(beam -> notes.add(Note.of("Beam " + beam.number() + " has no monitor units.")));
        List<String> extras = beams.stream()
                .flatMap(beam -> beam.extras().stream())
                .distinct()
                .toList();
        if (!extras.isEmpty()) {
            notes.add(Note.of("Besides their apertures, its beams have: " + String.join(", ", extras) + "."));
        }
        List<Attributes> groups = file.items(Tag.FRACTION_GROUP_SEQUENCE);
        if (groups.size() > 1) {
            notes.add(Note.of("It has " + groups.size() + " fraction groups, of "
                    + groups.stream()
                            .map(group -> group.text(Tag.NUMBER_OF_FRACTIONS_PLANNED))
                            .collect(Collectors.joining(", "))
                    + " fractions."));
        }
        return new ClinicPlan(
                name,
                file.text(Tag.RT_PLAN_LABEL),
                file.text(Tag.SOP_INSTANCE_UID),
                position(file).map(Names::position).orElse(PatientPosition.HFS),
                groups.size() == 1 ? Math.max(0, groups.get(0).integer(Tag.NUMBER_OF_FRACTIONS_PLANNED, 0)) : 0,
                file.within(Tag.DOSE_REFERENCE_SEQUENCE)
                        .map(item -> item.number(Tag.TARGET_PRESCRIPTION_DOSE, 0))
                        .filter(gy -> gy > 0)
                        .toList(),
                beams,
                null,
                notes,
                overrides(file));
    }

    private static List<Definition> overrides(Attributes file) {
        return file.text(Tag.PRIVATE_CREATOR).equals(RtPlan.CREATOR)
                ? DefinitionLines.of(new String(file.bytes(Tag.DENSITY_OVERRIDES), StandardCharsets.UTF_8))
                        .definitions()
                : List.of();
    }

    static Optional<String> position(Attributes file) {
        return file.within(Tag.PATIENT_SETUP_SEQUENCE)
                .map(item -> item.text(Tag.PATIENT_POSITION))
                .filter(code -> !code.isEmpty())
                .findFirst();
    }

    private static TreatmentBeam beam(Attributes beam, Attributes file) {
        int number = beam.integer(Tag.BEAM_NUMBER);
        double mu = Double.NaN;
        int fractions = 0;
        for (Attributes group : file.items(Tag.FRACTION_GROUP_SEQUENCE)) {
            for (Attributes item : group.items(Tag.REFERENCED_BEAM_SEQUENCE)) {
                if (item.integer(Tag.REFERENCED_BEAM_NUMBER) == number && Double.isNaN(mu)) {
                    mu = item.number(Tag.BEAM_METERSET, Double.NaN);
                    fractions = group.integer(Tag.NUMBER_OF_FRACTIONS_PLANNED, 0);
                }
            }
        }
        List<Attributes> points = beam.items(Tag.CONTROL_POINT_SEQUENCE);
        if (points.isEmpty() || points.size() != beam.integer(Tag.NUMBER_OF_CONTROL_POINTS, points.size())) {
            throw new BadInputException("it has " + points.size() + " control points, not as many as it states");
        }
        List<Attributes> banks = beam.within(Tag.BEAM_LIMITING_DEVICE_SEQUENCE)
                .filter(device -> type(device).startsWith("MLC"))
                .toList();
        if (banks.size() > 1) {
            throw new BadInputException("it has two layers of leaves, which Apertura cannot show");
        }
        double[] boundaries = banks.isEmpty()
                ? new double[0]
                : banks.get(0)
                        .numbers(
                                Tag.LEAF_POSITION_BOUNDARIES,
                                Limits.count(
                                                banks.get(0).integer(Tag.NUMBER_OF_LEAF_JAW_PAIRS),
                                                MOST_LEAF_PAIRS,
                                                "leaf pairs")
                                        + 1);
        Attributes first = points.get(0);
        double[] isocentre = first.numbers(Tag.ISOCENTER_POSITION, 3);
        BeamGeometry geometry = new BeamGeometry(
                new BeamAngle(
                        degrees(first.number(Tag.GANTRY_ANGLE)), degrees(first.number(Tag.PATIENT_SUPPORT_ANGLE, 0))),
                degrees(first.number(Tag.BEAM_LIMITING_DEVICE_ANGLE, 0)),
                beam.number(Tag.SOURCE_AXIS_DISTANCE, 1000),
                new Vec3(isocentre[0], isocentre[1], isocentre[2]),
                first.number(Tag.NOMINAL_BEAM_ENERGY, 0),
                beam.within(Tag.PRIMARY_FLUENCE_MODE_SEQUENCE)
                        .anyMatch(mode -> mode.text(Tag.FLUENCE_MODE).equals("NON_STANDARD")));
        return new TreatmentBeam(
                number,
                beam.text(Tag.BEAM_NAME),
                geometry,
                mu,
                fractions,
                extras(beam, file),
                boundaries,
                !banks.isEmpty() && type(banks.get(0)).startsWith("MLCY"),
                points(beam, Math.max(0, boundaries.length - 1)));
    }

    /** A point keeps what it leaves out from the one before, device by device. */
    private static List<ControlPoint> points(Attributes beam, int pairs) {
        List<Attributes> items = beam.items(Tag.CONTROL_POINT_SEQUENCE);
        double total = beam.number(
                Tag.FINAL_CUMULATIVE_METERSET_WEIGHT,
                items.get(items.size() - 1).number(Tag.CUMULATIVE_METERSET_WEIGHT, 0));
        List<ControlPoint> points = new ArrayList<>();
        ControlPoint last = new ControlPoint(0, 0, Rectangle.UNBOUNDED, new double[0], new double[0]);
        for (Attributes item : items) {
            double[] jaws = last.jaws().sidesMm();
            double[] left = last.leftMm();
            double[] right = last.rightMm();
            for (Attributes device : item.items(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE)) {
                switch (type(device)) {
                    case "X", "ASYMX" -> System.arraycopy(device.numbers(Tag.LEAF_JAW_POSITIONS, 2), 0, jaws, 0, 2);
                    case "Y", "ASYMY" -> System.arraycopy(device.numbers(Tag.LEAF_JAW_POSITIONS, 2), 0, jaws, 2, 2);
                    default -> {
                        double[] leaves = device.numbers(Tag.LEAF_JAW_POSITIONS, 2 * pairs);
                        left = Arrays.copyOf(leaves, pairs);
                        right = Arrays.copyOfRange(leaves, pairs, 2 * pairs);
                    }
                }
            }
            double share = total > 0 ? item.number(Tag.CUMULATIVE_METERSET_WEIGHT, last.share() * total) / total : 0;
            last = new ControlPoint(
                    share, degrees(item.number(Tag.GANTRY_ANGLE, last.gantryDeg())), Rectangle.of(jaws), left, right);
            points.add(last);
        }
        return points;
    }

    private static List<String> extras(Attributes beam, Attributes file) {
        List<String> extras = new ArrayList<>();
        new TreeMap<>(Map.of(
                        "wedge",
                        Tag.NUMBER_OF_WEDGES,
                        "block",
                        Tag.NUMBER_OF_BLOCKS,
                        "compensator",
                        Tag.NUMBER_OF_COMPENSATORS,
                        "bolus",
                        Tag.NUMBER_OF_BOLI))
                .forEach((word, tag) -> {
                    if (beam.integer(tag, 0) > 0) {
                        extras.add(word);
                    }
                });
        if (beam.has(Tag.RADIATION_TYPE) && !beam.text(Tag.RADIATION_TYPE).equals("PHOTON")) {
            extras.add(beam.text(Tag.RADIATION_TYPE).toLowerCase(Locale.ROOT) + " radiation");
        }

        if (changes(beam, Tag.PATIENT_SUPPORT_ANGLE, 1)
                || changes(beam, Tag.BEAM_LIMITING_DEVICE_ANGLE, 1)
                || changes(beam, Tag.ISOCENTER_POSITION, 3)) {
            extras.add("a couch or collimator that moves within the beam");
        }
        if (file.within(Tag.FRACTION_GROUP_SEQUENCE, Tag.REFERENCED_BEAM_SEQUENCE)
                        .filter(item -> item.integer(Tag.REFERENCED_BEAM_NUMBER) == beam.integer(Tag.BEAM_NUMBER))
                        .count()
                > 1) {
            extras.add("monitor units in several fraction groups");
        }
        return extras;
    }

    /** Whether a later control point states another angle or position than the first. */
    private static boolean changes(Attributes beam, Tag tag, int count) {
        List<double[]> stated = beam.within(Tag.CONTROL_POINT_SEQUENCE)
                .filter(point -> point.has(tag))
                .map(point -> point.numbers(tag, count))
                .toList();
        return stated.stream()
                .anyMatch(values -> IntStream.range(0, count)
                        .anyMatch(i -> Math.abs(Math.IEEEremainder(values[i] - stated.get(0)[i], 360)) > 0.05));
    }

    private static String type(Attributes device) {
        return device.text(Tag.RT_BEAM_LIMITING_DEVICE_TYPE);
    }

    /** Without the noise that planning systems leave, such as 7e-10 for 0. */
    private static double degrees(double stated) {
        return Math.floorMod(Math.round(stated * 1e4), 3_600_000) / 1e4;
    }
}
