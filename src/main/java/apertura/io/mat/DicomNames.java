package apertura.io.mat;

/** A person's name as MATLAB's dicominfo leaves it. */
public final class DicomNames {
    private DicomNames() {}

    /** Text as it is, and a struct of parts as Family^Given. */
    public static String person(MatValue name) {
        String given = name.field("GivenName").text();
        return name.text() + name.field("FamilyName").text() + (given.isEmpty() ? "" : "^" + given);
    }
}
