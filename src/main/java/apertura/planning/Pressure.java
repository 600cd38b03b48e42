package apertura.planning;

import java.util.List;

/**
 * How hard the automatic planner presses on each goal and on the normal tissue. A goal costs the squared miss of the
 * rows between its aim and its deciding dose; the rows that the goal lets go cost nothing. Immutable.
 *
 * @param weights of the criteria
 * @param tissueAllowance the share of the fall-off that tissue outside the targets may get for free
 * @param insets how far inside its limit each criterion aims, as a share of the highest prescription
 */
record Pressure(double[] weights, double[] insets, double tissueWeight, double tissueAllowance, double topGy) {
    /** The margin that a goal should keep, as a share of the highest prescription. */
    static final double MARGIN = 0.002;

    private static final double FIRST_INSET = 0.008;
    private static final double MOST_INSET = 0.02;
    private static final double MOST_WEIGHT = 100;
    private static final double TISSUE_WEIGHT = 0.03;
    private static final double PROBE = 0.05;
    /** An extreme goal weighs each row as one of this many, whatever volume it stands for. */
    private static final double EXTREME_ROWS = 200;

    static Pressure initial(List<Criterion> criteria, double topGy) {
        double[] weights = criteria.stream()
                .mapToDouble(c -> Math.sqrt(c.importance()) * (c.sign() < 0 ? 1 : 0.3))
                .toArray();
        return new Pressure(
                weights, criteria.stream().mapToDouble(c -> FIRST_INSET).toArray(), TISSUE_WEIGHT, 1, topGy);
    }

    /** Presses on dose outside the targets well below its usual allowance, this many times as hard. */
    Pressure sparing(double factor) {
        return new Pressure(weights, insets, factor * TISSUE_WEIGHT, 0.5, topGy);
    }

    /** More on goals that lack their margin and less on those with room, up to a ceiling set by the priority. */
    Pressure adapted(List<Criterion> criteria, double[] missGy) {
        double[] newWeights = new double[weights.length];
        double[] newInsets = new double[weights.length];
        for (int g = 0; g < weights.length; g++) {
            double lack = missGy[g] / topGy + MARGIN;
            double importance = criteria.get(g).importance();
            double change = Math.max(-0.05, Math.min(0.25, lack * 40));
            newWeights[g] = Math.max(
                    0.1 * Math.min(1, importance), Math.min(MOST_WEIGHT * importance, weights[g] * Math.exp(change)));
            newInsets[g] = Math.max(
                    FIRST_INSET * 0.5, Math.min(MOST_INSET, insets[g] + 0.1 * Math.max(-0.005, Math.min(0.005, lack))));
        }
        return new Pressure(newWeights, newInsets, tissueWeight, tissueAllowance, topGy);
    }

    /** The cost, with the rows that each goal lets go fixed as they are under this dose. */
    Penalty penalty(ReducedModel model, float[] dose, float[] decidingGy) {
        Penalty penalty = new Penalty(dose.length);
        float probeGy = (float) (PROBE * topGy);
        for (int g = 0; g < weights.length; g++) {
            if (model.criteria().get(g).allowedShare() < 1) {
                addGoal(penalty, model.criteria().get(g), g, dose, decidingGy[g]);
            }
        }
        float[] shares = model.tissueShares();
        float[] allowedGy = model.allowedGy();
        for (int row = 0; row < dose.length; row++) {
            float allowance = model.prescribedGy()[row] > 0 ? 1 : (float) tissueAllowance;
            penalty.add(
                    row, (float) Math.sqrt(tissueWeight * shares[row]), allowance * allowedGy[row], dose[row], probeGy);
        }
        return penalty;
    }

    private void addGoal(Penalty penalty, Criterion criterion, int g, float[] dose, float decidingGy) {
        int sign = criterion.sign();
        int[] rows = criterion.rows();
        float[] shares = criterion.shares();
        float probeGy = (float) (PROBE * topGy);
        float aimGy = (float) (criterion.levelGy()
                - sign * insets[g] * Math.min(topGy, 2 * criterion.goal().doseGy()));
        boolean extreme = criterion.isExtreme();
        double tail = Math.min(criterion.allowedShare(), 1 - criterion.allowedShare());
        double weight = weights[g]
                / (criterion.isMean() ? 1 : extreme ? EXTREME_ROWS : Math.max(0.05, Math.min(0.3, 4 * tail)));
        // Rows far inside the limit cannot reach it before the penalty is built again.
        float nearest = sign * aimGy - 5 * probeGy;
        for (int i = 0; i < rows.length; i++) {
            float key = sign * dose[rows[i]];
            if (key <= sign * decidingGy && key > nearest) {
                penalty.add(
                        rows[i],
                        sign * (float) Math.sqrt(extreme ? weight : weight * shares[i]),
                        aimGy,
                        dose[rows[i]],
                        probeGy);
            }
        }
    }
}
