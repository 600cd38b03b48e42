package apertura.planning.sample;

/**
 * What a physicist might choose about a good plan, beside its goals. Doses are shares of a target's prescription.
 *
 * @param evenTo a target's dose is even from its prescription up to this
 * @param farDose outside a target the dose should fall from the prescription to this
 * @param fallOffMm over this distance it should cover 63 % of that fall
 * @param organPrice what a gray of the organs' mean dose costs, beside a target's mean squared miss, over the prescription
 * @param tissuePrice the same for the mean dose of all tissue outside the targets
 * @param beams the usual number of beam angles
 * @param segments the usual greatest number of step-and-shoot segments
 */
public record ClinicalStyle(
        double evenTo,
        double farDose,
        double fallOffMm,
        double organPrice,
        double tissuePrice,
        int beams,
        int segments) {
    /** Set on the prostate, the sample and eight head-and-neck patients. */
    public static final ClinicalStyle USUAL = new ClinicalStyle(1.02, 0.38, 12, 0.012, 0.006, 9, 70);
}
