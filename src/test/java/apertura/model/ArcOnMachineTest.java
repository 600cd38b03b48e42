package apertura.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.io.machine.Preset;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArcOnMachineTest {
    @Test
    void aComputedArcOnAnotherMachineHasThatMachinesEnergyAndFilter() {
        BeamAngle first = new BeamAngle(10, 0);
        Vec3 isocenterMm = new Vec3(1, 2, 3);
        double[] left = {-10};
        double[] right = {10};
        Arc arc = new Arc(
                List.of(0.0, 5.0),
                List.of(new Arc.Point(first, 0, left, right), new Arc.Point(new BeamAngle(14, 0), 100, left, right)),
                new BeamGeometry(first, 15, 1000, isocenterMm, 10, true));
        Plan plan = new Plan(1, List.of(), Machine.GENERIC, List.of(), List.of(arc));

        Arc moved = plan.on(Preset.MLC120.machine()).arcs().get(0);

        assertEquals(new BeamGeometry(first, 15, 1000, isocenterMm, 6, false), moved.geometry());
        assertEquals(arc.points(), moved.points());
    }
}
