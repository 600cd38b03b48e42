package apertura.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class ExperimentTest {
    private static List<String> row(Experiment experiment) {
        Findings findings = experiment.run(1, true);
        assertEquals(findings.header().size(), findings.rows().get(0).size());
        return findings.rows().get(0);
    }

    private static double at(List<String> row, int column) {
        return Double.parseDouble(row.get(column));
    }

    @Test
    void theMinMaxMethodsReachTheirTolerances() {
        List<String> free = row(Experiment.AIPP_S);
        assertTrue(at(free, 1) < at(free, 3) && at(free, 5) < at(free, 4), free.toString());
        List<String> bound = row(Experiment.AIP_QP_S);
        assertTrue(at(bound, 2) <= 0.01 && at(bound, 3) <= 0.1 && at(bound, 4) <= 1e-4, bound.toString());
    }

    @Test
    void theLagrangianNeedsFewerIterationsAtLowCurvature() {
        List<String> row = row(Experiment.AIP_QP);
        assertTrue(at(row, 4) < at(row, 1), row.toString());
    }

    @Test
    void theStochasticMethodsGain() {
        List<String> portfolio = row(Experiment.CSA);
        assertTrue(at(portfolio, 1) < -4.5 && at(portfolio, 3) < 0.5, portfolio.toString());
        assertTrue(at(row(Experiment.CSPA), 1) < 0.5, "a classifier of 0 has a loss of 1");
        List<String> tree = row(Experiment.DSA);
        assertTrue(at(tree, 3) <= at(tree, 2) && at(tree, 2) < at(tree, 1), tree.toString());
    }
}
