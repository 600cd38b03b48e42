package apertura.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.solver.Dncg;
import apertura.solver.Iterate;
import apertura.solver.Lcg;
import apertura.solver.LevelOptions;
import apertura.solver.Problem;
import apertura.solver.Solver;
import apertura.solver.StepRule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Variable;

class PortfolioTest {
    private static final Portfolio MARKET = Portfolio.seeded(1, 100, 20);
    private static final double[] NOTHING = new double[MARKET.assets() + 2];
    private static final int MOST_ASSETS = 5;

    private static long held(double[] x) {
        return Arrays.stream(x, 0, MARKET.assets())
                .filter(weight -> weight > 1e-3)
                .count();
    }

    @Test
    void lcgSolvesTheConvexModelAsALinearProgrammeDoes() {
        Problem problem = new Problem(MARKET::cvar, List.of(MARKET.cardinality(MOST_ASSETS)));
        Solver lcg = new Lcg(problem, MARKET.set(), NOTHING, LevelOptions.published(1e-3, 2));
        Iterate end = lcg.run(300_000);
        assertTrue(lcg.finished() && end.violation() <= 1e-3, end.toString());
        assertEquals(linearProgramme(), end.objective(), 1e-3);
        assertTrue(MARKET.risk(end.x()) < MARKET.risk(NOTHING));
    }

    @Test
    void dncgLowersTheRiskAndAPriceOnAssetsThinsThePortfolio() {
        Problem constrained = new Problem(MARKET.smoothRisk(0.003, 0), List.of(MARKET.cardinality(MOST_ASSETS)));
        Iterate wide = new Dncg(constrained, MARKET.set(), NOTHING, 0.1, StepRule.LINE_SEARCH).run(200);
        Problem priced = new Problem(MARKET.smoothRisk(0.003, 1.0 / MOST_ASSETS), List.of());
        Iterate thin = new Dncg(priced, MARKET.set(), vertexFor(wide.x()), 0.1, StepRule.LINE_SEARCH).run(200);
        assertTrue(wide.violation() < 1e-3 && MARKET.risk(wide.x()) < 0.25, "risk " + MARKET.risk(wide.x()));
        assertTrue(held(thin.x()) <= MOST_ASSETS && held(thin.x()) < held(wide.x()));
        assertTrue(MARKET.risk(thin.x()) < MARKET.risk(NOTHING));
    }

    /** Everything in the asset that x holds most of. */
    private static double[] vertexFor(double[] x) {
        return MARKET.set().argmin(Arrays.stream(x).map(weight -> -weight).toArray());
    }

    /** The same model with a variable for each hinge, solved by ojAlgo. */
    private static double linearProgramme() {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        List<Variable> x = Stream.generate(() -> model.addVariable().lower(0))
                .limit(MARKET.assets())
                .toList();
        Variable u = model.addVariable()
                .lower(-Portfolio.U_BOUND)
                .upper(Portfolio.U_BOUND)
                .weight(1);
        Variable v = model.addVariable().lower(-Portfolio.V_BOUND).upper(Portfolio.V_BOUND);
        Expression budget = model.addExpression().upper(1);
        Expression cardinality = model.addExpression().upper(0).set(v, MARKET.assets());
        for (Variable weight : x) {
            budget.set(weight, 1);
            Variable over = model.addVariable().lower(0);
            model.addExpression().lower(0).set(over, 1).set(weight, -1).set(v, 1);
            cardinality.set(over, 1.0 / MOST_ASSETS);
        }
        for (int w = 0; w < MARKET.index().length; w++) {
            Variable excess = model.addVariable().lower(0).weight(1 / (Portfolio.TAIL * MARKET.index().length));
            Expression week = model.addExpression()
                    .lower(MARKET.index()[w])
                    .set(excess, 1)
                    .set(u, 1);
            for (int i = 0; i < x.size(); i++) {
                week.set(x.get(i), MARKET.returns()[w][i]);
            }
        }
        return model.minimise().getValue();
    }
}
