package apertura.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.Delivery;
import apertura.delivery.TravelCheck;
import apertura.dose.phantom.PelvisPhantom;
import apertura.io.plan.PlanFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.SavedPlan;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Travel;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MachinePlanTest {
    private static final Case PELVIS = new PelvisPhantom(10, 9, 10).build();

    private static Machine machine(Machine.Limits limits, double muPerWeight, double offsetMm) {
        return new Machine(
                "Test",
                0,
                IntStream.rangeClosed(-8, 8).mapToObj(i -> 5.0 * i + offsetMm).toList(),
                limits,
                Machine.Speeds.TYPICAL,
                muPerWeight);
    }

    private static double rowEdgeMm() {
        return PELVIS.beams().get(0).beamlets().get(0).yMm() % 5;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
    void aPlanMadeForAMachineIsDeliverableOnIt(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Machine machine = machine(
                new Machine.Limits(
                        40 + 10 * random.nextInt(8),
                        10 * random.nextInt(10),
                        30 + 10 * random.nextInt(8),
                        15 * random.nextInt(2),
                        6 * random.nextInt(2),
                        random.nextBoolean(),
                        random.nextBoolean(),
                        random.nextBoolean(),
                        seed < 4 ? Travel.FREE : new Travel(5 * (seed % 3), 5 * (seed % 5), seed % 2 == 0, 0.5)),
                random.nextInt(2),
                rowEdgeMm());
        Settings settings = SmallCases.settings()
                .machine(machine)
                .method(Planner.method(List.of("auto", "auto", "lcg", "dncg").get(seed % 4)))
                .turn(Setting.LEAN, seed % 4 == 1)
                .iterations(35)
                .build();
        Outcome outcome = Planner.plan(
                Plans.request(PELVIS, SmallCases.goals("PTV70: Rx 70 Gy\nRectum: Dmean <= 30 Gy"), settings),
                Monitor.NONE);
        Delivery delivery = Delivery.of(PELVIS, outcome.plan(), machine);
        assertTrue(delivery.mu() > 0);
        assertEquals(
                List.of(),
                TravelCheck.warnings(
                        delivery.beams(),
                        machine.limits().travel(),
                        machine.limits().maxSpreadMm()));
        // The bank is narrower than the target, so its rim stays cold.
        assertTrue(SmallCases.meanGy(outcome, "PTV70") > 45, machine.toString());
        SavedPlan read = PlanFile.fromBytes(PlanFile.toBytes(outcome.saved(), PELVIS, outcome.evaluation()), PELVIS);
        assertEquals(Optional.of(machine), read.machine());
    }

    @Test
    void rowsThatEndWithinALeafAreRefusedBeforePlanningWithTheWayOut() {
        Settings settings = SmallCases.settings()
                .machine(machine(Machine.Limits.NONE, 0, rowEdgeMm() + 2.5))
                .build();
        String message = assertThrows(
                        BadInputException.class, () -> SmallCases.problem(PELVIS, SmallCases.GOALS, settings))
                .getMessage();
        assertTrue(message.contains("do not fit the leaves") && message.contains("generic machine"), message);
    }
}
