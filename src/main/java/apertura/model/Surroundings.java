package apertura.model;

/** The dose in a target and around it, as far as no other target is nearer. */
public interface Surroundings {
    /** The volume that gets this dose or more. */
    double ccAt(double doseGy);

    /** The least dose in the hottest volume. */
    double gyWithin(double cc);

    /** The greatest dose {@link TargetIndex#FAR_MM} or more from every target. */
    double farthestGy();
}
