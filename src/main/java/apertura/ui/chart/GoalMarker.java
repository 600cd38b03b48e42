package apertura.ui.chart;

import apertura.model.Goal;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.model.Volume;
import java.util.ArrayList;
import java.util.List;
import javafx.geometry.Point2D;

/**
 * A goal's place on the DVH.
 *
 * @param index the goal's place in the list
 * @param coveredCc the volume that the structure's DVH stands for
 */
record GoalMarker(int index, Goal goal, Structure structure, double coveredCc) {
    private static final double CLEAR_PIXELS = 9;

    /** A figure of the whole curve, such as a mean, has no place on it, so its marker sits at half the volume. */
    double volume(Unit unit) {
        return place().in(unit, coveredCc);
    }

    private Volume place() {
        return goal.metric().markerVolume(goal.limit()).orElse(new Volume(50, Unit.PERCENT));
    }

    /** The goal at another dose, to the nearest 0.5 Gy or, for one in percent, 0.5 %. */
    GoalMarker atDose(double doseGy) {
        Goal stated = goal.isInPercent() ? goal.ofPrescription(100) : goal;
        double amount = goal.isInPercent() ? 100 * doseGy / goal.wholeGy() : doseGy;
        Goal moved = stated.metric().atDose(stated, Math.max(0.5, Math.round(2 * amount) / 2.0));
        return with(goal.isInPercent() ? moved.ofPrescription(goal.wholeGy()) : moved);
    }

    /** The goal at another volume, kept in its own unit. A goal that names no volume stays as it is. */
    GoalMarker atVolume(double volume, Unit unit) {
        Unit own = place().unit();
        double whole = new Volume(100, Unit.PERCENT).in(own, coveredCc);
        double amount = Math.max(0, Math.min(whole, new Volume(volume, unit).in(own, coveredCc)));
        amount = place().coldest() ? whole - amount : amount;
        double rounded = own == Unit.CC && amount < 20 ? Math.round(10 * amount) / 10.0 : (double) Math.round(amount);
        return with(goal.metric().atVolume(goal, rounded));
    }

    private GoalMarker with(Goal moved) {
        return new GoalMarker(index, moved, structure, coveredCc);
    }

    /** The places in order, each moved to the right until it is clear of those before it. */
    static List<Point2D> apart(List<Point2D> places) {
        List<Point2D> clear = new ArrayList<>();
        for (Point2D place : places) {
            Point2D at = place;
            while (clear.stream().mapToDouble(at::distance).anyMatch(pixels -> pixels < CLEAR_PIXELS)) {
                at = at.add(CLEAR_PIXELS + 2, 0);
            }
            clear.add(at);
        }
        return clear;
    }
}
