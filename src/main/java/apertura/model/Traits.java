package apertura.model;

import org.jspecify.annotations.Nullable;

/**
 * What is known of a structure besides its shape.
 *
 * @param roiNumber its number in the clinic's structure set, or null if it is not in one
 * @param type DICOM's interpreted type, such as EXTERNAL or PTV; empty if unknown
 * @param density the source's override of the CT, relative to water, or null
 */
public record Traits(
        @Nullable Integer roiNumber, String type, @Nullable Double density) {
    public static final Traits NONE = new Traits(null, "", null);
    public static final String EXTERNAL = "EXTERNAL";
    public static final String BOLUS = "BOLUS";
}
