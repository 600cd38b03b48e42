package apertura.planning.published;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublishedModelTest {
    private final PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, SmallCases.GOALS, Settings.DEFAULT);
    private final List<WeightedAperture> segments = SmallCases.fourFields(problem);
    private final ApertureSet set = new ApertureSet(problem, segments, 100, 5);

    @Test
    void theBudgetIsTheSumOfEachAnglesLargestShare() {
        assertEquals(
                4 * 0.14 * problem.scales().openFieldWeight() / problem.scales().simplexWeight() - 0.05,
                new GroupSparsity(set, 0.05, 1).value(set.start()),
                1e-9);
    }

    @Test
    void theBudgetsGradientMatchesFiniteDifferences() {
        SmallCases.assertGradient(
                new GroupSparsity(set, 0.05, 2),
                set.start(),
                set.apertureCoordinate(0),
                set.apertureCoordinate(segments.size()));
    }
}
