package apertura.planning.corrective;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.delivery.Delivery;
import apertura.io.machine.Preset;
import apertura.model.Aperture;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.MachineRules;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.Pricing;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DirectAperturesTest {
    private static final Case CT = SmallCases.PELVIS.withoutBeams();
    private static final GoalSet GOALS = SmallCases.goals("PTV70: V70 >= 95%\nRectum: Dmean <= 40 Gy");

    /** The cheapest shapes under random prices, which are as ragged as the rules allow. */
    private static List<WeightedAperture> ragged(PlanningProblem problem, Random random) {
        return IntStream.range(0, 6)
                .mapToObj(k -> {
                    MlcRules rules = problem.candidates().get(k / 2);
                    float[] prices = new float[rules.beam().beamlets().size()];
                    for (int j = 0; j < prices.length; j++) {
                        prices[j] = (float) (random.nextGaussian() + 0.2);
                    }
                    return new WeightedAperture(k / 2, Pricing.cheapest(rules, prices), 300 + 100 * k);
                })
                .toList();
    }

    private static float[] moved(DirectApertures leaves, Random random, double by) {
        float[] x = leaves.start().clone();
        for (int i = 0; i < x.length; i++) {
            x[i] += (float) (by * random.nextGaussian());
        }
        return leaves.projected(x);
    }

    @Test
    void itStartsAtTheShapesDoseAndPriceAndItsGradientIsTheCostsSlope() {
        Random random = new Random(1);
        PlanningProblem problem = SmallCases.problem(CT, GOALS, Settings.DEFAULT);
        List<WeightedAperture> segments = ragged(problem, random);
        ShapePrice price = new ShapePrice(1e-4);
        DirectApertures leaves = new DirectApertures(problem, problem.model(), segments, price);
        assertArrayEquals(problem.model().dose(segments), leaves.dose(leaves.start()), 1e-3f);
        double shapes = segments.stream()
                .mapToDouble(s -> s.weight() * price.of(problem.candidates().get(s.beam()), s.shape()))
                .sum();
        assertEquals(shapes, leaves.cost(leaves.start()), 1e-4 * shapes);

        float[] byRow = new float[problem.model().rowCount()];
        Arrays.fill(byRow, 0.01f);
        float[] x = moved(leaves, random, 0.3);
        float[] gradient = leaves.gradient(x, byRow);
        int inside = 0;
        for (int i = 0; i < x.length; i += 5) {
            if (Math.abs(x[i] - Math.round(x[i])) > 0.05) {
                double[] costs = new double[2];
                for (int side = 0; side < 2; side++) {
                    float[] near = x.clone();
                    near[i] += side == 0 ? -0.02f : 0.02f;
                    float[] dose = leaves.dose(near);
                    costs[side] = leaves.cost(near)
                            + IntStream.range(0, dose.length)
                                    .mapToDouble(row -> 0.01 * dose[row])
                                    .sum();
                }
                assertEquals((costs[1] - costs[0]) / 0.04, gradient[i], 0.01 + 0.02 * Math.abs(gradient[i]));
                inside++;
            }
        }
        assertTrue(inside > 5);
    }

    @ParameterizedTest
    @EnumSource(Preset.class)
    void whereverTheLeavesGoTheMachineCanFormThemAndTheRulesHold(Preset preset) {
        Random random = new Random(2);
        Settings settings = SmallCases.settings()
                .machine(preset.machine())
                .rules(new MachineRules(20, 0, true))
                .build();
        PlanningProblem problem = SmallCases.problem(CT, GOALS, settings);
        DirectApertures leaves =
                new DirectApertures(problem, problem.model(), ragged(problem, random), ShapePrice.NONE);
        for (int trial = 0; trial < 20; trial++) {
            Plan plan = leaves.plan(moved(leaves, random, 2));
            assertTrue(Delivery.of(CT, plan, plan.requireMachine()).mu() > 0);
            for (PlanBeam beam : plan.beams()) {
                for (Aperture aperture : beam.apertures()) {
                    List<Beamlet> rows = plan.opening(CT, beam, aperture);
                    assertTrue(rows.stream().mapToDouble(Beamlet::areaCm2).sum() > 20 - 1e-9);
                    for (int n = 1; n < rows.size(); n++) {
                        assertTrue(rows.get(n).leftMm() < rows.get(n - 1).rightMm() + 1e-9);
                        assertTrue(rows.get(n - 1).leftMm() < rows.get(n).rightMm() + 1e-9);
                    }
                }
            }
        }
    }
}
