package apertura.model;

import java.util.Locale;
import java.util.Optional;

/** A kind of goal: a figure of a structure's dose, with its text, its exact value and its place on the DVH. */
public sealed interface Metric
        permits Metric.VolumeAtDose,
                Metric.DoseAtVolume,
                Metric.ColdVolume,
                Metric.ColdDose,
                Metric.Geud,
                Metric.Statistic,
                Metric.Probability,
                TargetIndex {
    Unit unit();

    /** In the metric's unit. */
    double value(KnownDoses doses);

    /** The dose that a goal with this limit speaks of. */
    default double doseGy(double limit) {
        return limit;
    }

    /** Whether more dose makes the figure smaller, so that a lower limit on it is an upper limit on dose. */
    default boolean fallsWithDose() {
        return false;
    }

    /** The goal holds when this lies on the right side of {@link #doseGy}. */
    default double decidingGy(KnownDoses doses, Sense sense, double limit) {
        return value(doses);
    }

    /** The volume at which a goal with this limit touches the DVH. Empty for a figure of the whole curve. */
    default Optional<Volume> markerVolume(double limit) {
        return Optional.empty();
    }

    /** A goal of this metric, moved to another dose. */
    default Goal atDose(Goal goal, double gy) {
        return goal.with(this, gy);
    }

    /** A goal of this metric, moved to another amount of its {@link #markerVolume}, if it names one. */
    default Goal atVolume(Goal goal, double amount) {
        return goal;
    }

    /** The volume that gets the dose or more, in % or cc. */
    record VolumeAtDose(double doseGy, Unit unit) implements Metric {
        public VolumeAtDose {
            if (!(doseGy >= 0) || !Double.isFinite(doseGy) || unit == Unit.GY) {
                throw new BadInputException("V needs a dose of 0 Gy or more and a limit in percent or cc");
            }
        }

        @Override
        public double value(KnownDoses doses) {
            return doses.volumeAt(doseGy, unit);
        }

        @Override
        public double doseGy(double limit) {
            return doseGy;
        }

        @Override
        public double decidingGy(KnownDoses doses, Sense sense, double limit) {
            return sense == Sense.AT_LEAST ? doses.leastGyWithin(limit, unit) : doses.mostGyBeyond(limit, unit);
        }

        @Override
        public Optional<Volume> markerVolume(double limit) {
            return Optional.of(new Volume(limit, unit));
        }

        @Override
        public Goal atDose(Goal goal, double gy) {
            return goal.with(new VolumeAtDose(gy, unit), goal.limit());
        }

        @Override
        public Goal atVolume(Goal goal, double amount) {
            return goal.with(this, amount);
        }

        @Override
        public String toString() {
            return "V" + Decimals.plain(doseGy);
        }
    }

    /** The least dose in the hottest volume, without interpolation. */
    record DoseAtVolume(double volume, Unit volumeUnit) implements Metric {
        public DoseAtVolume {
            if (!(volume >= 0)
                    || !Double.isFinite(volume)
                    || volumeUnit == Unit.GY
                    || (volumeUnit == Unit.PERCENT && volume > 100)) {
                throw new BadInputException("D needs a volume from 0 to 100 percent, or of 0 cc or more");
            }
        }

        @Override
        public Unit unit() {
            return Unit.GY;
        }

        @Override
        public double value(KnownDoses doses) {
            return doses.leastGyWithin(volume, volumeUnit);
        }

        @Override
        public Optional<Volume> markerVolume(double limit) {
            return Optional.of(new Volume(volume, volumeUnit));
        }

        @Override
        public Goal atVolume(Goal goal, double amount) {
            return goal.with(new DoseAtVolume(amount, volumeUnit), goal.limit());
        }

        @Override
        public String toString() {
            return "D" + Decimals.plain(volume) + volumeUnit.symbol();
        }
    }

    /** The volume that gets less than the dose, in % or cc. */
    record ColdVolume(double doseGy, Unit unit) implements Metric {
        public ColdVolume {
            if (!(doseGy >= 0) || !Double.isFinite(doseGy) || unit == Unit.GY) {
                throw new BadInputException("CV needs a dose of 0 Gy or more and a limit in percent or cc");
            }
        }

        @Override
        public double value(KnownDoses doses) {
            return doses.volumeAt(0, unit) - doses.volumeAt(doseGy, unit);
        }

        @Override
        public double doseGy(double limit) {
            return doseGy;
        }

        @Override
        public boolean fallsWithDose() {
            return true;
        }

        @Override
        public double decidingGy(KnownDoses doses, Sense sense, double limit) {
            return new VolumeAtDose(doseGy, unit).decidingGy(doses, sense, doses.volumeAt(0, unit) - limit);
        }

        @Override
        public Optional<Volume> markerVolume(double limit) {
            return Optional.of(new Volume(limit, unit, true));
        }

        @Override
        public Goal atDose(Goal goal, double gy) {
            return goal.with(new ColdVolume(gy, unit), goal.limit());
        }

        @Override
        public Goal atVolume(Goal goal, double amount) {
            return goal.with(this, amount);
        }

        @Override
        public String toString() {
            return "CV" + Decimals.plain(doseGy) + "Gy";
        }
    }

    /** The greatest dose in the coldest volume, without interpolation. */
    record ColdDose(double volume, Unit volumeUnit) implements Metric {
        public ColdDose {
            if (!(volume > 0)
                    || !Double.isFinite(volume)
                    || volumeUnit == Unit.GY
                    || (volumeUnit == Unit.PERCENT && volume > 100)) {
                throw new BadInputException("DC needs a volume above 0, and of 100 percent at most");
            }
        }

        @Override
        public Unit unit() {
            return Unit.GY;
        }

        @Override
        public double value(KnownDoses doses) {
            return Math.max(doses.minGy(), doses.mostGyBeyond(doses.volumeAt(0, volumeUnit) - volume, volumeUnit));
        }

        @Override
        public Optional<Volume> markerVolume(double limit) {
            return Optional.of(new Volume(volume, volumeUnit, true));
        }

        @Override
        public Goal atVolume(Goal goal, double amount) {
            return amount > 0 ? goal.with(new ColdDose(amount, volumeUnit), goal.limit()) : goal;
        }

        @Override
        public String toString() {
            return "DC" + Decimals.plain(volume) + volumeUnit.symbol();
        }
    }

    /** The generalised equivalent uniform dose, (mean of dose^a)^(1/a). */
    record Geud(double a) implements Metric {
        /** Beyond this a gEUD is as good as a maximum or a minimum. */
        private static final double MOST_EXPONENT = 100;

        public Geud {
            if (!(Math.abs(a) <= MOST_EXPONENT) || Math.abs(a) < 1 / MOST_EXPONENT) {
                throw new BadInputException("a gEUD's exponent a must lie between 0.01 and 100, with either sign, not "
                        + Decimals.plain(a));
            }
        }

        @Override
        public Unit unit() {
            return Unit.GY;
        }

        @Override
        public double value(KnownDoses doses) {
            // Relative to the dose that dominates, so that no power overflows.
            double scaleGy = a > 0 ? doses.maxGy() : doses.minGy();
            return scaleGy == 0 ? 0 : scaleGy * Math.pow(doses.mean(gy -> Math.pow(gy / scaleGy, a)), 1 / a);
        }

        @Override
        public String toString() {
            return "gEUD(a=" + Decimals.plain(a) + ")";
        }
    }

    /** The greatest, least or mean dose. */
    enum Statistic implements Metric {
        MAX,
        MIN,
        MEAN;

        @Override
        public Unit unit() {
            return Unit.GY;
        }

        @Override
        public double value(KnownDoses doses) {
            return switch (this) {
                case MAX -> doses.maxGy();
                case MIN -> doses.minGy();
                case MEAN -> doses.mean(gy -> gy);
            };
        }

        @Override
        public Optional<Volume> markerVolume(double limit) {
            return this == MEAN ? Optional.empty() : Optional.of(new Volume(this == MAX ? 0 : 100, Unit.PERCENT));
        }

        @Override
        public String toString() {
            return "D" + name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * The chance of a complication (NTCP) or of tumour control (TCP), in %. The dose that it speaks of is the uniform one.
     *
     * @param source of the parameters, or empty
     */
    record Probability(boolean ofControl, Response response, String source) implements Metric {
        /** The limit that every dose meets, which makes the goal a mere figure. */
        public double openLimit() {
            return ofControl ? 0 : 100;
        }

        @Override
        public Unit unit() {
            return Unit.PERCENT;
        }

        @Override
        public double value(KnownDoses doses) {
            return 100 * response.probability(response.uniformGy(doses));
        }

        @Override
        public double doseGy(double limit) {
            return limit == openLimit() ? 0 : response.doseGy(limit / 100);
        }

        @Override
        public double decidingGy(KnownDoses doses, Sense sense, double limit) {
            return limit == openLimit() ? 0 : response.uniformGy(doses);
        }

        @Override
        public Goal atDose(Goal goal, double gy) {
            return goal.with(this, Math.round(1000 * response.probability(gy)) / 10.0);
        }

        @Override
        public String toString() {
            return (ofControl ? "TCP(" : "NTCP(") + response + (source.isEmpty() ? "" : ", source=" + source) + ")";
        }
    }
}
