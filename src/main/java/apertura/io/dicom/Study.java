package apertura.io.dicom;

import apertura.io.exportdata.Uids;
import apertura.io.files.AtomicFile;
import apertura.model.Case;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Structure;
import apertura.model.Version;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the files of one export share: the patient, the study, the frame of reference and the character set. */
final class Study {
    private final String patientName;
    private final String patientId;
    private final Map<Patient.Detail, String> details;
    private final String uid;
    private final String frameUid;
    private final Charset charset;
    private final LocalDateTime created;
    private final boolean anonymised;

    /** The other texts are those that the files will hold besides the case's. */
    Study(Case patientCase, LocalDateTime created, String otherTexts) {
        Patient patient = patientCase.patient();
        // What the source lacks is derived from the anatomy, so that all plans on one case arrive as one patient's.
        String anatomy = anatomy(patientCase);
        patientName = patient.name().isBlank() ? "Anonymous^" : patient.name();
        patientId = patient.id().isBlank()
                ? "APERTURA-" + derived("id", anatomy).toString().substring(0, 7)
                : patient.id();
        uid = orDerived(patient.studyUid(), "study", anatomy);
        frameUid = orDerived(patient.frameOfReferenceUid(), "frame", anatomy);
        this.created = created;
        details = patient.details();
        anonymised = patientCase.isAnonymised();
        // Older systems read Latin-1 but not UTF-8.
        String texts = patientName
                + patientId
                + details.values()
                + otherTexts
                + patientCase.structures().stream().map(Structure::name).toList();
        charset = texts.chars().allMatch(c -> c < 256) ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8;
    }

    /** The frames of reference in which this case's exports lie, anonymised or not. */
    static Set<String> frameUids(Case patientCase) {
        return Stream.of(patientCase, patientCase.anonymised())
                .map(one -> orDerived(one.patient().frameOfReferenceUid(), "frame", anatomy(one)))
                .collect(Collectors.toSet());
    }

    private static String anatomy(Case patientCase) {
        return patientCase.patient().name()
                + patientCase.patient().id()
                + patientCase.grid()
                + patientCase.sourceStructures().stream()
                        .map(s -> Arrays.hashCode(s.voxels()))
                        .toList();
    }

    private static String orDerived(String given, String purpose, String anatomy) {
        String uid = given.trim();
        return uid.length() <= Vr.UI.longest && uid.matches("[0-9]+(\\.[0-9]+)+")
                ? uid
                : Uids.of(derived(purpose, anatomy));
    }

    private static UUID derived(String purpose, String anatomy) {
        return UUID.nameUUIDFromBytes((purpose + anatomy).getBytes(StandardCharsets.UTF_8));
    }

    String uid() {
        return uid;
    }

    String frameUid() {
        return frameUid;
    }

    String date() {
        return DateTimeFormatter.BASIC_ISO_DATE.format(created);
    }

    String time() {
        return DateTimeFormatter.ofPattern("HHmmss", Locale.ROOT).format(created);
    }

    /** Adds the shared attributes to a file's own, and encodes it. Refuses a file that Apertura could not read again. */
    @SuppressWarnings("EnumOrdinal")
    byte[] file(Instance instance, DataSet content) {
        if (anonymised) {
            // PS3.3 C.7.1.1 then asks for the method.
            content.text(Tag.PATIENT_IDENTITY_REMOVED, "YES")
                    .text(
                            Tag.DEIDENTIFICATION_METHOD,
                            "Name, ID, UIDs and file names removed",
                            "Structure names and pixels kept");
        }
        content.empty(Tag.PATIENT_BIRTH_DATE, Tag.PATIENT_SEX, Tag.STUDY_DATE, Tag.STUDY_TIME, Tag.STUDY_ID)
                .empty(
                        Tag.ACCESSION_NUMBER,
                        Tag.REFERRING_PHYSICIAN_NAME,
                        Tag.OPERATORS_NAME,
                        Tag.POSITION_REFERENCE_INDICATOR);
        details.forEach((detail, value) -> content.whole(Tag.valueOf(detail.name()), value));
        byte[] bytes = content.text(
                        Tag.SPECIFIC_CHARACTER_SET,
                        charset.equals(StandardCharsets.UTF_8) ? "ISO_IR 192" : "ISO_IR 100")
                .text(Tag.INSTANCE_CREATION_DATE, date())
                .text(Tag.INSTANCE_CREATION_TIME, time())
                .text(Tag.SOP_CLASS_UID, instance.kind().classUid)
                .text(Tag.SOP_INSTANCE_UID, instance.uid())
                .text(Tag.MODALITY, instance.kind().name())
                .text(Tag.MANUFACTURER, "Apertura")
                .text(Tag.MANUFACTURER_MODEL_NAME, "Apertura")
                .text(Tag.SOFTWARE_VERSIONS, Version.current())
                .text(Tag.PATIENT_NAME, patientName)
                .whole(Tag.PATIENT_ID, patientId)
                .text(Tag.STUDY_INSTANCE_UID, uid)
                .text(Tag.SERIES_INSTANCE_UID, instance.seriesUid())
                .integers(Tag.SERIES_NUMBER, instance.kind().ordinal() + 1)
                .integers(Tag.INSTANCE_NUMBER, instance.number())
                .text(Tag.FRAME_OF_REFERENCE_UID, frameUid)
                .toFile(instance, charset);
        AtomicFile.checkReadable(Path.of(instance.kind().name()), () -> readBack(instance.kind(), bytes));
        return bytes;
    }

    private static Object readBack(Instance.Kind kind, byte[] bytes) throws IOException {
        Attributes file = new Parser(new ByteArrayInputStream(bytes), bytes.length, true).read();
        return switch (kind) {
            case CT -> new Pixels(file, ImagePlane.of(file).size(), 1);
            case RTSTRUCT -> StructureSetReader.read(file, null, new ArrayList<>());
            case RTPLAN -> RtPlanReader.read(file, "", PatientPosition.HFS);
            case RTDOSE -> RtDoseReader.read(file, Double.NaN);
            case REG -> SpatialRegistration.frames(file);
        };
    }
}
