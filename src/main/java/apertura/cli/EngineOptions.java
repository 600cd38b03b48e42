package apertura.cli;

import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose how a dose is computed. */
final class EngineOptions {
    @Option(
            names = "--engine",
            paramLabel = "NAME",
            description = "pencil or monte-carlo. Default: a plan's own, or else the Monte Carlo for a target in lung.")
    private @Nullable String engine;

    @Option(
            names = "--noise",
            paramLabel = "PERCENT",
            description =
                    "The Monte Carlo's noise: one standard deviation where the dose is above half its maximum, in %% of that. Default: a plan's own, or else 1.")
    private @Nullable Double noisePercent;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The Monte Carlo's seed; the same one gives the same dose. Default: a plan's own, or else 1.")
    private @Nullable Integer seed;

    EngineChoice choice() {
        return new EngineChoice(engine == null ? null : EngineKind.of(engine), noisePercent, seed);
    }
}
