package apertura.io.dicom;

import apertura.evaluation.check.SecondCheck;
import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.Uids;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.model.Case;
import apertura.model.Note;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;

/** The engine's dose of a plan as one RT Dose file, in the case's frame of reference. */
public final class CheckedDoseFile {
    private static final String DESCRIPTION = "Apertura second check";
    private static final int HEADER_BYTES = 4096;

    private CheckedDoseFile() {}

    /** Whether the file is such a dose, which may be replaced without asking. */
    public static boolean wrote(Path path) {
        return describes(path, DESCRIPTION);
    }

    /** Whether the start of the file holds this text. */
    static boolean describes(Path path, String description) {
        return Files.isRegularFile(path)
                && Faults.in(path, () -> {
                    try (InputStream in = Files.newInputStream(path)) {
                        return new String(in.readNBytes(HEADER_BYTES), StandardCharsets.ISO_8859_1)
                                .contains(description);
                    }
                });
    }

    /** The UID is the RT Plan's, or empty for a plan that has none. */
    public static void write(SecondCheck check, String planUid, Path path) {
        Case patientCase = check.patientCase();
        Uids uids = new Uids(
                patientCase,
                List.of(planUid, check.machine(), Arrays.hashCode(check.dose().gy())));
        Instance plan = new Instance(Instance.Kind.RTPLAN, "", planUid.isEmpty() ? uids.plan() : planUid, 1);
        String comments = ExportData.RESEARCH_ONLY + " " + Note.join(" ", check.notes());
        float[] gy = check.dose().gy();
        DataSet content = Images.dose(
                        check.dose().grid(), voxel -> gy[voxel], check.dose().maxGy(), new double[0], plan)
                .text(Tag.SERIES_DESCRIPTION, DESCRIPTION)
                .text(Tag.DOSE_COMMENT, Images.comment(check.noisePercent()))
                .text(Tag.IMAGE_COMMENTS, comments);
        Study study = new Study(patientCase, LocalDateTime.now(ZoneId.systemDefault()), comments);
        AtomicFile.write(
                path, study.file(Instance.series(uids, Instance.Kind.RTDOSE, 1).get(0), content));
    }
}
