package apertura.io.dicom;

import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.Mask;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Palette;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The RT Structure Set. Regions are numbered from 1 in the case's order. */
final class StructureSet {
    private static final String STUDY_CLASS_UID = "1.2.840.10008.3.1.2.3.1";

    private final ExportData exportData;
    private final Case patientCase;
    private final Study study;
    private final List<Instance> slices;

    /** The slices are the CT's, if there is one. */
    StructureSet(ExportData exportData, Study study, List<Instance> slices) {
        this.exportData = exportData;
        this.study = study;
        this.slices = slices;
        patientCase = exportData.patientCase();
    }

    DataSet content() {
        List<DataSet> regions = new ArrayList<>();
        List<DataSet> contours = new ArrayList<>();
        List<DataSet> observations = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (Structure structure : patientCase.structures()) {
            int number = regions.size() + 1;
            String name = freeName(structure.name(), taken);
            DataSet region = new DataSet()
                    .integers(Tag.ROI_NUMBER, number)
                    .text(Tag.REFERENCED_FRAME_OF_REFERENCE_UID, study.frameUid())
                    .text(Tag.ROI_NAME, name)
                    .empty(Tag.ROI_GENERATION_ALGORITHM);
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
    private static String freeName(String wanted, Set<String> taken) {
        String fitted = Vr.LO.fit(wanted.isBlank() ? "Unnamed" : wanted);
        String name = fitted;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
            String suffix = " (" + n + ")";
            name = Vr.cut(fitted, Vr.LO.longest - suffix.length()) + suffix;
        }
        return name;
    }

    private String type(Structure structure) {
        // A structure set has one outline of the patient at most.
        if (patientCase.structures().stream()
                .filter(Structure::isNamedAsBody)
                .max(Comparator.comparingInt(Structure::size))
                .equals(Optional.of(structure))) {
            return "EXTERNAL";
        }
        String name = structure.name().toUpperCase(Locale.ROOT);
        boolean treated = exportData.evaluation().targets().stream()
                .anyMatch(target -> target.structure().equals(structure));
        return Stream.of("PTV", "CTV", "GTV")
                .filter(name::startsWith)
                .findFirst()
                .orElse(treated ? "PTV" : "ORGAN");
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

    /** Importers want contours on the CT's slices, so each of those takes the outline of the mask's slice around it. */
    private List<DataSet> contours(Structure structure) {
        Grid grid = patientCase.grid();
        Ct ct = patientCase.ct();
        Grid planes = ct == null ? grid : ct.grid();
        NavigableMap<Integer, Mask> masks = new TreeMap<>();
        for (int voxel : structure.voxels()) {
            masks.computeIfAbsent(grid.iz(voxel), iz -> new Mask(grid.nx(), grid.ny()))
                    .set(grid.ix(voxel), grid.iy(voxel));
        }
        List<DataSet> contours = new ArrayList<>();
        masks.forEach((iz, mask) -> {
            List<int[]> outlines = mask.keyholeOutlines();
            for (int plane = firstPlane(planes, iz - 0.5); plane < firstPlane(planes, iz + 0.5); plane++) {
                for (int[] outline : outlines) {
                    contours.add(contour(outline, planes, plane));
                }
            }
        });
        if (contours.isEmpty() && !masks.isEmpty()) {
            // The structure lies between two CT slices, and must not vanish.
            int plane = (int) Math.round(planeAt(planes, masks.firstKey()));
            masks.firstEntry().getValue().keyholeOutlines().forEach(o -> contours.add(contour(o, planes, plane)));
        }
        return contours;
    }

    /** The margin settles a plane that lies exactly between two of the mask's slices. */
    private int firstPlane(Grid planes, double iz) {
        return (int) Math.ceil(planeAt(planes, iz) - 1e-4);
    }

    private double planeAt(Grid planes, double iz) {
        Grid grid = patientCase.grid();
        return (grid.originMm().z()
                        + iz * grid.spacingMm().z()
                        - planes.originMm().z())
                / planes.spacingMm().z();
    }

    private DataSet contour(int[] corners, Grid planes, int plane) {
        Vec3 origin = patientCase.grid().originMm();
        Vec3 spacing = patientCase.grid().spacingMm();
        int count = corners.length / 2;
        double[] points = new double[3 * count];
        for (int i = 0; i < count; i++) {
            points[3 * i] = origin.x() + (corners[2 * i] - 0.5) * spacing.x();
            points[3 * i + 1] = origin.y() + (corners[2 * i + 1] - 0.5) * spacing.y();
            points[3 * i + 2] =
                    planes.originMm().z() + plane * planes.spacingMm().z();
        }
        DataSet contour = new DataSet()
                .text(Tag.CONTOUR_GEOMETRIC_TYPE, "CLOSED_PLANAR")
                .integers(Tag.NUMBER_OF_CONTOUR_POINTS, count)
                .decimals(Tag.CONTOUR_DATA, points);
        return plane >= 0 && plane < slices.size()
                ? contour.item(Tag.CONTOUR_IMAGE_SEQUENCE, slices.get(plane).reference())
                : contour;
    }
}
