package apertura.model;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to plan; the window and the command line fill in the same record. A null leaves the choice to the planner.
 *
 * @param values of the {@link Setting}s that are given
 * @param beams set by hand; if there are any, the plan has these and no others
 * @param isocenterMm of computed beams and arcs
 * @param avoided gantry angles at which no beam is on
 * @param couchesDeg further couch angles for computed beams, or the one of computed arcs
 * @param without the additions that are turned off
 * @param machine what the plan must be deliverable on
 * @param energy which of the machine's beams the plan gets
 * @param sparing by an organ's name, how many steps more than usual it is spared; fewer if negative
 */
public record Settings(
        Method method,
        Map<Setting, Double> values,
        List<BeamAngle> excluded,
        List<BeamAngle> required,
        List<FixedBeam> beams,
        @Nullable Vec3 isocenterMm,
        List<Sector> avoided,
        List<Double> couchesDeg,
        Set<Addition> without,
        @Nullable Machine machine,
        @Nullable BeamQuality energy,
        EngineChoice engine,
        Map<String, Integer> sparing,
        @Nullable Integer threads) {
    public static final double DEFAULT_PHI = 0.05;

    public static final Settings DEFAULT = new Settings(
            Method.AUTO,
            Map.of(),
            List.of(),
            List.of(),
            List.of(),
            null,
            List.of(),
            List.of(),
            Set.of(),
            null,
            null,
            EngineChoice.AUTOMATIC,
            Map.of(),
            null);

    public Settings {
        values.forEach(Setting::check);
        if (threads != null && threads < 1) {
            throw new BadInputException("the number of threads must be at least 1, not " + threads);
        }
        values = Map.copyOf(values);
        excluded = List.copyOf(excluded);
        required = List.copyOf(required);
        avoided = List.copyOf(avoided);
        couchesDeg = couchesDeg.stream().map(Settings::couchDeg).distinct().toList();
        beams = List.copyOf(beams);
        if (beams.stream().distinct().count() < beams.size()) {
            throw new BadInputException("a beam is listed twice");
        }
        if (isocenterMm != null && !isocenterMm.isFinite()) {
            throw new BadInputException("the isocentre needs three finite coordinates");
        }
        without = Set.copyOf(without);
        sparing = Collections.unmodifiableMap(new TreeMap<>(sparing));
    }

    /** From 0 up to 360. Refuses one that no couch reaches. */
    static double couchDeg(double degrees) {
        double turned = degrees - 360 * Math.floor(degrees / 360) + 0.0;
        if (!(turned <= 100 || turned >= 260)) {
            throw new BadInputException("a couch turns at most 100 degrees either way: 0 to 100, or 260 to 360");
        }
        return turned;
    }

    /** The planner chooses no angle, so Φ has no effect. */
    public boolean fixesAngles() {
        return !beams.isEmpty() || isOn(Setting.TANGENTS);
    }

    /** Whether they ask for beams that only the dose engine has, whatever beams the case brings. */
    public boolean asksForComputedBeams() {
        return Stream.of(Setting.COMPUTE, Setting.TANGENTS, Setting.FLASH, Setting.CONFORMAL)
                        .anyMatch(this::isOn)
                || isocenterMm != null
                || beams.stream().anyMatch(FixedBeam::needsEngine);
    }

    public @Nullable Double get(Setting setting) {
        return values.get(setting);
    }

    public double amount(Setting setting) {
        return values.getOrDefault(setting, 0.0);
    }

    public boolean isOn(Setting setting) {
        return values.containsKey(setting);
    }

    private @Nullable Integer count(Setting setting) {
        Double value = get(setting);
        return value == null ? null : value.intValue();
    }

    public @Nullable Double phi() {
        return get(Setting.PHI);
    }

    public double effectivePhi() {
        return values.getOrDefault(Setting.PHI, DEFAULT_PHI);
    }

    public @Nullable Integer maxAngles() {
        return count(Setting.MAX_ANGLES);
    }

    public @Nullable Integer maxApertures() {
        return count(Setting.MAX_APERTURES);
    }

    public @Nullable Integer iterations() {
        return count(Setting.ITERATIONS);
    }

    public @Nullable Integer fractions() {
        return count(Setting.FRACTIONS);
    }

    public MachineRules rules() {
        return new MachineRules(
                amount(Setting.MIN_AREA),
                amount(Setting.MIN_WEIGHT),
                isOn(Setting.NO_INTERDIGITATION)
                        || (machine != null && !machine.limits().interdigitation()));
    }

    /** A published method as its paper has it, or nearly. Corrective steps rest on every other addition. */
    public boolean isUncorrected() {
        return !method.equals(Method.AUTO) && !without.isEmpty();
    }

    /** The run is after the best dose, and neither after the leanest plan nor after a paper's own. */
    public boolean seeksBestDose() {
        return !isUncorrected() && !isOn(Setting.LEAN);
    }

    public boolean wantsSimpleApertures() {
        return !isUncorrected() && !isOn(Setting.ANY_SHAPES) && arcCount() == 0;
    }

    /** 0 for step-and-shoot beams. */
    public int arcCount() {
        return Objects.requireNonNullElse(count(Setting.ARCS), isOn(Setting.ARC) ? 1 : 0);
    }

    /** A stereotactic plan's arcs are the planner's to lay out, unless the user says anything about them. */
    public boolean leavesArcsOpen() {
        return isOn(Setting.STEREOTACTIC)
                && couchesDeg.isEmpty()
                && Stream.of(Setting.ARCS, Setting.ARC_FROM, Setting.ARC_TO).noneMatch(this::isOn);
    }

    public boolean avoids(double gantryDeg) {
        return avoided.stream().anyMatch(sector -> sector.contains(gantryDeg));
    }

    /** The {@link Sector#signed} angle at which the first arc starts. A full one runs from 180 round to 180. */
    public double arcFromDeg() {
        return arcEnd(Setting.ARC_FROM, -180);
    }

    public double arcToDeg() {
        return arcEnd(Setting.ARC_TO, 180);
    }

    private double arcEnd(Setting end, double ofFullArc) {
        double degrees = Sector.signed(values.getOrDefault(end, 180.0));
        return Math.abs(degrees) > 179.99 ? ofFullArc : degrees;
    }

    /** Whether an arc may have its beam on at this angle. */
    public boolean sweeps(double gantryDeg) {
        return (Sector.signed(gantryDeg) - arcFromDeg()) * (Sector.signed(gantryDeg) - arcToDeg()) <= 0
                && !avoids(gantryDeg);
    }

    public boolean uses(Addition addition) {
        return !without.contains(addition);
    }

    public Builder toBuilder() {
        return new Builder(this);
    }

    /** A copy under change. */
    public static final class Builder {
        private final Map<Setting, Double> values = new EnumMap<>(Setting.class);
        private Method method;
        private List<BeamAngle> excluded;
        private List<BeamAngle> required;
        private List<FixedBeam> beams;
        private @Nullable Vec3 isocenterMm;
        private List<Sector> avoided;
        private List<Double> couchesDeg;
        private Set<Addition> without;
        private @Nullable Machine machine;
        private @Nullable BeamQuality energy;
        private EngineChoice engine;
        private final Map<String, Integer> sparing = new TreeMap<>();
        private @Nullable Integer threads;

        private Builder(Settings from) {
            values.putAll(from.values);
            method = from.method;
            excluded = from.excluded;
            required = from.required;
            beams = from.beams;
            isocenterMm = from.isocenterMm;
            avoided = from.avoided;
            couchesDeg = from.couchesDeg;
            without = from.without;
            machine = from.machine;
            energy = from.energy;
            engine = from.engine;
            sparing.putAll(from.sparing);
            threads = from.threads;
        }

        /** Null takes the setting away. */
        public Builder set(Setting setting, @Nullable Number value) {
            if (value == null || (value.doubleValue() == 0 && setting.kind().absentIsZero())) {
                values.remove(setting);
            } else {
                values.put(setting, value.doubleValue());
            }
            return this;
        }

        public Builder turn(Setting setting, boolean on) {
            return set(setting, on ? 1 : 0);
        }

        public Builder phi(@Nullable Double value) {
            return set(Setting.PHI, value);
        }

        public Builder maxAngles(@Nullable Integer value) {
            return set(Setting.MAX_ANGLES, value);
        }

        public Builder maxApertures(@Nullable Integer value) {
            return set(Setting.MAX_APERTURES, value);
        }

        public Builder iterations(@Nullable Integer value) {
            return set(Setting.ITERATIONS, value);
        }

        public Builder fractions(@Nullable Integer value) {
            return set(Setting.FRACTIONS, value);
        }

        public Builder rules(MachineRules value) {
            return set(Setting.MIN_AREA, value.minAreaCm2())
                    .set(Setting.MIN_WEIGHT, value.minWeight())
                    .turn(Setting.NO_INTERDIGITATION, value.noInterdigitation());
        }

        public Builder method(Method value) {
            method = value;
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

        public Builder beams(List<FixedBeam> value) {
            beams = value;
            return this;
        }

        public Builder isocenterMm(@Nullable Vec3 value) {
            isocenterMm = value;
            return this;
        }

        public Builder avoided(List<Sector> value) {
            avoided = value;
            return this;
        }

        public Builder couchesDeg(List<Double> value) {
            couchesDeg = value;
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

        public Builder machine(@Nullable Machine value) {
            machine = value;
            return this;
        }

        public Builder energy(@Nullable BeamQuality value) {
            energy = value;
            return this;
        }

        public Builder engine(EngineChoice value) {
            engine = value;
            return this;
        }

        /** Adds to the organ's steps. */
        public Builder spare(String organ, int steps) {
            sparing.merge(organ, steps, Integer::sum);
            sparing.remove(organ, 0);
            return this;
        }

        public Settings build() {
            return new Settings(
                    method,
                    values,
                    excluded,
                    required,
                    beams,
                    isocenterMm,
                    avoided,
                    couchesDeg,
                    without,
                    machine,
                    energy,
                    engine,
                    sparing,
                    threads);
        }
    }
}
