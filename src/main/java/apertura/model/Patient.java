package apertura.model;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Whose case this is, as far as the source says. Unknown fields are empty. */
public record Patient(
        String name,
        String id,
        PatientPosition position,
        String studyUid,
        String frameOfReferenceUid,
        Map<Detail, String> details) {
    public static final Patient UNKNOWN = new Patient("", "", PatientPosition.HFS, "", "");

    /** What else an export must repeat for a clinic's system to match patient and study. The names are DICOM's. */
    public enum Detail {
        ISSUER_OF_PATIENT_ID,
        PATIENT_BIRTH_DATE,
        PATIENT_BIRTH_TIME,
        PATIENT_SEX,
        STUDY_DATE,
        STUDY_TIME,
        STUDY_ID,
        STUDY_DESCRIPTION,
        ACCESSION_NUMBER,
        REFERRING_PHYSICIAN_NAME,
        POSITION_REFERENCE_INDICATOR
    }

    public Patient {
        details = Map.copyOf(details);
    }

    public Patient(String name, String id, PatientPosition position, String studyUid, String frameOfReferenceUid) {
        this(name, id, position, studyUid, frameOfReferenceUid, Map.of());
    }

    /** Those of which the source gives a value. */
    public static Map<Detail, String> details(Function<Detail, String> source) {
        return Arrays.stream(Detail.values())
                .filter(detail -> !source.apply(detail).isEmpty())
                .collect(Collectors.toMap(detail -> detail, source));
    }

    public Patient anonymised() {
        return new Patient("", "", position, "", "");
    }

    /** Leaves the identity out, so that it cannot reach a log by accident. */
    @Override
    public String toString() {
        return "Patient[" + position + "]";
    }
}
