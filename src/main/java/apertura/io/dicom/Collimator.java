package apertura.io.dicom;

import apertura.io.files.Limits;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;

/** A beam's jaws, leaves and applicator, from either form of PS3.3 C.8.8.14, and where they stand at each control point. */
final class Collimator {
    private static final int MOST_LEAF_PAIRS = 1000;
    private static final String JAW_PAIR = "130330";
    private static final String LEAF_PAIRS = "130331";

    private final boolean enhanced;
    private final Tag positionsTag;
    private final Set<String> stops;
    private final List<Device> devices = new ArrayList<>();
    private Rectangle applicator = Rectangle.UNBOUNDED;
    private double coneMm;

    /** A pair of jaws, which has no boundaries, or a layer of leaves. */
    private static final class Device {
        /** Its type or, in the enhanced form, its index. */
        private final String key;

        private final boolean alongY;
        private final double[] boundariesMm;
        /** The negative side's, then the positive side's. Empty until a control point states them. */
        private double[] positionsMm = {};

        Device(String key, boolean alongY, double... boundariesMm) {
            this.key = key;
            this.alongY = alongY;
            this.boundariesMm = boundariesMm;
        }

        int pairs() {
            return Math.max(1, boundariesMm.length - 1);
        }
    }

    /** @param stops is told what keeps the beam's dose from being computed */
    Collimator(Attributes beam, Set<String> stops) {
        this.stops = stops;
        enhanced =
                beam.text(Tag.ENHANCED_RT_BEAM_LIMITING_DEVICE_DEFINITION_FLAG).equals("YES")
                        || (beam.items(Tag.BEAM_LIMITING_DEVICE_SEQUENCE).isEmpty()
                                && !beam.items(Tag.ENHANCED_RT_BEAM_LIMITING_DEVICE_SEQUENCE)
                                        .isEmpty());
        positionsTag = enhanced ? Tag.PARALLEL_RT_BEAM_DELIMITER_POSITIONS : Tag.LEAF_JAW_POSITIONS;
        List<Attributes> items = beam.items(
                enhanced ? Tag.ENHANCED_RT_BEAM_LIMITING_DEVICE_SEQUENCE : Tag.BEAM_LIMITING_DEVICE_SEQUENCE);
        Limits.count(items.size(), MOST_LEAF_PAIRS, "jaws and layers of leaves");
        items.forEach(enhanced ? this::addEnhanced : this::add);
        beam.items(Tag.APPLICATOR_SEQUENCE).forEach(this::addApplicator);
    }

    private static String type(Attributes item) {
        return item.text(Tag.RT_BEAM_LIMITING_DEVICE_TYPE).replaceFirst("^ASYM", "");
    }

    private void add(Attributes item) {
        String type = type(item);
        if (type.matches("[XY]")) {
            devices.add(new Device(type, type.equals("Y")));
        } else if (type.matches("MLC[XY]\\d?")) {
            addLeaves(type, type.startsWith("MLCY"), item, Tag.LEAF_POSITION_BOUNDARIES, Tag.NUMBER_OF_LEAF_JAW_PAIRS);
        } else {
            stops.add(Attributes.name(Tag.RT_BEAM_LIMITING_DEVICE_TYPE) + " of " + Vr.CS.fit(type));
        }
    }

    private void addEnhanced(Attributes item) {
        String key = Integer.toString(item.integer(Tag.DEVICE_INDEX, 0));
        String code = item.within(Tag.DEVICE_TYPE_CODE_SEQUENCE)
                .map(type -> type.text(Tag.CODE_VALUE))
                .findFirst()
                .orElse("");
        double degrees = item.number(Tag.BEAM_MODIFIER_ORIENTATION_ANGLE, 0);
        List<Attributes> delimiters = item.items(Tag.PARALLEL_RT_BEAM_DELIMITER_DEVICE_SEQUENCE);
        if (degrees != 0 && !(degrees == 90 && code.equals(JAW_PAIR))) {
            stops.add(Attributes.name(Tag.BEAM_MODIFIER_ORIENTATION_ANGLE) + " of " + Decimals.plain(degrees));
        }
        if (code.equals(JAW_PAIR)) {
            devices.add(new Device(key, degrees == 90));
        } else if (code.equals(LEAF_PAIRS) && delimiters.size() == 1) {
            addLeaves(
                    key,
                    false,
                    delimiters.get(0),
                    Tag.PARALLEL_RT_BEAM_DELIMITER_BOUNDARIES,
                    Tag.NUMBER_OF_PARALLEL_RT_BEAM_DELIMITERS);
        } else {
            stops.add(AttributeTable.contradiction(
                    Tag.DEVICE_TYPE_CODE_SEQUENCE, "names neither jaws nor leaf pairs with their boundaries"));
        }
    }

    private void addLeaves(String key, boolean alongY, Attributes item, Tag boundariesTag, Tag countTag) {
        double[] boundariesMm = item.numbers(boundariesTag);
        int pairs = Limits.count(boundariesMm.length - 1L, MOST_LEAF_PAIRS, "leaf pairs");
        if (pairs < 1 || Arrays.stream(Steps.between(boundariesMm)).anyMatch(widthMm -> widthMm <= 0)) {
            stops.add(AttributeTable.contradiction(boundariesTag, "must ascend"));
        } else if (layers().size() == 2 || layers().stream().anyMatch(layer -> layer.alongY != alongY)) {
            stops.add("more than two layers of leaves, or layers that cross");
        } else {
            devices.add(new Device(key, alongY, boundariesMm));
            if (item.integer(countTag, pairs) != pairs) {
                stops.add(AttributeTable.contradiction(countTag, "does not fit the leaves' boundaries"));
            }
        }
    }

    /** The opening is taken to be stated at the isocentre plane, as those of jaws and leaves are. */
    private void addApplicator(Attributes item) {
        Attributes opening =
                item.within(Tag.APPLICATOR_GEOMETRY_SEQUENCE).findFirst().orElse(item);
        String shape = opening.text(Tag.APPLICATOR_APERTURE_SHAPE);
        boolean oblong = shape.equals("SYM_RECTANGLE");
        double xMm = opening.number(oblong ? Tag.APPLICATOR_OPENING_X : Tag.APPLICATOR_OPENING, 0);
        double yMm = oblong ? opening.number(Tag.APPLICATOR_OPENING_Y, 0) : xMm;
        if (Math.min(xMm, yMm) <= 0 || !shape.matches("SYM_(SQUARE|RECTANGLE|CIRCULAR)")) {
            stops.add("an applicator or cone whose opening " + Attributes.name(Tag.APPLICATOR_GEOMETRY_SEQUENCE)
                    + " does not give");
        } else if (shape.equals("SYM_CIRCULAR")) {
            coneMm = coneMm > 0 ? Math.min(coneMm, xMm) : xMm;
        } else {
            applicator = applicator.within(new Rectangle(-xMm / 2, xMm / 2, -yMm / 2, yMm / 2));
        }
    }

    private List<Device> layers() {
        return devices.stream().filter(device -> device.boundariesMm.length > 0).toList();
    }

    /** Of the first or second layer; empty if there is none. */
    double[] boundariesMm(int layer) {
        return layer < layers().size() ? layers().get(layer).boundariesMm : new double[0];
    }

    boolean leavesAlongY() {
        return layers().stream().anyMatch(layer -> layer.alongY);
    }

    double coneMm() {
        return coneMm;
    }

    /** Jaws and leaves at the next control point, which keeps what it leaves out from the one before, device by device. */
    ControlPoint next(Attributes point) {
        List<Device> unmoved = new ArrayList<>(devices);
        for (Attributes item : point.items(
                enhanced
                        ? Tag.ENHANCED_RT_BEAM_LIMITING_OPENING_SEQUENCE
                        : Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE)) {
            move(item, unmoved);
        }
        if (devices.stream().anyMatch(device -> device.positionsMm.length == 0)) {
            stops.add(AttributeTable.contradiction(
                    positionsTag, "the first control point lacks for a jaw or the leaves"));
        }
        Rectangle jaws = applicator;
        DoubleStream.Builder left = DoubleStream.builder();
        DoubleStream.Builder right = DoubleStream.builder();
        for (Device device : devices) {
            double[] mm = Arrays.copyOf(device.positionsMm, 2 * device.pairs());
            if (device.boundariesMm.length > 0) {
                Arrays.stream(mm, 0, device.pairs()).forEach(left);
                Arrays.stream(mm, device.pairs(), mm.length).forEach(right);
            } else {
                double any = Double.POSITIVE_INFINITY;
                jaws = jaws.within(
                        device.alongY
                                ? new Rectangle(-any, any, mm[0], mm[1])
                                : new Rectangle(mm[0], mm[1], -any, any));
            }
        }
        if (layers().isEmpty() && coneMm == 0 && Double.isInfinite(jaws.reachMm())) {
            stops.add("a field that no jaws or leaves bound");
        }
        return new ControlPoint(
                0, 0, jaws, left.build().toArray(), right.build().toArray());
    }

    /** Two layers may share a type; then their sizes or else their order tell them apart. */
    private void move(Attributes item, List<Device> unmoved) {
        String key = enhanced ? Integer.toString(item.integer(Tag.REFERENCED_DEVICE_INDEX, 0)) : type(item);
        double[] positionsMm = item.numbers(positionsTag);
        if (key.matches("[XY]") && devices.stream().noneMatch(device -> device.key.equals(key))) {
            add(item);
            unmoved.add(devices.get(devices.size() - 1));
        }
        unmoved.stream()
                .filter(device -> device.key.equals(key) && 2 * device.pairs() == positionsMm.length)
                .findFirst()
                .ifPresentOrElse(
                        device -> {
                            device.positionsMm = positionsMm;
                            unmoved.remove(device);
                        },
                        () -> stops.add(
                                AttributeTable.contradiction(positionsTag, "fits none of the beam's jaws and leaves")));
    }
}
