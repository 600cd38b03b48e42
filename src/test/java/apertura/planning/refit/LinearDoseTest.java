package apertura.planning.refit;

import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.objective.DoseObjective;
import apertura.planning.problem.PlanningProblem;
import java.util.List;
import org.junit.jupiter.api.Test;

class LinearDoseTest {
    private final PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, SmallCases.GOALS, Settings.DEFAULT);
    private final List<WeightedAperture> segments = SmallCases.fourFields(problem);

    @Test
    void aComposedGradientMatchesFiniteDifferences() {
        double topGy = problem.scales().topGy();
        LinearDose linear = new LinearDose(
                problem.model().rowCount(),
                segments.size(),
                k -> problem.model()
                        .dose(segments.get(k).beam(), segments.get(k).shape()),
                problem.scales().openFieldWeight() / topGy);
        SmallCases.assertGradient(
                linear.compose(new DoseObjective(problem.model(), topGy, true)::convex),
                segments.stream().mapToDouble(s -> 0.13).toArray(),
                0,
                segments.size());
    }
}
