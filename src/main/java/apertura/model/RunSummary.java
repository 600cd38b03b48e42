package apertura.model;

/**
 * What a run reports beside its plan. It holds no clock time, so the same input writes the same file.
 *
 * @param stopReason a clause that follows "Stopped because"
 * @param sumMaxY the achieved Σ max y, to be shown beside phi; it may exceed phi. Both are NaN where no angles were chosen
 * @param fractionsAssumed neither the settings nor the case gave the number of fractions
 */
public record RunSummary(String stopReason, int iterations, double phi, double sumMaxY, boolean fractionsAssumed) {}
