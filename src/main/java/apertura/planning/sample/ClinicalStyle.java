package apertura.planning.sample;

import apertura.model.Setting;
import apertura.model.Settings;

/**
 * What a physicist might choose about a good plan, beside its goals. Doses are shares of a target's prescription. A weight is
 * that of a squared dose, and a price that of a gray of mean dose over the prescription.
 *
 * @param evenTo a target's dose is even from its prescription up to this
 * @param hotWeight of a target's dose above that band, and {@code coldWeight} of one below it
 * @param farDose outside a target the dose should fall from the prescription to this
 * @param fallOffMm over this distance it should cover 63 % of that fall
 * @param fallOffWeight of dose above that fall-off
 * @param organPrice of the organs' mean dose, and {@code tissuePrice} of that of all tissue outside the targets
 * @param edgePrice the outline of an open field at its usual weight costs this share of the squared prescription
 * @param beams the usual number of beam angles
 * @param segments the usual greatest number of step-and-shoot segments
 */
public record ClinicalStyle(
        double evenTo,
        double hotWeight,
        double coldWeight,
        double farDose,
        double fallOffMm,
        double fallOffWeight,
        double organPrice,
        double tissuePrice,
        double edgePrice,
        int beams,
        int segments) {
    /** Set on the prostate, the sample and eight head-and-neck patients. */
    private static final ClinicalStyle USUAL =
            new ClinicalStyle(1.02, 1.3, 2, 0.38, 12, 0.22, 0.012, 0.006, 7e-4, 9, 70);
    /** Two opposed beams give all that they cross the target's dose, so no fall-off is asked for. Set on one breast. */
    private static final ClinicalStyle TANGENTIAL =
            new ClinicalStyle(1.02, 1.3, 2, 1, 12, 0.22, 0.012, 0.006, 7e-4, 2, 12);
    /** Only the goals bound the target's peak. Set on a lung tumour and on five brain metastases. */
    private static final ClinicalStyle STEREOTACTIC =
            new ClinicalStyle(1, 0, 0.1, 0.25, 3, 1, 0.012, 0.006, 7e-4, 13, 50);

    public static ClinicalStyle of(Settings settings) {
        return settings.isOn(Setting.STEREOTACTIC)
                ? STEREOTACTIC
                : settings.isOn(Setting.TANGENTS) ? TANGENTIAL : USUAL;
    }
}
