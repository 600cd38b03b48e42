package apertura.model;

/**
 * How a dose is computed. The same calculation always gives the same dose.
 *
 * @param noisePercent the most that the Monte Carlo may leave: one standard deviation in the voxels above half the maximum, in % of the maximum
 * @param seed of the Monte Carlo's random numbers
 * @param fineGrid the dose is computed on a grid of 2 mm where the case's is coarser
 */
public record Calculation(EngineKind engine, double noisePercent, int seed, boolean fineGrid) {
    public static final double USUAL_NOISE_PERCENT = 1;
    public static final Calculation PENCIL = new Calculation(EngineKind.PENCIL, 0, 0);
    public static final Calculation MONTE_CARLO = new Calculation(EngineKind.MONTE_CARLO, USUAL_NOISE_PERCENT, 1);

    public Calculation {
        if (engine == EngineKind.MONTE_CARLO) {
            checkNoise(noisePercent);
        }
    }

    /** On the case's own grid. */
    public Calculation(EngineKind engine, double noisePercent, int seed) {
        this(engine, noisePercent, seed, false);
    }

    public Calculation onFineGrid(boolean fine) {
        return new Calculation(engine, noisePercent, seed, fine);
    }

    static void checkNoise(double percent) {
        Bounds.within(percent, 0.1, 10, "the noise, in %,");
    }

    /** "pencil beam", or "Monte Carlo with 0.98 % of noise (seed 1)". */
    public String describe(double reachedNoisePercent) {
        return engine.title()
                + (isMonteCarlo()
                        ? " with " + Decimals.fixed(reachedNoisePercent, 2) + " % of noise (seed " + seed + ")"
                        : "")
                + (fineGrid ? " on a grid of 2 mm or finer" : "");
    }

    public boolean isMonteCarlo() {
        return engine == EngineKind.MONTE_CARLO;
    }
}
