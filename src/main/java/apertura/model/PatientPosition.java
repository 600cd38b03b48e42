package apertura.model;

import java.util.Arrays;
import java.util.Optional;

/** How the patient lies on the couch: head or feet first; supine, prone, or on the left or right side (decubitus). */
public enum PatientPosition {
    HFS(1, 0, -1),
    HFP(1, 0, 1),
    FFS(-1, 0, -1),
    FFP(-1, 0, 1),
    HFDL(1, -1, 0),
    HFDR(1, 1, 0),
    FFDL(-1, -1, 0),
    FFDR(-1, 1, 0);

    private final int headFirst;
    // The direction away from the couch, in the patient's x and y.
    private final int upX;
    private final int upY;

    PatientPosition(int headFirst, int upX, int upY) {
        this.headFirst = headFirst;
        this.upX = upX;
        this.upY = upY;
    }

    public static Optional<PatientPosition> of(String code) {
        return Arrays.stream(values())
                .filter(position -> position.name().equalsIgnoreCase(code.strip()))
                .findFirst();
    }

    public boolean isHeadFirst() {
        return headFirst > 0;
    }

    public boolean isSupine() {
        return upY < 0;
    }

    public boolean isDecubitus() {
        return upX != 0;
    }

    /** A direction in IEC 61217 couch axes, y towards the gantry and z up, in DICOM's patient axes. */
    public Vec3 fromCouch(Vec3 couch) {
        return isDecubitus()
                ? new Vec3(upX * couch.z(), headFirst * upX * couch.x(), headFirst * couch.y())
                : new Vec3(-headFirst * upY * couch.x(), upY * couch.z(), headFirst * couch.y());
    }

    /** The other way round. */
    public Vec3 toCouch(Vec3 patient) {
        return new Vec3(
                patient.dot(fromCouch(new Vec3(1, 0, 0))),
                headFirst * patient.z(),
                patient.dot(fromCouch(new Vec3(0, 0, 1))));
    }
}
