package apertura.api;

/** What a plan can be exported as. */
public enum ExportFormat {
    /** A folder with an RT Plan and an RT Dose, and with the CT and the structures unless the clinic has them. */
    DICOM,
    /** The report, as one file. */
    PDF,
    /** A folder of tables. */
    CSV
}
