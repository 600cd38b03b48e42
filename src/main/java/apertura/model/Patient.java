package apertura.model;

/** Whose case this is, as far as the source says. Unknown fields are empty. */
public record Patient(String name, String id, PatientPosition position, String studyUid, String frameOfReferenceUid) {
    public static final Patient UNKNOWN = new Patient("", "", PatientPosition.HFS, "", "");

    public Patient anonymised() {
        return new Patient("", "", position, "", "");
    }

    /** Leaves the identity out, so that it cannot reach a log by accident. */
    @Override
    public String toString() {
        return "Patient[" + position + "]";
    }
}
