package apertura.io.export;

import java.util.Locale;

/** What a plan can be exported as. */
public enum Format {
    DICOM,
    PDF,
    CSV;

    /** Whether the export is a folder of files rather than one file. */
    public boolean isFolder() {
        return this != PDF;
    }

    /** The name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
