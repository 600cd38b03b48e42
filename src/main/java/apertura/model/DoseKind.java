package apertura.model;

/** What the grays of a dose stand for. */
public enum DoseKind {
    PHYSICAL,
    /** The dose in fractions of 2 Gy that has the same effect. */
    EQD2,
    /** The biologically effective dose. */
    BED,
    /** Corrected for its effect by another system, which does not say how. */
    EFFECTIVE
}
