package apertura.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a user has asked of the dose calculation. A null leaves it to the plan, or to Apertura. A noise or a seed asks for the Monte Carlo. */
public record EngineChoice(
        @Nullable EngineKind engine,
        @Nullable Double noisePercent,
        @Nullable Integer seed) {
    public static final EngineChoice AUTOMATIC = new EngineChoice(null, null, null);

    public EngineChoice {
        if (noisePercent != null) {
            Calculation.checkNoise(noisePercent);
        }
        if (noisePercent != null || seed != null) {
            if (engine == EngineKind.PENCIL) {
                throw new BadInputException("the pencil beam has no noise and no seed; they are the Monte Carlo's");
            }
            engine = EngineKind.MONTE_CARLO;
        }
    }

    public static EngineChoice of(EngineKind engine) {
        return new EngineChoice(engine, null, null);
    }

    /** What was asked, with the rest from this calculation. */
    public Calculation over(Calculation usual) {
        if (Objects.requireNonNullElse(engine, usual.engine()) == EngineKind.PENCIL) {
            return Calculation.PENCIL.onFineGrid(usual.fineGrid());
        }
        Calculation base = usual.isMonteCarlo() ? usual : Calculation.MONTE_CARLO;
        return new Calculation(
                EngineKind.MONTE_CARLO,
                Objects.requireNonNullElse(noisePercent, base.noisePercent()),
                Objects.requireNonNullElse(seed, base.seed()),
                usual.fineGrid());
    }
}
