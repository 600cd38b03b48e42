package apertura.model;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a structure besides its shape.
 *
 * @param roiNumber its number in the clinic's structure set, or null if it is not in one
 * @param type DICOM's interpreted type, such as EXTERNAL or PTV; empty if unknown
 * @param density the source's override of the CT, relative to water, or null
 * @param original the source's structure of which it is an edited version, or null
 */
public record Traits(
        @Nullable Integer roiNumber,
        String type,
        @Nullable Double density,
        @Nullable Structure original) {
    public static final Traits NONE = new Traits(null, "", null);
    public static final String EXTERNAL = "EXTERNAL";
    public static final String BOLUS = "BOLUS";
    public static final String SUPPORT = "SUPPORT";

    public Traits(@Nullable Integer roiNumber, String type, @Nullable Double density) {
        this(roiNumber, type, density, null);
    }

    /** Whether a source's structure of this kind changes a computed dose. */
    public boolean changesDose() {
        return density != null || Set.of(EXTERNAL, BOLUS, SUPPORT, "FIXATION").contains(type);
    }
}
