package apertura.io.dicom;

import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.SumData;
import apertura.io.exportdata.Uids;
import apertura.io.files.AtomicFile;
import apertura.model.Case;
import apertura.model.Note;
import apertura.model.Weighting;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A sum of doses as one RT Dose file, on the case's grid and in its frame of reference. */
public final class SumFile {
    static final String IN_PART = "; a part is missing in places";

    private static final String DESCRIPTION = "Apertura sum";

    private SumFile() {}

    /** Whether the file is such a dose, which may be replaced without asking. */
    public static boolean wrote(Path path) {
        return CheckedDoseFile.describes(path, DESCRIPTION);
    }

    /** DICOM has no value for an unknown dose, so beyond the grid of one part the file holds the others. */
    public static void write(SumData sum, Path path) {
        Case patientCase = sum.dose().patientCase();
        float[] gy = sum.least()
                .atVoxels(IntStream.range(0, patientCase.grid().voxelCount()).toArray());
        Weighting weighting = sum.dose().weighting();
        Uids uids = new Uids(patientCase, List.of(weighting, Arrays.hashCode(gy)));
        List<Instance> plans =
                Instance.series(uids, Instance.Kind.RTPLAN, sum.parts().size());
        String comments = ExportData.RESEARCH_ONLY + " " + Note.join(" ", sum.notes());
        DataSet content = Images.dose(
                        patientCase.grid(),
                        voxel -> gy[voxel],
                        IntStream.range(0, gy.length)
                                .mapToDouble(voxel -> gy[voxel])
                                .max()
                                .orElse(0),
                        new double[0],
                        plans.get(0))
                .text(Tag.SERIES_DESCRIPTION, DESCRIPTION + (sum.isWhole() ? "" : IN_PART))
                .text(Tag.DOSE_TYPE, weighting.isPhysical() ? "PHYSICAL" : "EFFECTIVE")
                .text(Tag.DOSE_SUMMATION_TYPE, plans.size() > 1 ? "MULTI_PLAN" : "PLAN")
                .items(
                        Tag.REFERENCED_RT_PLAN_SEQUENCE,
                        plans.stream().map(Instance::reference).toList())
                .text(Tag.DOSE_COMMENT, weighting.toString())
                .text(Tag.IMAGE_COMMENTS, comments);
        Study study = new Study(patientCase, LocalDateTime.now(ZoneId.systemDefault()), comments);
        AtomicFile.write(
                path, study.file(Instance.series(uids, Instance.Kind.RTDOSE, 1).get(0), content));
    }
}
