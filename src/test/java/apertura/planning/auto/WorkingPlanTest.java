package apertura.planning.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkingPlanTest {
    private final PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, SmallCases.GOALS, Settings.DEFAULT);
    private final List<WeightedAperture> segments = SmallCases.fourFields(problem);

    @Test
    void thePenaltysSlopeMatchesFiniteDifferences() {
        WorkingPlan draft = new WorkingPlan(
                problem.model(),
                segments,
                PenaltyWeights.initial(
                                problem.model().criteria(), problem.scales().topGy())
                        .aiming(1),
                ShapePrice.NONE);
        float[] direction = draft.unitDose(0);
        float[] gradient = draft.penalty().gradient(draft.dose());
        float step = (float) (1e-3 * problem.scales().openFieldWeight());
        double slope = IntStream.range(0, gradient.length)
                .mapToDouble(i -> gradient[i] * direction[i])
                .sum();
        assertEquals(
                (draft.penalty().along(draft.dose(), direction, step)
                                - draft.penalty().along(draft.dose(), direction, -step))
                        / (2 * step),
                slope,
                2e-3 * Math.abs(slope));
    }
}
