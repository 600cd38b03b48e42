package apertura.model;

import java.util.Locale;

/** A figure of a structure's dose. Its text is the left side of a goal. */
public sealed interface Metric {
    Unit unit();

    /** The volume that gets the dose or more, in % or cc. */
    record VolumeAtDose(double doseGy, Unit unit) implements Metric {
        public VolumeAtDose {
            if (!(doseGy >= 0) || !Double.isFinite(doseGy) || unit == Unit.GY) {
                throw new BadInputException("V needs a dose of 0 Gy or more and a limit in percent or cc");
            }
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
        public String toString() {
            return "D" + Decimals.plain(volume) + volumeUnit.symbol();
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
        public String toString() {
            return "D" + name().toLowerCase(Locale.ROOT);
        }
    }
}
