package apertura.model;

/** How the patient lies on the couch: head or feet first, supine or prone. */
public enum PatientPosition {
    HFS(1, 1),
    HFP(1, -1),
    FFS(-1, 1),
    FFP(-1, -1);

    private final int headFirst;
    private final int supine;

    PatientPosition(int headFirst, int supine) {
        this.headFirst = headFirst;
        this.supine = supine;
    }

    /** A DICOM patient direction in IEC 61217 couch axes: y towards the gantry, z up. */
    Vec3 toCouch(Vec3 patient) {
        return new Vec3(headFirst * supine * patient.x(), headFirst * patient.z(), -supine * patient.y());
    }
}
