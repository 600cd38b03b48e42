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

    public boolean isHeadFirst() {
        return headFirst > 0;
    }

    public boolean isSupine() {
        return supine > 0;
    }

    /** A direction in IEC 61217 couch axes, y towards the gantry and z up, in DICOM's patient axes. */
    Vec3 fromCouch(Vec3 couch) {
        return new Vec3(headFirst * supine * couch.x(), -supine * couch.z(), headFirst * couch.y());
    }
}
