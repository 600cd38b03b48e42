package apertura.planning.tradeoff;

import static apertura.cli.Commands.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.delivery.Delivery;
import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.model.Case;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.PlanSet;
import apertura.model.Progress;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.planning.run.Monitor;
import apertura.workflow.ExportPlan;
import apertura.workflow.OpenPlan;
import apertura.workflow.TradeOffs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TradeOffsTest {
    private static final Case PELVIS = SmallCases.PELVIS;
    private static final TradeOffs SET = build(
            PELVIS, SmallCases.GOALS, SmallCases.settings().maxApertures(40).fractions(35), 14);
    private static final Surface SURFACE = SET.surface();

    @TempDir
    Path temp;

    private static TradeOffs build(Case patientCase, GoalSet goals, Settings.Builder settings, int plans) {
        return TradeOffs.build(patientCase, goals, settings.build(), plans, Monitor.NONE, soFar -> {});
    }

    private static int objective(String name) {
        return SURFACE.objectives().stream().map(Objective::name).toList().indexOf(name);
    }

    private static double[] values(double[] shares) {
        return SURFACE.valuesGy(SURFACE.dose(shares));
    }

    /** The dose that the plan's own leaves give it, against the blend's, as a share of the peak. */
    private static double mismatch(TradeOffs set) {
        int count = set.surface().set().members().size();
        OpenPlan blend =
                set.blend(DoubleStream.generate(() -> 1.0 / count).limit(count).toArray());
        Dose shown = blend.course(Progress.NONE).planned();
        Dose afresh = OpenPlan.of(blend.saved(), set.pool().patientCase())
                .course(Progress.NONE)
                .planned();
        ExportPlan.on(blend.machine()).prepare(blend, "blend", GoalSet.EMPTY, Progress.NONE);
        return IntStream.range(0, shown.patientCase().grid().voxelCount())
                        .mapToDouble(voxel -> Math.abs(shown.atVoxel(voxel) - afresh.atVoxel(voxel)))
                        .filter(Double::isFinite)
                        .max()
                        .orElseThrow()
                / shown.maxGy();
    }

    @Test
    void everyPlanMeetsTheGoalsWithTheLeastMuAndEveryBlendHasItsDose() {
        assertEquals(14, SURFACE.set().members().size());
        assertTrue(SET.pool().plan().apertureCount() <= 40);
        double leastWeight = 2 * 35 / Delivery.muPerWeight(PELVIS, Machine.GENERIC);
        for (int member = 0; member < 14; member++) {
            assertEquals(
                    6,
                    SET.blend(SURFACE.only(member))
                            .evaluate(SmallCases.GOALS, Progress.NONE)
                            .metCount());
            assertTrue(Collections.min(SURFACE.set().members().get(member).weights()) >= leastWeight * (1 - 1e-9));
        }
        assertEquals(0, mismatch(SET), 1e-12);
    }

    @Test
    void computedBeamsAndArcsBlendToo() {
        GoalSet goals = SmallCases.goals("PTV70: D95% >= 70 Gy");
        Case withoutBeams = PELVIS.withoutBeams();
        assertEquals(
                0,
                mismatch(build(
                        withoutBeams, goals, SmallCases.settings().maxAngles(3).maxApertures(10), 1)),
                1e-4);
        TradeOffs arcs = build(
                withoutBeams,
                goals,
                SmallCases.settings()
                        .turn(Setting.ARC, true)
                        .set(Setting.ARC_FROM, 330)
                        .set(Setting.ARC_TO, 30),
                1);
        assertTrue(arcs.pool().plan().isArc()
                && !arcs.surface()
                        .set()
                        .members()
                        .get(1)
                        .weights()
                        .equals(arcs.surface().set().members().get(0).weights()));
        assertEquals(0, mismatch(arcs), 1e-3);
    }

    @Test
    void aSliderGoesWhereItIsPutAndNoRandomBlendCostsTheOthersLess() {
        int rectum = objective("Rectum mean");
        Navigator free = new Navigator(SURFACE, Map.of());
        double[] from = SURFACE.only(0);
        double toGy = (values(from)[rectum] + free.reach(rectum).bestGy()) / 2;
        assertTrue(toGy < values(from)[rectum] - 0.5);
        double[] moved = free.moved(from, rectum, toGy);
        assertEquals(toGy, values(moved)[rectum], 0.01);
        ToDoubleFunction<double[]> worst = shares -> IntStream.range(
                        0, SURFACE.objectives().size())
                .filter(o -> o != rectum)
                .mapToDouble(o -> {
                    DoubleSummaryStatistics all =
                            Arrays.stream(SURFACE.figures().get(o).values()).summaryStatistics();
                    return (SURFACE.figures().get(o).linear(shares)
                                    - SURFACE.figures().get(o).linear(from))
                            / Math.max(0.5, all.getMax() - all.getMin());
                })
                .max()
                .orElseThrow();
        Random random = new Random(1);
        int rivals = 0;
        for (int trial = 0; trial < 5000; trial++) {
            double[] raw = random.doubles(from.length).map(u -> Math.pow(u, 12)).toArray();
            double[] shares = Arrays.stream(raw)
                    .map(part -> part / Arrays.stream(raw).sum())
                    .toArray();
            if (SURFACE.figures().get(rectum).linear(shares) <= toGy) {
                rivals++;
                assertTrue(worst.applyAsDouble(shares) > worst.applyAsDouble(moved) - 0.02);
            }
        }
        assertTrue(rivals > 20);
        assertEquals(-1, free.price(from, rectum).changesGy()[rectum], 0.01);
    }

    @Test
    void aLockHoldsAndShortensTheReach() {
        int rectum = objective("Rectum mean");
        int bladder = objective("Bladder mean");
        double lockGy = new Navigator(SURFACE, Map.of()).reach(bladder).bestGy() + 0.05;
        Navigator locked = new Navigator(SURFACE, Map.of(bladder, lockGy));
        double[] reached = values(locked.moved(SURFACE.only(0), rectum, 0));
        assertTrue(reached[bladder] <= lockGy + 0.01);
        assertEquals(locked.reach(rectum).bestGy(), reached[rectum], 0.02);
        assertTrue(
                reached[rectum] > new Navigator(SURFACE, Map.of()).reach(rectum).bestGy() + 0.1);
    }

    @Test
    void keepRestoresABrokenGoalAndSaysSo() {
        PlanSet.Member cold = new PlanSet.Member(
                "Cold",
                Arrays.stream(SURFACE.set().blend(SURFACE.only(0)))
                        .map(weight -> 0.98 * weight)
                        .toArray());
        TradeOffs two = TradeOffs.of(
                new PlanSet(
                        SURFACE.set().pool(), List.of(SURFACE.set().members().get(0), cold)),
                PELVIS,
                Progress.NONE);
        TradeOffs.Kept kept = two.keep(new double[] {0, 1}, List.of(), Monitor.NONE);
        assertTrue(kept.shown().metCount() < 6);
        assertEquals(
                6,
                OpenPlan.of(kept.plan().saved(), PELVIS)
                        .evaluate(SmallCases.GOALS, Progress.NONE)
                        .metCount());
        assertTrue(kept.describe().contains("now met"), kept.describe());
        assertFalse(two.keep(new double[] {1, 0}, List.of(), Monitor.NONE).restored());
    }

    @Test
    void aMissedGoalHasItsPriceInAnother() {
        GoalSet goals = SmallCases.goals("PTV70: D98% >= 70 Gy\nBody: V35 <= 150 cc");
        Surface surface =
                build(PELVIS, goals, SmallCases.settings().maxApertures(25), 1).surface();
        Navigator.Concession way =
                new Navigator(surface, Map.of()).concessions(surface.only(0)).get(0);
        List<GoalResult> there =
                Evaluation.of(surface.dose(way.shares()), goals).results();
        assertTrue(there.get(goals.goals().indexOf(way.missed())).met());
        assertEquals(1, way.giving().size(), way.toString());
        assertEquals(
                there.get(1 - goals.goals().indexOf(way.missed())).value(),
                way.giving().get(0).result().value(),
                1e-6);
    }

    @Test
    void navigateHoldsOrSaysThatItCannotAndRefusesAnotherCase() throws IOException {
        Path caseFile = temp.resolve("case.h5");
        Path setFile = temp.resolve("set.json");
        Path plan = temp.resolve("plan.json");
        CaseFile.write(PELVIS, caseFile, false, Progress.NONE);
        SET.write(setFile);
        double holdGy = Math.floor(10 * values(SURFACE.only(0))[objective("Rectum mean")]) / 10 - 1;
        assertTrue(run(0, "navigate", caseFile, setFile, "--hold", "Rectum: Dmean <= " + holdGy + " Gy", "-o", plan)
                .contains("Held Rectum"));
        assertEquals(
                7,
                OpenPlan.read(plan, PELVIS)
                        .evaluate(SmallCases.goalsAnd("Rectum: Dmean <= " + holdGy + " Gy"), Progress.NONE)
                        .metCount());
        String said = run(
                0, "navigate", caseFile, setFile, "--hold", "Rectum: Dmean <= 1 Gy", "-o", temp.resolve("far.json"));
        assertTrue(said.contains("out of reach") && said.contains("6/6 goals met"), said);
        assertTrue(run(0, "compare", caseFile, plan, temp.resolve("far.json")).matches("(?s).*better +Rectum mean.*"));
        Path goals = Files.writeString(temp.resolve("goals.txt"), GoalFiles.format(SmallCases.GOALS));
        assertTrue(run(0, "spare", caseFile, setFile, "--goals", goals, "--more", "Bladder", "-o", plan)
                .matches("(?s).*better +Bladder mean.*"));
        assertTrue(
                run(2, "navigate", "sample-data/pelvis.h5", setFile, "-o", plan).contains("another case"));
        assertTrue(run(2, "navigate", caseFile, plan, "-o", temp.resolve("other.json"))
                .contains("not a trade-off set"));
        Files.writeString(setFile, Files.readString(setFile).replaceFirst("\"version\" : 1", "\"version\" : 2"));
        assertTrue(run(2, "navigate", caseFile, setFile, "-o", plan).contains("newer release"));
    }
}
