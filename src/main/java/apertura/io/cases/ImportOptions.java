package apertura.io.cases;

/**
 * How to import.
 *
 * @param anonymise drops the patient's name, ID and UIDs, and the case's name, which often holds them
 * @param choice which of {@link CaseFiles#choices} to take, counting from 1; 0 when the source should have only one
 */
public record ImportOptions(boolean anonymise, int choice) {
    public static final ImportOptions DEFAULT = new ImportOptions(false, 0);
}
