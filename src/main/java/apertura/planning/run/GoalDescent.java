package apertura.planning.run;

import apertura.model.Plan;
import apertura.planning.descent.ProjectedDescent;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.sample.SampledProblem;
import java.util.function.Function;

/** Moves leaves and weights all at once, round by round. After each round the goals' penalty weights follow their misses. */
public final class GoalDescent {
    private final SampledProblem model;
    private final ProjectedDescent descent;
    private PenaltyWeights penaltyWeights;
    private float[] decidingGy;

    public GoalDescent(
            SampledProblem model, PenaltyWeights penaltyWeights, ProjectedDescent.Variables variables, float[] start) {
        this.model = model;
        this.penaltyWeights = penaltyWeights;
        descent = new ProjectedDescent(variables, start);
        decidingGy = model.decidingGy(descent.dose());
    }

    /** So many rounds, and then up to {@code more} while a goal seems to be missed. Each is reported with its plan. */
    public void run(int rounds, int more, RunLog log, String phase, Function<float[], Plan> planOf) {
        double topGy = penaltyWeights.topGy();
        for (int k = 0;
                (k < rounds || (k < rounds + more && model.miss(missGy()) > 0)) && log.iterationsLeft() > 0;
                k++) {
            descent.round(penaltyWeights.penalty(model, descent.dose(), decidingGy));
            decidingGy = model.decidingGy(descent.dose());
            penaltyWeights = penaltyWeights.adapted(model, descent.dose(), decidingGy);
            log.reportPlan(
                    phase,
                    AutoFigures.of(
                            log.iterations() + 1, AutoFigures.doseCost(model, descent.dose(), topGy), missGy(), topGy),
                    model,
                    () -> planOf.apply(x()),
                    descent.dose());
        }
    }

    public float[] x() {
        return descent.x();
    }

    public PenaltyWeights penaltyWeights() {
        return penaltyWeights;
    }

    /** Each goal's miss on the sample; negative where it holds. */
    public double[] missGy() {
        return model.missGy(decidingGy);
    }
}
