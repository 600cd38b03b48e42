package apertura.io.cases;

import apertura.model.BadInputException;
import java.nio.file.Path;
import java.util.List;

/**
 * How to import.
 *
 * @param anonymise drops the patient's name, ID and UIDs, and the case's name, which often holds them
 * @param choice which of {@link CaseFiles#choices} to take, counting from 1; 0 when the source should have only one
 * @param with more DICOM files or folders that belong to the case
 * @param referenceGy what 1 stands for in a relative RT Dose; NaN if it is not known
 */
public record ImportOptions(boolean anonymise, int choice, List<Path> with, double referenceGy) {
    public static final ImportOptions DEFAULT = new ImportOptions(false, 0);

    public ImportOptions {
        with = List.copyOf(with);
        if (referenceGy <= 0 || Double.isInfinite(referenceGy)) {
            throw new BadInputException("the reference dose must be more than 0 Gy");
        }
    }

    public ImportOptions(boolean anonymise, int choice) {
        this(anonymise, choice, List.of(), Double.NaN);
    }

    public ImportOptions anonymised() {
        return new ImportOptions(true, choice, with, referenceGy);
    }

    public ImportOptions choosing(int number) {
        return new ImportOptions(anonymise, number, with, referenceGy);
    }
}
