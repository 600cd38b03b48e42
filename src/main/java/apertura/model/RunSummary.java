package apertura.model;

import java.util.Objects;
import java.util.Optional;

/**
 * What a run reports beside its plan. It holds no clock time, so the same input writes the same file.
 *
 * @param stopReason a clause that follows "Stopped because"
 * @param sumMaxY the achieved Σ max y, to be shown beside phi; it may exceed phi. Both are NaN where no angles were chosen
 * @param fractionsAssumed neither the settings nor the case gave the number of fractions
 */
public record RunSummary(String stopReason, int iterations, double phi, double sumMaxY, boolean fractionsAssumed) {
    /** After the apertures' largest weights were multiplied by this on average. */
    public RunSummary scaled(double factor) {
        return new RunSummary(stopReason, iterations, phi, sumMaxY * factor, fractionsAssumed);
    }

    /** What Φ did for a plan of so many angles, without the full stop. Empty where no angles were chosen. */
    Optional<String> aboutPhi(int angles, Settings settings) {
        int required = (int) settings.required().stream().distinct().count();
        String effect = required >= angles
                ? " added no beam angle: all were required"
                : Objects.equals(settings.maxAngles(), angles)
                        ? " did not set the number of angles: the limit of " + angles + " did"
                        : (settings.phi() == null ? " goes with " : " gave ")
                                + Decimals.count(angles - required, "beam angle")
                                + (required > 0 ? " beside the " + required + " required" : "");
        return Double.isNaN(phi)
                ? Optional.empty()
                : Optional.of("Φ = " + Decimals.plain(phi) + (settings.phi() == null ? " (chosen)" : "") + effect
                        + "; achieved Σ max y = " + Decimals.fixed(sumMaxY, 4)
                        + (sumMaxY > phi ? ", so Φ is a price here and not a limit" : ""));
    }
}
