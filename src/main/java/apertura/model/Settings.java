package apertura.model;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to plan; the window and the command line fill in the same record. A null leaves the choice to the planner.
 *
 * @param without the additions that are turned off
 */
public record Settings(
        Method method,
        @Nullable Double phi,
        @Nullable Integer maxAngles,
        @Nullable Integer maxApertures,
        @Nullable Integer iterations,
        @Nullable Integer fractions,
        MachineRules rules,
        List<BeamAngle> excluded,
        List<BeamAngle> required,
        Set<Addition> without,
        @Nullable Integer threads) {
    public static final double DEFAULT_PHI = 0.05;
    public static final Settings DEFAULT = new Settings(
            Method.AUTO, null, null, null, null, null, MachineRules.NONE, List.of(), List.of(), Set.of(), null);

    public Settings {
        if (phi != null && !(phi > 0 && phi <= 1)) {
            throw new BadInputException("the angle budget phi must lie in (0, 1], not " + Decimals.plain(phi));
        }
        atLeastOne(maxAngles, "the angle limit");
        atLeastOne(maxApertures, "the aperture limit");
        atLeastOne(iterations, "the number of iterations");
        atLeastOne(fractions, "the number of fractions");
        atLeastOne(threads, "the number of threads");
        excluded = List.copyOf(excluded);
        required = List.copyOf(required);
        without = Set.copyOf(without);
    }

    private static void atLeastOne(@Nullable Integer value, String what) {
        if (value != null && value < 1) {
            throw new BadInputException(what + " must be at least 1, not " + value);
        }
    }

    public double effectivePhi() {
        return phi == null ? DEFAULT_PHI : phi;
    }

    public boolean uses(Addition addition) {
        return !without.contains(addition);
    }

    public Builder toBuilder() {
        return new Builder(this);
    }

    /** A copy under change. */
    public static final class Builder {
        private Method method;
        private @Nullable Double phi;
        private @Nullable Integer maxAngles;
        private @Nullable Integer maxApertures;
        private @Nullable Integer iterations;
        private @Nullable Integer fractions;
        private MachineRules rules;
        private List<BeamAngle> excluded;
        private List<BeamAngle> required;
        private Set<Addition> without;
        private @Nullable Integer threads;

        private Builder(Settings from) {
            method = from.method;
            phi = from.phi;
            maxAngles = from.maxAngles;
            maxApertures = from.maxApertures;
            iterations = from.iterations;
            fractions = from.fractions;
            rules = from.rules;
            excluded = from.excluded;
            required = from.required;
            without = from.without;
            threads = from.threads;
        }

        public Builder method(Method value) {
            method = value;
            return this;
        }

        public Builder phi(@Nullable Double value) {
            phi = value;
            return this;
        }

        public Builder maxAngles(@Nullable Integer value) {
            maxAngles = value;
            return this;
        }

        public Builder maxApertures(@Nullable Integer value) {
            maxApertures = value;
            return this;
        }

        public Builder iterations(@Nullable Integer value) {
            iterations = value;
            return this;
        }

        public Builder fractions(@Nullable Integer value) {
            fractions = value;
            return this;
        }

        public Builder rules(MachineRules value) {
            rules = value;
            return this;
        }

        public Builder excluded(List<BeamAngle> value) {
            excluded = value;
            return this;
        }

        public Builder required(List<BeamAngle> value) {
            required = value;
            return this;
        }

        public Builder without(Set<Addition> value) {
            without = value;
            return this;
        }

        public Builder threads(@Nullable Integer value) {
            threads = value;
            return this;
        }

        public Settings build() {
            return new Settings(
                    method,
                    phi,
                    maxAngles,
                    maxApertures,
                    iterations,
                    fractions,
                    rules,
                    excluded,
                    required,
                    without,
                    threads);
        }
    }
}
