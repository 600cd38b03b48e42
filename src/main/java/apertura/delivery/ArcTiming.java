package apertura.delivery;

import apertura.model.Machine;
import apertura.model.Sector;
import apertura.model.TreatmentBeam;
import java.util.List;

/** How fast a machine can run through an arc. */
public final class ArcTiming {
    private ArcTiming() {}

    /**
     * In degrees a second, for each interval: the most that the gantry, the leaves and the dose rate allow, less what the
     * gantry needs to slow down for its neighbours and to speed up after them.
     */
    public static double[] speeds(TreatmentBeam arc, Machine.Speeds machine) {
        double[] speeds = new double[arc.points().size() - 1];
        for (int k = 0; k < speeds.length; k++) {

            double seconds = Math.max(
                    arc.points().get(k).leafMoveMm(arc.points().get(k + 1)) / machine.leafSpeedMmPerS(),
                    60 * arc.muAfter(k) / machine.doseRateMuPerMin());
            speeds[k] = Math.min(machine.gantrySpeedDegPerS(), Math.abs(arc.turnDeg(k)) / seconds);
        }
        double acceleration = machine.arcs().gantryAccelerationDegPerS2();
        for (int way = 1, k = 1; k >= 0 && speeds.length > 1; k += way) {
            // From the middle of one interval to the middle of the next.
            double reach = acceleration * (Math.abs(arc.turnDeg(k)) + Math.abs(arc.turnDeg(k - way)));
            speeds[k] = Math.min(speeds[k], Math.sqrt(speeds[k - way] * speeds[k - way] + reach));
            way = k + 1 == speeds.length ? -1 : way;
        }
        return speeds;
    }

    /** For one fraction of these arcs in turn, with a pause and the gantry's way between two. */
    static double seconds(List<TreatmentBeam> arcs, Machine.Speeds machine) {
        double seconds = 0;
        for (int a = 0; a < arcs.size(); a++) {
            TreatmentBeam arc = arcs.get(a);
            double[] speeds = speeds(arc, machine);
            for (int k = 0; k < speeds.length; k++) {
                seconds += Math.abs(arc.turnDeg(k)) / speeds[k];
            }
            if (a > 0) {

                seconds += machine.pauseS()
                        + Math.abs(Sector.signed(arc.points().get(0).gantryDeg())
                                        - Sector.signed(arcs.get(a - 1).lastGantryDeg()))
                                / machine.gantrySpeedDegPerS();
            }
        }
        return seconds;
    }
}
