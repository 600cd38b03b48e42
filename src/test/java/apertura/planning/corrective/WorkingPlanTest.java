package apertura.planning.corrective;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkingPlanTest {
    private final PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, SmallCases.GOALS, Settings.DEFAULT);
    private final List<WeightedAperture> segments = SmallCases.fourFields(problem);

    @Test
    void thePenaltysSlopeMatchesFiniteDifferences() {
        WorkingPlan working = new WorkingPlan(
                problem.model(),
                segments,
                PenaltyWeights.initial(
                                problem.model().sampledGoals(), problem.scales().topGy())
                        .withNormalTissue(1),
                ShapePrice.NONE);
        float[] direction = working.unitDose(0);
        float[] gradient = working.penalty().gradient(working.dose());
        float step = (float) (1e-3 * problem.scales().openFieldWeight());
        double slope = IntStream.range(0, gradient.length)
                .mapToDouble(i -> gradient[i] * direction[i])
                .sum();
        assertEquals(
                (working.penalty().along(working.dose(), direction, step)
                                - working.penalty().along(working.dose(), direction, -step))
                        / (2 * step),
                slope,
                2e-3 * Math.abs(slope));
    }
}
