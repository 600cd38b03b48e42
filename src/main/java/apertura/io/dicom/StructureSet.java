package apertura.io.dicom;

import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Palette;
import apertura.model.Structure;
import apertura.structures.Shapes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The RT Structure Set. Regions are numbered from 1 in the case's order. */
final class StructureSet {
    /** Marks a region whose contours were not traced round voxels. */
    static final String DRAWN = "Contours as drawn";

    private static final String CLOSED = "CLOSED_PLANAR";
    private static final String STUDY_CLASS_UID = "1.2.840.10008.3.1.2.3.1";

    private final List<Structure> targets;
    private final Case patientCase;
    private final Study study;
    private final List<Instance> slices;

    /** The slices are the CT's, if there is one. */
    StructureSet(Case patientCase, List<Structure> targets, Study study, List<Instance> slices) {
        this.targets = targets;
        this.study = study;
        this.slices = slices;
        this.patientCase = patientCase;
    }

    DataSet content(List<Structure> structures) {
        List<DataSet> regions = new ArrayList<>();
        List<DataSet> contours = new ArrayList<>();
        List<DataSet> observations = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (Structure structure : structures) {
            int number = regions.size() + 1;
            String name = freeName(structure, taken);
            DataSet region = new DataSet()
                    .integers(Tag.ROI_NUMBER, number)
                    .text(Tag.REFERENCED_FRAME_OF_REFERENCE_UID, study.frameUid())
                    .whole(Tag.ROI_NAME, name)
                    .empty(Tag.ROI_GENERATION_ALGORITHM);
            Contours drawn = structure.contours();
            if (drawn != null && !drawn.voxelOutlines()) {
                region.text(Tag.ROI_GENERATION_DESCRIPTION, DRAWN);
            }
            regions.add(name.equals(structure.name()) ? region : region.text(Tag.ROI_DESCRIPTION, structure.name()));
            int rgb = Palette.of(patientCase, structure);
            contours.add(new DataSet()
                    .integers(Tag.REFERENCED_ROI_NUMBER, number)
                    .integers(Tag.ROI_DISPLAY_COLOR, rgb >> 16, (rgb >> 8) & 255, rgb & 255)
                    .items(Tag.CONTOUR_SEQUENCE, contours(structure)));
            observations.add(new DataSet()
                    .integers(Tag.OBSERVATION_NUMBER, number)
                    .integers(Tag.REFERENCED_ROI_NUMBER, number)
                    .text(Tag.RT_ROI_INTERPRETED_TYPE, type(structure))
                    .items(
                            Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE,
                            patientCase.density(structure).stream()
                                    .map(density -> new DataSet()
                                            .text(Tag.ROI_PHYSICAL_PROPERTY, "REL_ELEC_DENSITY")
                                            .decimals(Tag.ROI_PHYSICAL_PROPERTY_VALUE, density))
                                    .toList())
                    .empty(Tag.ROI_INTERPRETER));
        }
        return new DataSet()
                .text(Tag.STRUCTURE_SET_LABEL, "Apertura")
                .text(Tag.STRUCTURE_SET_DATE, study.date())
                .text(Tag.STRUCTURE_SET_TIME, study.time())
                .item(Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE, frame())
                .items(Tag.STRUCTURE_SET_ROI_SEQUENCE, regions)
                .items(Tag.ROI_CONTOUR_SEQUENCE, contours)
                .items(Tag.RT_ROI_OBSERVATIONS_SEQUENCE, observations);
    }

    /** Importers need names that differ, whatever their case, also after a long one has been cut. */
    private static String freeName(Structure structure, Set<String> taken) {
        String wanted = structure.name().isBlank() ? "Unnamed" : structure.name();
        String fitted = structure.traits().roiNumber() == null ? Vr.LO.fit(wanted) : Vr.LO.whole(wanted);
        String name = fitted;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
            String suffix = " (" + n + ")";
            name = Vr.cut(fitted, Vr.LO.longest - suffix.length()) + suffix;
        }
        return name;
    }

    private String type(Structure structure) {
        if (!structure.traits().type().isEmpty() && !structure.isNamedAsBody()) {
            return structure.traits().type();
        }
        // A structure set has one outline of the patient at most.
        if (patientCase.body().equals(Optional.of(structure))) {
            return "EXTERNAL";
        }
        String name = structure.name().toUpperCase(Locale.ROOT);

        return Stream.of("PTV", "CTV", "GTV")
                .filter(name::startsWith)
                .findFirst()
                .orElse(structure.isMarker() ? "MARKER" : targets.contains(structure) ? "PTV" : "ORGAN");
    }

    private DataSet frame() {
        DataSet frame = new DataSet().text(Tag.FRAME_OF_REFERENCE_UID, study.frameUid());
        if (slices.isEmpty()) {
            return frame;
        }
        DataSet series = new DataSet()
                .text(Tag.SERIES_INSTANCE_UID, slices.get(0).seriesUid())
                .items(
                        Tag.CONTOUR_IMAGE_SEQUENCE,
                        slices.stream().map(Instance::reference).toList());
        return frame.item(
                Tag.RT_REFERENCED_STUDY_SEQUENCE,
                new DataSet()
                        .text(Tag.REFERENCED_SOP_CLASS_UID, STUDY_CLASS_UID)
                        .text(Tag.REFERENCED_SOP_INSTANCE_UID, study.uid())
                        .item(Tag.RT_REFERENCED_SERIES_SEQUENCE, series));
    }

    /** Contours that the structure has are written as they are; only voxels are traced. */
    private List<DataSet> contours(Structure structure) {
        List<DataSet> items = new ArrayList<>();
        Contours drawn = structure.contours();
        if (drawn == null) {
            VoxelOutlines.of(patientCase, structure)
                    .forEach((z, outlines) -> outlines.forEach(xy -> items.add(contour(CLOSED, xy, z))));
            return items;
        }
        String type =
                drawn.slabs().stream().anyMatch(slab -> Shapes.cross(slab.outlines())) ? "CLOSEDPLANAR_XOR" : CLOSED;
        drawn.slabs().forEach(slab -> slab.outlines().forEach(xy -> items.add(contour(type, xy, slab.zMm()))));
        drawn.pointsMm().forEach(point -> items.add(contour("POINT", new double[] {point.x(), point.y()}, point.z())));
        return items;
    }

    private DataSet contour(String type, double[] xy, double zMm) {
        int count = xy.length / 2;
        DataSet contour = new DataSet()
                .text(Tag.CONTOUR_GEOMETRIC_TYPE, type)
                .integers(Tag.NUMBER_OF_CONTOUR_POINTS, count)
                .decimals(
                        Tag.CONTOUR_DATA,
                        IntStream.range(0, 3 * count)
                                .mapToDouble(i -> i % 3 == 2 ? zMm : xy[i / 3 * 2 + i % 3])
                                .toArray());
        Ct ct = patientCase.ct();
        for (int s = 0; ct != null && s < slices.size(); s++) {
            if (Math.abs(ct.slicesMm()[s] - zMm) < SlicePlanes.ON_SLICE_MM) {
                return contour.item(Tag.CONTOUR_IMAGE_SEQUENCE, slices.get(s).reference());
            }
        }
        return contour;
    }
}
