package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Curve;
import apertura.model.Decimals;
import apertura.model.Note;
import apertura.model.Slab;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The regions of an RT Structure Set, with their contours as they were drawn. */
final class StructureSetReader {
    static final int MOST_REGIONS = 2000;
    private static final double FLAT_MM = 0.1;

    /** Mass density to electron density, both relative to water's: by Z/A of water, cortical bone, aluminium, titanium, steel and gold. */
    private static final Curve ELECTRONS_OF_MASS =
            Curve.of(0, 0, 1, 1, 1.92, 1.78, 2.7, 2.34, 4.54, 3.76, 8, 6.71, 19.3, 13.95, 25, 18.07);

    /**
     * A structure that has no voxels yet.
     *
     * @param stops what keeps a dose from being computed until it is given a density
     */
    record Region(String name, Contours contours, Traits traits, List<String> stops) {}

    private final String name;
    private final int number;
    private final boolean traced;
    private final List<Note> notes;
    private final NavigableMap<Double, List<double[]>> outlines = new TreeMap<>();
    private final List<Vec3> points = new ArrayList<>();
    private final Set<Note> remarks = new LinkedHashSet<>();
    private boolean exclusive;
    /** The closed contours as they came. They are kept only if one of them is tilted. */
    private final List<double[]> inSpace = new ArrayList<>();

    private boolean tilted;

    private StructureSetReader(String name, int number, boolean traced, List<Note> notes) {
        this.name = name;
        this.number = number;
        this.traced = traced;
        this.notes = notes;
    }

    static List<Region> read(Attributes file, @Nullable Ct ct, List<Note> notes) {
        List<Attributes> rois = file.items(Tag.STRUCTURE_SET_ROI_SEQUENCE);
        Limits.count(rois.size(), MOST_REGIONS, "structures");
        if (rois.stream()
                        .map(roi -> roi.text(Tag.REFERENCED_FRAME_OF_REFERENCE_UID))
                        .filter(uid -> !uid.isEmpty())
                        .distinct()
                        .count()
                > 1) {
            throw new BadInputException(
                    "its structures lie in several frames of reference, whose positions cannot be compared; export those of one CT");
        }
        if (!rois.isEmpty() && file.items(Tag.ROI_CONTOUR_SEQUENCE).isEmpty()) {
            throw Faults.damaged("it names structures, but lacks their contours");
        }
        Map<Integer, List<Attributes>> contours = byRegion(file, Tag.ROI_CONTOUR_SEQUENCE);
        Map<Integer, List<Attributes>> observations = byRegion(file, Tag.RT_ROI_OBSERVATIONS_SEQUENCE);
        boolean ours = file.text(Tag.MANUFACTURER).equals("Apertura");
        List<StructureSetReader> regions = new ArrayList<>();
        Set<String> names = new HashSet<>();
        Set<Integer> numbers = new HashSet<>();
        for (Attributes roi : rois) {
            int number = roi.integer(Tag.ROI_NUMBER);
            if (!numbers.add(number)) {
                throw new BadInputException(
                        "two structures have the number " + number + ", so their contours cannot be told apart");
            }
            String name = roi.has(Tag.ROI_NAME) ? roi.text(Tag.ROI_NAME) : "ROI " + number;
            while (!names.add(name)) {
                notes.add(Note.of("Two structures are named " + name + "; the second has its number added."));
                name += " (" + number + ")";
            }
            StructureSetReader region = new StructureSetReader(
                    name,
                    number,
                    ours && !roi.text(Tag.ROI_GENERATION_DESCRIPTION).equals(StructureSet.DRAWN),
                    notes);
            for (Attributes item : contours.getOrDefault(number, List.of())) {
                item.items(Tag.CONTOUR_SEQUENCE)
                        .forEach(contour -> Faults.in("structure " + region.name, () -> region.add(contour)));
            }
            if (region.tilted) {
                region.outlines.clear();
            } else {
                region.inSpace.clear();
            }
            regions.add(region);
        }
        SlicePlanes planes = SlicePlanes.of(
                regions.stream()
                        .map(region -> region.outlines.keySet().stream()
                                .mapToDouble(z -> z)
                                .toArray())
                        .toList(),
                ct,
                notes);
        return regions.stream()
                .map(region -> Faults.in(
                        "structure " + region.name,
                        () -> region.finish(planes, ct, observations.getOrDefault(region.number, List.of()))))
                .toList();
    }

    private static Map<Integer, List<Attributes>> byRegion(Attributes file, Tag sequence) {
        return file.within(sequence)
                .collect(Collectors.groupingBy(item -> item.integer(Tag.REFERENCED_ROI_NUMBER, Integer.MIN_VALUE)));
    }

    /** Returns whether the contour was kept. */
    private boolean add(Attributes contour) {
        double[] xyz = contour.numbers(Tag.CONTOUR_DATA);
        int count = xyz.length / 3;
        if (xyz.length % 3 != 0 || contour.integer(Tag.NUMBER_OF_CONTOUR_POINTS, count) > count + 1) {
            throw Faults.damaged("a contour lacks some of its coordinates");
        }
        String type = contour.text(Tag.CONTOUR_GEOMETRIC_TYPE);
        if (type.equals("POINT") && count > 0) {
            return points.add(new Vec3(xyz[0], xyz[1], xyz[2]));
        }
        if (!type.startsWith("CLOSED")) {
            remarks.add(Note.of(name + " has open lines, which enclose no volume and are left out."));
            return false;
        }
        if (count < 3) {
            return false;
        }
        inSpace.add(xyz);
        double[] outline = new double[2 * count];
        for (int p = 0; p < count; p++) {
            outline[2 * p] = xyz[3 * p];
            outline[2 * p + 1] = xyz[3 * p + 1];
            if (Math.abs(xyz[3 * p + 2] - xyz[2]) > FLAT_MM) {
                tilted = true;
                return false;
            }
        }
        Double near = outlines.ceilingKey(xyz[2] - SlicePlanes.SAME_MM);
        List<double[]> plane = outlines.computeIfAbsent(
                near != null && near <= xyz[2] + SlicePlanes.SAME_MM ? near : xyz[2], z -> new ArrayList<>());
        if (!type.endsWith("XOR") && plane.stream().limit(200).anyMatch(other -> Arrays.equals(other, outline))) {
            remarks.add(Note.warning(name + " repeats a contour; it is counted once."));
            return false;
        }
        plane.add(outline);
        exclusive |= type.endsWith("XOR");
        return true;
    }

    private void cutAxially(SlicePlanes planes) {
        TiltedContours.of(inSpace).ifPresent(contours -> outlines.putAll(contours.outlines(planes)));
        remarks.add(
                outlines.isEmpty()
                        ? Note.warning(
                                name
                                        + " has tilted contours that fill no parallel planes, so it is left empty. Resample it to the CT's slices in its source.")
                        : Note.of(name + " is drawn on tilted planes, and was resampled to axial ones."));
    }

    private Region finish(SlicePlanes planes, @Nullable Ct ct, List<Attributes> observations) {
        if (tilted) {
            cutAxially(planes);
        }
        List<Slab> slabs = planes.slabs(outlines);
        slabs.stream()
                .filter(slab -> !exclusive && Shapes.cross(slab.outlines()))
                .findFirst()
                .ifPresent(slab -> remarks.add(Note.warning("Contours of " + name + " cross at z = "
                        + Steps.mm(slab.zMm()) + " mm. Their overlap counts as outside.")));
        if (slabs.size() > 2
                && IntStream.range(1, slabs.size())
                        .noneMatch(s -> slabs.get(s - 1).isJustBelow(slabs.get(s)))) {
            remarks.add(
                    Note.warning(
                            name
                                    + " is never drawn on two slices in a row. The slices between count as outside; interpolate it in its source."));
        }
        if (ct != null && !slabs.isEmpty()) {
            double[] slices = ct.slicesMm();
            double halfMm = ct.grid().spacingMm().z() / 2;
            if (outlines.firstKey() < slices[0] - halfMm || outlines.lastKey() > slices[slices.length - 1] + halfMm) {
                remarks.add(
                        Note.warning(
                                name
                                        + " has contours beyond the CT, which may lack its outer slices. They count in its volume and dose."));
            }
        }
        notes.addAll(remarks);
        String type = observations.stream()
                .map(item -> item.text(Tag.RT_ROI_INTERPRETED_TYPE))
                .findFirst()
                .orElse("");
        Double density = density(observations);
        List<String> stops = new ArrayList<>();
        if (tilted && slabs.isEmpty() && (density != null || type.equals(Traits.BOLUS))) {
            stops.add("a density of its own, on tilted planes that cannot be read");
            density = null;
        } else if (density == null && !slabs.isEmpty()) {
            stops.addAll(AttributeTable.stopsAmong(AttributeTable.OBSERVATION, observations));
            properties(observations)
                    .findFirst()
                    .ifPresent(property -> stops.add(Attributes.name(Tag.ROI_PHYSICAL_PROPERTY) + " of "
                            + Vr.CS.fit(property.text(Tag.ROI_PHYSICAL_PROPERTY)) + " but no density"));
            properties(observations)
                    .forEach(property -> stops.addAll(
                            AttributeTable.stopsIn(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE, List.of(property))));
        }
        return new Region(
                name,
                Shapes.contours(
                        slabs,
                        points,
                        traced
                                && slabs.stream()
                                        .flatMap(slab -> slab.outlines().stream())
                                        .allMatch(StructureSetReader::isStepped)),
                new Traits(number, type, density),
                stops);
    }

    /** Whether every side runs along x or y, as those do that Apertura traces round voxels. */
    private static boolean isStepped(double[] xy) {
        for (int i = 2; i < xy.length; i += 2) {
            if (xy[i] != xy[i - 2] && xy[i + 1] != xy[i - 1]) {
                return false;
            }
        }
        return true;
    }

    private static Stream<Attributes> properties(List<Attributes> observations) {
        return observations.stream().flatMap(item -> item.within(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE));
    }

    private static Optional<Double> property(List<Attributes> observations, String kind) {
        return properties(observations)
                .filter(property -> property.text(Tag.ROI_PHYSICAL_PROPERTY).equals(kind))
                .map(property -> property.number(Tag.ROI_PHYSICAL_PROPERTY_VALUE, -1))
                .filter(value -> value >= 0)
                .findFirst();
    }

    /** The electron density relative to water's. */
    private @Nullable Double density(List<Attributes> observations) {
        return property(observations, "REL_ELEC_DENSITY")
                .or(() -> property(observations, "REL_MASS_DENSITY").map(mass -> {
                    double electrons = Math.rint(1e4 * ELECTRONS_OF_MASS.at(mass)) / 1e4;
                    if (mass > 1) {
                        notes.add(new Note(
                                mass > 2,
                                name + " has only a mass density, " + Decimals.plain(mass)
                                        + ". Usual materials of that density have the electron density "
                                        + Decimals.plain(electrons) + ", which is taken."));
                    }
                    return electrons;
                }))
                .orElse(null);
    }
}
