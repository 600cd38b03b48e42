package apertura.model;

import java.util.Locale;

/** One of the patient's six sides, in the order of DICOM's axes. */
public enum Side {
    RIGHT,
    LEFT,
    ANTERIOR,
    POSTERIOR,
    INFERIOR,
    SUPERIOR;

    /** Of the axis, with 0 for x, on the side where the coordinate is greater or less. */
    public static Side of(int axis, boolean greater) {
        return values()[2 * axis + (greater ? 1 : 0)];
    }

    public Side opposite() {
        return switch (this) {
            case RIGHT -> LEFT;
            case LEFT -> RIGHT;
            case ANTERIOR -> POSTERIOR;
            case POSTERIOR -> ANTERIOR;
            case INFERIOR -> SUPERIOR;
            case SUPERIOR -> INFERIOR;
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
