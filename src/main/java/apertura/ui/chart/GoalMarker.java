package apertura.ui.chart;

import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.model.Unit;

/**
 * A goal's place on the DVH.
 *
 * @param index the goal's place in the list
 * @param coveredCc the volume that the structure's DVH stands for
 */
record GoalMarker(int index, Goal goal, Structure structure, double coveredCc) {
    /** A mean has no place on the curve, so its marker sits at half the volume. */
    double volume(Unit unit) {
        if (goal.metric() instanceof Metric.VolumeAtDose v) {
            return convert(goal.limit(), v.unit(), unit);
        }
        if (goal.metric() instanceof Metric.DoseAtVolume d) {
            return convert(d.volume(), d.volumeUnit(), unit);
        }
        double percent = switch ((Metric.Statistic) goal.metric()) {
            case MAX -> 0;
            case MEAN -> 50;
            case MIN -> 100;
        };
        return convert(percent, Unit.PERCENT, unit);
    }

    /** The goal at another dose, to the nearest 0.5 Gy. */
    GoalMarker atDose(double doseGy) {
        double rounded = Math.max(0.5, Math.round(2 * doseGy) / 2.0);
        return goal.metric() instanceof Metric.VolumeAtDose v
                ? with(new Metric.VolumeAtDose(rounded, v.unit()), goal.limit())
                : with(goal.metric(), rounded);
    }

    /** The goal at another volume, kept in its own unit. A goal that names no volume stays as it is. */
    GoalMarker atVolume(double volume, Unit unit) {
        if (goal.metric() instanceof Metric.VolumeAtDose v) {
            return with(v, rounded(volume, unit, v.unit()));
        }
        if (goal.metric() instanceof Metric.DoseAtVolume d) {
            return with(new Metric.DoseAtVolume(rounded(volume, unit, d.volumeUnit()), d.volumeUnit()), goal.limit());
        }
        return this;
    }

    private double rounded(double volume, Unit from, Unit to) {
        double value = Math.max(0, Math.min(convert(100, Unit.PERCENT, to), convert(volume, from, to)));
        return to == Unit.CC && value < 20 ? Math.round(10 * value) / 10.0 : (double) Math.round(value);
    }

    private double convert(double volume, Unit from, Unit to) {
        return from == to ? volume : to == Unit.CC ? volume * coveredCc / 100 : 100 * volume / coveredCc;
    }

    private GoalMarker with(Metric metric, double limit) {
        return new GoalMarker(
                index, new Goal(goal.structure(), metric, goal.sense(), limit, goal.priority()), structure, coveredCc);
    }
}
