package apertura.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.evaluation.CourseDoubts;
import apertura.evaluation.Evaluation;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GivenDose;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Settings;
import apertura.planning.goals.SampledGoal;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.workflow.GivenDoses;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import apertura.workflow.Reweight;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Planning on top of an earlier dose, and for outcome models. The cumulative dose is worked out here, from the formula. */
class PriorPlanTest {
    private static final Case PELVIS = SmallCases.PELVIS;
    private static final String BOOST = "PTV70: D95% >= 30 Gy\nRectum: alpha/beta 3 Gy\nRectum: recovery 25%\n";

    /** 40 Gy in 20 fractions on the patient's left, and 20 Gy on the right. */
    private static final Dose EARLIER = Dose.ofVoxels(
                    PELVIS, voxel -> PELVIS.grid().centreMm(voxel).x() > 0 ? 40 : 20)
            .inFractions(20);

    private static GoalSet onPrior(String goals) {
        return SmallCases.goals(BOOST + goals).withPriors(List.of(GivenDoses.of("earlier", EARLIER)));
    }

    private static DoubleSummaryStatistics cumulative(Outcome outcome) {
        return Arrays.stream(PELVIS.structure("Rectum").voxels())
                .mapToDouble(voxel -> {
                    double before = EARLIER.atVoxel(voxel);
                    double now = outcome.evaluation().dose().atVoxel(voxel);
                    return 0.75 * before * (3 + before / 20) / 5 + now * (3 + now / 10) / 5;
                })
                .summaryStatistics();
    }

    private static Settings.Builder inTen() {
        return SmallCases.settings().fractions(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lcg", "dncg", "coexdurcg"})
    void aMethodWorksForACumulativeMaximum(String method) {
        Settings.Builder settings = inTen().method(Planner.method(method));
        double freeGy =
                cumulative(SmallCases.plan(SmallCases.goals(BOOST), settings)).getMax();
        double limitGy = Math.floor(freeGy) - 5;
        Outcome held = SmallCases.plan(onPrior("Rectum: Dmax <= " + limitGy + " Gy EQD2"), settings);
        assertEquals(
                cumulative(held).getMax(), held.evaluation().results().get(1).value(), 1e-4);
        assertTrue(
                cumulative(held).getMax() <= limitGy + (method.equals("auto") ? 0 : 1),
                cumulative(held) + " for " + limitGy);
        assertEquals(30, held.evaluation().results().get(0).value(), 1.5, "the target is judged on the new dose alone");
    }

    @Test
    void aCumulativeMeanIsMetByPlanningAndByReweighting() {
        Outcome free = SmallCases.plan(SmallCases.goals(BOOST), inTen());
        double limitGy = cumulative(free).getAverage() - 1;
        GoalSet goals = onPrior("Rectum: Dmean <= " + limitGy + " Gy EQD2");
        assertTrue(cumulative(SmallCases.plan(goals, inTen())).getAverage() <= limitGy);
        Outcome refitted = Reweight.nominal(
                        OpenPlan.of(free.saved(), PELVIS),
                        goals,
                        Settings.DEFAULT,
                        Double.POSITIVE_INFINITY,
                        Monitor.NONE)
                .outcome();
        assertTrue(cumulative(refitted).getAverage() <= limitGy + 0.3, cumulative(refitted) + " for " + limitGy);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lkb, TD50=45, m=0.3, n=0.3", "seriality, D50=45, gamma=1.2, s=0.5"})
    void thePlannerLowersARisk(String model) {
        double free = SmallCases.plan(onPrior("Rectum: NTCP(" + model + ")"), inTen())
                .evaluation()
                .results()
                .get(1)
                .value();
        Evaluation held = SmallCases.plan(onPrior("Rectum: NTCP(" + model + ") <= " + 0.85 * free + "%"), inTen())
                .evaluation();
        assertEquals(2, held.metCount(), held.results().toString());
    }

    @Test
    void thePlannerRaisesTumourControl() {
        Evaluation held = SmallCases.plan(
                        SmallCases.goals("PTV70: Rx 60 Gy\nPTV70: TCP(poisson, D50=51.77, gamma=2.28) >= 82%"), inTen())
                .evaluation();
        assertEquals(1, held.metCount(), held.results().toString());
    }

    @Test
    void theSlopesOfConvertedGoalsAreTheirDerivatives() {
        PlanningProblem problem = SmallCases.problem(
                PELVIS,
                onPrior("Rectum: Dmean <= 20 Gy BED\nRectum: NTCP(seriality, D50=45, gamma=1.2, s=0.5) <= 1%"),
                inTen().build());
        double[] x = IntStream.range(0, problem.model().rowCount())
                .mapToDouble(row -> 0.2 + row % 7 / 10.0)
                .toArray();
        for (SampledGoal goal : problem.model().sampledGoals().subList(1, 3)) {
            SmallCases.assertGradient(goal.smoothed(30), x, 0, x.length);
        }
    }

    @Test
    void aSpentLimitIsToldAndFractionsAreNotGuessed() {
        GoalSet spent = onPrior("Rectum: Dmax <= 29 Gy EQD2");
        assertTrue(Note.warnings(Optimise.afresh(PELVIS, spent, inTen().build()).room())
                .toString()
                .contains("already spent"));
        assertEquals(
                List.of(),
                Note.warnings(Optimise.afresh(PELVIS, onPrior("Rectum: Dmax <= 31 Gy EQD2"), inTen().build())
                        .room()));
        assertThrows(BadInputException.class, () -> CourseDoubts.room(PELVIS, spent, 0));
    }

    @Test
    void beyondAnEarlierGridTheDoseIsUnknownUnlessTheGoalIsLostAnyway() {
        GivenDose left = GivenDoses.of(
                "left",
                Dose.ofVoxels(PELVIS, voxel -> PELVIS.grid().centreMm(voxel).x() > 0 ? 10 : Double.NaN));
        Dose now = Dose.ofVoxels(PELVIS, voxel -> PELVIS.grid().centreMm(voxel).x() > 0 ? 1 : 30);
        List<GoalResult> results = Evaluation.of(
                        now,
                        SmallCases.goals("Body: Dmax <= 40 Gy\nBody: Dmax <= 20 Gy")
                                .withPriors(List.of(left)))
                .results();
        assertEquals(11, results.get(0).value(), 1e-6);
        assertEquals(30, results.get(1).value(), 1e-6);
        assertEquals(0.5, results.get(1).coveredShare(), 0.06);
    }
}
