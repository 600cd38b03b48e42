package apertura.planning.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Quality;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Plan;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.corrective.PlanMoves;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.RunLog;
import apertura.planning.run.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LeanSearchTest {
    private static double tissueGy(Plan plan) {
        Dose dose = Plans.dose(SmallCases.PELVIS, plan);
        return Math.sqrt(
                dose.in(SmallCases.PELVIS.structure("Body")).orElseThrow().mean(gy -> gy * gy));
    }

    @Test
    void tissueDoseFallsInTheLastStageWhileTheGoalsHold() {
        List<Snapshot> seen = new ArrayList<>();
        GoalSet goals = SmallCases.goals("PTV70: V70 >= 95%\nPTV70: V80 <= 5%");
        Outcome outcome = SmallCases.watched(
                Plans.request(SmallCases.PELVIS, goals, SmallCases.lean().build()), seen);
        assertTrue(seen.stream().anyMatch(snapshot -> snapshot.phase().equals("Sparing normal tissue")));
        assertEquals(2, outcome.evaluation().metCount());

        PlanningProblem problem =
                SmallCases.problem(SmallCases.PELVIS, goals, SmallCases.lean().build());
        RunLog log = new RunLog(problem, Monitor.NONE);
        PlanSearch search = new PlanSearch(problem, log);
        new ApertureGeneration(problem, log, search).grow();
        double before = tissueGy(problem.toPlan(search.best().segments()));
        new Pruning(problem, log, search).tissueDose();
        assertTrue(search.met());
        assertTrue(tissueGy(problem.toPlan(search.best().segments())) < 0.99 * before);
    }

    /** Beams of one beamlet, on a row of four voxels: two of target, then one for each of two organs. */
    private static Case row(int beams, IntFunction<float[]> doses) {
        Grid grid = new Grid(4, 1, 1, new Vec3(10, 10, 10), new Vec3(0, 0, 0));
        List<Beam> all = IntStream.range(0, beams)
                .mapToObj(b -> new Beam(
                        new BeamGeometry(new BeamAngle(360.0 * b / beams, 0), 0, 1000, new Vec3(0, 0, 0), 6),
                        List.of(new Beamlet(0, 0, 10, 10)),
                        () -> new DoseMatrix(4, new int[] {0, 4}, new int[] {0, 1, 2, 3}, doses.apply(b))))
                .toList();
        return new Case(
                "row",
                grid,
                RowMap.identity(grid),
                null,
                List.of(
                        new Structure("PTV", new int[] {0, 1}),
                        new Structure("A", new int[] {2}),
                        new Structure("B", new int[] {3})),
                all,
                Provenance.of("test"));
    }

    @Test
    void anAngleOutsideTheShortlistIsFound() {
        int clear = 2;
        Case gap = row(72, b -> new float[] {1, 1, Math.min(0.6f, 0.15f * Math.abs(b - clear)), 0});
        GoalSet goals = SmallCases.goals("PTV: Dmin >= 60 Gy\nA: Dmax <= 5 Gy");
        Settings settings = SmallCases.lean().maxAngles(1).build();
        assertFalse(new PlanMoves(SmallCases.problem(gap, goals, settings))
                .shortlist()
                .contains(clear));
        Outcome outcome = Planner.plan(Plans.request(gap, goals, settings), Monitor.NONE);
        assertEquals(2, outcome.evaluation().metCount());
        assertEquals(10, outcome.plan().beams().get(0).angle().gantryDeg());
    }

    @Test
    void easingOffAHopelessGoalLetsAnotherBeMet() {
        GoalSet goals = SmallCases.goalsAnd("Rectum: Dmean <= 6 Gy");
        PlanningProblem problem = SmallCases.problem(
                SmallCases.PELVIS,
                goals,
                SmallCases.lean().maxAngles(3).maxApertures(5).build());
        RunLog log = new RunLog(problem, Monitor.NONE);
        PlanSearch search = new PlanSearch(problem, log);
        ApertureGeneration growth = new ApertureGeneration(problem, log, search);
        growth.grow();
        double before = problem.missed(search.best());
        growth.concede();
        assertTrue(problem.missed(search.best()) < before);

        List<Snapshot> seen = new ArrayList<>();
        SmallCases.watched(Plans.request(SmallCases.PELVIS, goals, problem.settings()), seen);
        assertTrue(seen.stream().anyMatch(snapshot -> snapshot.phase().equals("Resolving conflicts")));
    }

    @Test
    void aGrowingPlanKeepsGrossSpillDownWithoutAGoalAgainstIt() {
        GoalSet goals = SmallCases.goals("PTV70: V70 >= 95%\nBody: Dmax <= 200 Gy");
        PlanningProblem problem = SmallCases.problem(
                SmallCases.PELVIS, goals, SmallCases.lean().maxAngles(3).build());
        Dose dose = LeanSearch.meetingGoals(problem, new RunLog(problem, Monitor.NONE))
                .dose();
        Quality quality = Quality.of(Evaluation.of(dose, goals)).orElseThrow();
        assertTrue(quality.far().share() < 1.2, quality.toString());
    }
}
