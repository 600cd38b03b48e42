package apertura.io.hdf5;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Contours;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.Shapes;
import io.jhdf.api.WritableGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One structure in a case file: its voxels, and the contours and traits that DICOM gave it. */
final class StructureGroup {
    private StructureGroup() {}

    static void write(WritableGroup group, Structure structure, boolean compress) {
        group.putAttribute("name", LongText.fitted(structure.name()));
        LateDataset.put(group, "voxels", compress, structure::voxels);
        Traits traits = structure.traits();
        CaseWriter.text(group, "roiType", traits.type());
        Optional.ofNullable(traits.roiNumber()).ifPresent(number -> group.putAttribute("roiNumber", number));
        Optional.ofNullable(traits.density()).ifPresent(density -> group.putAttribute("relativeDensity", density));
        Optional.ofNullable(traits.original())
                .ifPresent(original -> write(group.putGroup("original"), original, compress));
        Contours contours = structure.contours();
        if (contours == null) {
            return;
        }
        WritableGroup drawn = group.putGroup("contours");
        List<Slab> slabs = contours.slabs();
        drawn.putAttribute("voxelOutlines", contours.voxelOutlines() ? 1 : 0);
        LateDataset.put(
                drawn,
                "planesMm",
                false,
                () -> slabs.stream()
                        .flatMapToDouble(s -> DoubleStream.of(s.zMm(), s.lowMm(), s.highMm()))
                        .toArray());
        LateDataset.put(
                drawn,
                "outlineCounts",
                false,
                () -> slabs.stream().mapToInt(slab -> slab.outlines().size()).toArray());
        List<double[]> outlines =
                slabs.stream().flatMap(slab -> slab.outlines().stream()).toList();
        LateDataset.put(
                drawn,
                "pointCounts",
                false,
                () -> outlines.stream().mapToInt(outline -> outline.length / 2).toArray());
        LateDataset.put(
                drawn,
                "xyMm",
                compress,
                () -> outlines.stream().flatMapToDouble(Arrays::stream).toArray());
        LateDataset.put(
                drawn,
                "markersMm",
                false,
                () -> contours.pointsMm().stream()
                        .flatMapToDouble(p -> DoubleStream.of(p.x(), p.y(), p.z()))
                        .toArray());
    }

    static Structure read(HdfNode node) {
        return read(
                node, node.has("original") && node.get("original").isGroup() ? read(node.get("original"), null) : null);
    }

    private static Structure read(HdfNode node, @Nullable Structure original) {
        String name = node.text("name");
        String place = "structure " + name;
        Traits traits = new Traits(
                node.hasAttribute("roiNumber") ? Integer.valueOf(node.integers("roiNumber", 1)[0]) : null,
                node.text("roiType", ""),
                node.hasAttribute("relativeDensity") ? Double.valueOf(node.number("relativeDensity")) : null,
                original);
        boolean drawn = node.has("contours")
                && node.get("contours").isGroup()
                && node.get("contours").has("xyMm");
        return new Structure(
                name,
                Faults.in(place, () -> node.get("voxels").numbers().all().ints()),
                drawn ? Faults.in(place, () -> contours(node.get("contours"))) : null,
                traits);
    }

    private static Contours contours(HdfNode node) {
        double[] planes = node.get("planesMm").numbers().all().doubles();
        int[] outlineCounts = node.get("outlineCounts").numbers().all().ints();
        int[] pointCounts = node.get("pointCounts").numbers().all().ints();
        double[] xy = node.get("xyMm").numbers().all().doubles();
        double[] markers = node.get("markersMm").numbers().all().doubles();
        if (planes.length != 3L * outlineCounts.length
                || total(outlineCounts) != pointCounts.length
                || 2 * total(pointCounts) != xy.length
                || markers.length % 3 != 0) {
            throw new BadInputException("the counts in " + node + " do not fit its planes and points");
        }
        List<Slab> slabs = new ArrayList<>();
        for (int s = 0, outline = 0, at = 0; s < outlineCounts.length; s++) {
            List<double[]> outlines = new ArrayList<>();
            while (outlines.size() < outlineCounts[s]) {
                int end = at + 2 * pointCounts[outline++];
                outlines.add(Arrays.copyOfRange(xy, at, end));
                at = end;
            }
            slabs.add(new Slab(planes[3 * s], planes[3 * s + 1], planes[3 * s + 2], outlines));
        }
        List<Vec3> points = IntStream.range(0, markers.length / 3)
                .mapToObj(p -> new Vec3(markers[3 * p], markers[3 * p + 1], markers[3 * p + 2]))
                .toList();
        return Shapes.contours(slabs, points, node.number("voxelOutlines", 0) != 0);
    }

    /** Negative if a count is not positive. */
    private static long total(int[] counts) {
        return Arrays.stream(counts).anyMatch(count -> count < 1)
                ? -1
                : Arrays.stream(counts).asLongStream().sum();
    }
}
