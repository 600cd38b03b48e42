package apertura.io.dicom;

import apertura.io.caseassembly.Names;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamSetUp;
import apertura.model.ControlPoint;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Tilt;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One beam of an RT Plan, with every control point filled in. What keeps its dose from being computed becomes one of its extras. */
final class BeamReader {
    /** A turn of half a circle or more is divided into steps of at most this, so that each is the short way round. */
    private static final double LONGEST_STEP_DEG = 90;
    /** With this many control points, a beam never means a whole turn, or nearly one, between two of them. */
    private static final int MANY_POINTS = 10;
    /** A longer step needs its direction. */
    private static final double SHORT_STEP_DEG = 10;

    private static final double SAME_DEG = 0.01;
    private static final double SAME_SHARE = 1e-3;

    private final Attributes beam;
    private final List<Attributes> items;
    private final List<Note> notes;
    private final Set<String> stops = new LinkedHashSet<>();
    private final Collimator collimator;

    BeamReader(Attributes beam, List<Note> notes) {
        this.beam = beam;
        this.notes = notes;
        items = beam.items(Tag.CONTROL_POINT_SEQUENCE);
        if (items.isEmpty()) {
            throw new BadInputException("it has no control points");
        }
        stops.addAll(AttributeTable.stopsIn(Tag.BEAM_SEQUENCE, List.of(beam)));
        collimator = new Collimator(beam, stops);
    }

    /**
     * @param position null where it is the plan's
     * @param planStops what the rest of the plan has against computing it
     */
    TreatmentBeam read(double mu, int fractions, @Nullable PatientPosition position, List<String> planStops) {
        Attributes first = items.get(0);
        Stream.of(Tag.GANTRY_ANGLE, Tag.ISOCENTER_POSITION)
                .filter(tag -> !first.has(tag))
                .forEach(tag -> stop(tag, "the first control point lacks"));
        double[] isocentre =
                first.has(Tag.ISOCENTER_POSITION) ? first.numbers(Tag.ISOCENTER_POSITION, 3) : new double[3];
        BeamGeometry geometry = new BeamGeometry(
                new BeamAngle(degrees(first, Tag.GANTRY_ANGLE, 0), degrees(first, Tag.PATIENT_SUPPORT_ANGLE, 0)),
                degrees(first, Tag.BEAM_LIMITING_DEVICE_ANGLE, 0),
                beam.number(Tag.SOURCE_AXIS_DISTANCE, 1000),
                new Vec3(isocentre[0], isocentre[1], isocentre[2]),
                first.number(Tag.NOMINAL_BEAM_ENERGY, 0),
                isUnflattened());
        Tilt tilt = new Tilt(
                signed(first, Tag.TABLE_TOP_ECCENTRIC_ANGLE),
                signed(first, Tag.TABLE_TOP_PITCH_ANGLE),
                signed(first, Tag.TABLE_TOP_ROLL_ANGLE),
                signed(first, Tag.GANTRY_PITCH_ANGLE));
        List<ControlPoint> points = points();
        stops.addAll(planStops);
        return new TreatmentBeam(
                beam.integer(Tag.BEAM_NUMBER),
                beam.text(Tag.BEAM_NAME),
                geometry,
                mu,
                fractions,
                List.copyOf(stops),
                collimator.boundariesMm(0),
                collimator.leavesAlongY(),
                points,
                new BeamSetUp(
                        position,
                        tilt,
                        beam.integer(Tag.NUMBER_OF_BOLI, 0) > 0
                                || !beam.items(Tag.REFERENCED_BOLUS_SEQUENCE).isEmpty(),
                        collimator.coneMm(),
                        collimator.boundariesMm(1)));
    }

    private void stop(Tag tag, String how) {
        stops.add(AttributeTable.contradiction(tag, how));
    }

    private boolean isUnflattened() {
        List<String> special = beam.within(Tag.PRIMARY_FLUENCE_MODE_SEQUENCE)
                .filter(mode -> mode.text(Tag.FLUENCE_MODE).equals("NON_STANDARD"))
                .map(mode -> mode.text(Tag.FLUENCE_MODE_ID))
                .toList();
        special.stream()
                .filter(id -> !id.isEmpty() && !Names.isUnflattened(id))
                .forEach(id -> stop(Tag.FLUENCE_MODE_ID, "is " + Vr.SH.fit(id) + " and not FFF"));
        return !special.isEmpty();
    }

    private List<ControlPoint> points() {
        if (items.size() != beam.integer(Tag.NUMBER_OF_CONTROL_POINTS, items.size())) {
            stop(Tag.NUMBER_OF_CONTROL_POINTS, "is not their number");
        }
        double[] shares = shares();
        List<ControlPoint> points = new ArrayList<>(
                List.of(collimator.next(items.get(0)).at(shares[0], degrees(items.get(0), Tag.GANTRY_ANGLE, 0))));
        String direction = "";
        for (int p = 1; p < items.size(); p++) {
            Attributes before = items.get(p - 1);
            if (items.get(p).number(Tag.CONTROL_POINT_INDEX, Double.NaN)
                    < before.number(Tag.CONTROL_POINT_INDEX, Double.NaN)) {
                stop(Tag.CONTROL_POINT_INDEX, "is out of order");
            }
            direction =
                    before.has(Tag.GANTRY_ROTATION_DIRECTION) ? before.text(Tag.GANTRY_ROTATION_DIRECTION) : direction;
            ControlPoint from = points.get(points.size() - 1);
            ControlPoint to = collimator
                    .next(items.get(p))
                    .at(shares[p], degrees(items.get(p), Tag.GANTRY_ANGLE, from.gantryDeg()));
            double turnDeg = to.share() > from.share() ? turnDeg(from.turnDeg(to), direction) : 0;
            int steps = Math.abs(turnDeg) < 180 - SAME_DEG ? 1 : (int) Math.ceil(Math.abs(turnDeg) / LONGEST_STEP_DEG);
            for (int step = 1; step < steps; step++) {
                ControlPoint between = from.towards(to, (double) step / steps);
                points.add(between.at(between.share(), tidy(from.gantryDeg() + turnDeg * step / steps)));
            }
            points.add(to);
        }
        return points;
    }

    /** Of the beam's monitor units at each control point. A plain field may leave its two weights empty. */
    private double[] shares() {
        double[] weights = new double[items.size()];
        boolean plain = items.size() == 2 && items.stream().noneMatch(item -> item.has(Tag.CUMULATIVE_METERSET_WEIGHT));
        for (int p = 0; p < weights.length; p++) {
            weights[p] = items.get(p).number(Tag.CUMULATIVE_METERSET_WEIGHT, plain || p == 0 ? p : weights[p - 1]);
            if (!plain && p > 0 && !items.get(p).has(Tag.CUMULATIVE_METERSET_WEIGHT)) {
                stop(Tag.CUMULATIVE_METERSET_WEIGHT, "a control point lacks");
            }
        }
        double last = weights[weights.length - 1];
        double total = plain ? last : beam.number(Tag.FINAL_CUMULATIVE_METERSET_WEIGHT, last);
        double[] shares = Arrays.stream(weights)
                .map(weight -> total > 0 ? weight / total : 0)
                .toArray();
        if (Math.abs(shares[0]) > SAME_SHARE
                || last <= 0
                || Arrays.stream(Steps.between(shares)).anyMatch(step -> step < -SAME_SHARE / 100)) {
            stop(Tag.CUMULATIVE_METERSET_WEIGHT, "must rise from 0");
        } else if (Math.abs(shares[shares.length - 1] - 1) > SAME_SHARE) {
            stop(Tag.FINAL_CUMULATIVE_METERSET_WEIGHT, "is not the last control point's weight");
        }
        return shares;
    }

    /** PS3.3 C.8.8.14.8: the direction decides the way, and between equal angles it means a whole turn. Clockwise is positive. */
    private double turnDeg(double shortDeg, String direction) {
        int way = direction.equals("CW") ? 1 : direction.matches("CCW?") ? -1 : 0;
        boolean equal = Math.abs(shortDeg) < SAME_DEG;
        if (way == 0 && Math.abs(shortDeg) > SHORT_STEP_DEG) {
            stop(Tag.GANTRY_ROTATION_DIRECTION, "does not say which way the gantry turns");
        }
        if (way == 0 || (!equal && way * shortDeg > 0)) {
            return shortDeg;
        }
        if (items.size() >= MANY_POINTS && equal) {
            notes.add(
                    Note.warning(
                            "In beam " + beam.text(Tag.BEAM_NUMBER)
                                    + " the gantry has a direction between control points of the same angle. It is taken to stand still there, not to make a whole turn."));
            return shortDeg;
        }
        if (items.size() >= MANY_POINTS && Math.abs(shortDeg) < SHORT_STEP_DEG) {
            stop(Tag.GANTRY_ROTATION_DIRECTION, "runs against the gantry's steps");
            return shortDeg;
        }
        if (equal && beam.text(Tag.BEAM_TYPE).equals("STATIC")) {
            stop(Tag.BEAM_TYPE, "is STATIC, while the gantry's direction means a whole turn");
            return shortDeg;
        }
        return shortDeg + 360 * way;
    }

    private static double degrees(Attributes point, Tag angle, double absent) {
        return tidy(point.number(angle, absent));
    }

    private static double signed(Attributes point, Tag angle) {
        return Math.round(Math.IEEEremainder(point.number(angle, 0), 360) * 1e4) / 1e4;
    }

    /** From 0 up to 360, as IEC 61217 counts, and without the noise that planning systems leave, such as 7e-10 for 0. */
    static double tidy(double degrees) {
        return Math.floorMod(Math.round(degrees * 1e4), 3_600_000) / 1e4;
    }
}
