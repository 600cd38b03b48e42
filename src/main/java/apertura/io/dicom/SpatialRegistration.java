package apertura.io.dicom;

import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.Uids;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Progress;
import apertura.model.Rigid;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where another frame of reference lies in a case's, as a DICOM Spatial Registration (PS3.3 C.20.2) states it.
 *
 * @param name of the file, or of whatever else made it
 * @param ours Apertura made it, so it counts only once the user has accepted it
 */
public record SpatialRegistration(String name, String frame, Rigid toCase, boolean ours) {
    private static final String MAKER = "Apertura";

    /** The frame of reference of a case: its source's, or else that of its exports. */
    public static String frameOf(Case patientCase) {
        return new Study(patientCase, LocalDateTime.MIN, "").frameUid();
    }

    /** Whether this frame of reference is known to be the case's. */
    public static boolean isOwn(String frame, Case patientCase) {
        return Study.frameUids(patientCase).contains(frame)
                || frame.equals(patientCase.patient().frameOfReferenceUid().strip());
    }

    /** The frame of reference and the patient ID of some RT Doses; either may be empty. */
    public record Origin(String frame, String patientId) {}

    /** Refuses doses in several frames. */
    public static Origin originOfDoses(Path source) {
        return Faults.in(source, () -> {
            try (DicomFiles files = DicomFiles.find(List.of(source), Progress.NONE)) {
                List<DicomFile> doses = files.of(Instance.Kind.RTDOSE);
                if (doses.stream().map(DicomFile::frame).distinct().count() > 1) {
                    throw new BadInputException("it holds doses in several frames of reference; name one file");
                }
                return doses.stream()
                        .map(dose -> new Origin(dose.frame(), dose.header().text(Tag.PATIENT_ID)))
                        .findFirst()
                        .orElse(new Origin("", ""));
            }
        });
    }

    /** Those in a file or folder that join another frame to the case's, in either direction. */
    public static List<SpatialRegistration> read(Path source, Case patientCase) {
        return Faults.in(source, () -> {
            try (DicomFiles files = DicomFiles.find(List.of(source), Progress.NONE)) {
                return files.of(Instance.Kind.REG).stream()
                        .flatMap(file -> Faults.in(file.place(), () -> of(file, patientCase)).stream())
                        .toList();
            }
        });
    }

    private static List<SpatialRegistration> of(DicomFile file, Case patientCase) {
        Map<String, Rigid> frames = frames(file.header());
        return frames.entrySet().stream()
                .filter(own -> isOwn(own.getKey(), patientCase))
                .limit(1)
                .flatMap(own -> frames.entrySet().stream()
                        .filter(other -> !isOwn(other.getKey(), patientCase))
                        .map(other -> new SpatialRegistration(
                                file.name(),
                                other.getKey(),
                                other.getValue().then(own.getValue().inverse()),
                                file.header().text(Tag.MANUFACTURER).equals(MAKER))))
                .toList();
    }

    /** For each frame, what takes its coordinates to those of the file's own. Several matrices are applied in their order. */
    static Map<String, Rigid> frames(Attributes file) {
        Map<String, Rigid> frames = new TreeMap<>(Map.of(file.text(Tag.FRAME_OF_REFERENCE_UID), Rigid.IDENTITY));
        for (Attributes item : file.items(Tag.REGISTRATION_SEQUENCE)) {
            frames.putIfAbsent(
                    item.text(Tag.FRAME_OF_REFERENCE_UID),
                    item.within(Tag.MATRIX_REGISTRATION_SEQUENCE, Tag.MATRIX_SEQUENCE)
                            .map(matrix -> Rigid.of(matrix.numbers(Tag.FRAME_OF_REFERENCE_TRANSFORMATION_MATRIX, 16)))
                            .reduce(Rigid::then)
                            .orElseThrow(() -> new BadInputException("a frame of its registration has no matrix")));
        }
        frames.remove("");
        return frames;
    }

    /** Whether the file is a registration that Apertura wrote, which may be replaced without asking. */
    public static boolean wrote(Path path) {
        return CheckedDoseFile.describes(path, MAKER + " rigid registration");
    }

    public void write(Case patientCase, Path path) {
        if (isOwn(frame, patientCase)) {
            throw new BadInputException(
                    path
                            + ": not written, since both CTs state the same frame of reference, and a registration can only join two");
        }
        Study study = new Study(patientCase, LocalDateTime.now(ZoneId.systemDefault()), "");
        DataSet content = new DataSet()
                .text(Tag.SERIES_DESCRIPTION, MAKER + " rigid registration")
                .text(Tag.CONTENT_DATE, study.date())
                .text(Tag.CONTENT_TIME, study.time())
                .text(Tag.CONTENT_LABEL, "BONES")
                .text(Tag.CONTENT_DESCRIPTION, ExportData.RESEARCH_ONLY)
                .empty(Tag.CONTENT_CREATOR_NAME, Tag.LATERALITY)
                .items(Tag.REGISTRATION_SEQUENCE, List.of(item(study.frameUid(), Rigid.IDENTITY), item(frame, toCase)));
        Uids uids = new Uids(patientCase, List.of(frame, toCase));
        AtomicFile.write(
                path, study.file(Instance.series(uids, Instance.Kind.REG, 1).get(0), content));
    }

    private static DataSet item(String frame, Rigid move) {
        return new DataSet()
                .text(Tag.FRAME_OF_REFERENCE_UID, frame)
                .item(
                        Tag.MATRIX_REGISTRATION_SEQUENCE,
                        new DataSet()
                                .empty(Tag.REGISTRATION_TYPE_CODE_SEQUENCE)
                                .item(
                                        Tag.MATRIX_SEQUENCE,
                                        new DataSet()
                                                .text(Tag.FRAME_OF_REFERENCE_TRANSFORMATION_MATRIX_TYPE, "RIGID")
                                                .decimals(
                                                        Tag.FRAME_OF_REFERENCE_TRANSFORMATION_MATRIX, move.matrix())));
    }
}
