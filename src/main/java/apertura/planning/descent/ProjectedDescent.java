package apertura.planning.descent;

/** Lowers a penalty by projected L-BFGS, on variables such as leaves and weights that give the rows their dose. */
public final class ProjectedDescent {
    private static final int STEPS_PER_ROUND = 6;
    private static final float FIRST_STEP = 0.3f;

    private final Variables variables;
    private final QuasiNewton inverse = new QuasiNewton();
    private float[] x;
    private float[] dose;

    /** In units that make their curvatures alike. */
    public interface Variables {
        /** Moves them within their bounds, in place. */
        float[] projected(float[] x);

        float[] dose(float[] x);

        /** What they cost apart from their dose. */
        double cost(float[] x);

        /** Of the whole cost, given its slopes in the rows. */
        float[] gradient(float[] x, float[] byRow);

        /** The gradient without the parts that push against a bound. */
        float[] free(float[] x, float[] gradient);
    }

    public ProjectedDescent(Variables variables, float[] start) {
        this.variables = variables;
        x = variables.projected(start.clone());
        dose = variables.dose(x);
    }

    /** The slope, or 0 if it pushes against a bound. */
    public static float within(float slope, float x, float lowest, float highest) {
        return (slope > 0 ? x <= lowest + 1e-5f : x >= highest - 1e-5f) ? 0 : slope;
    }

    public float[] x() {
        return x;
    }

    public float[] dose() {
        return dose;
    }

    public void round(Penalty penalty) {
        double cost = penalty.value(dose) + variables.cost(x);
        float[] gradient = variables.gradient(x, penalty.gradient(dose));
        for (int k = 0; k < STEPS_PER_ROUND; k++) {
            float[] free = variables.free(x, gradient);
            float[] direction = inverse.times(free, FIRST_STEP);
            for (int i = 0; i < x.length; i++) {
                direction[i] = free[i] == 0 ? 0 : direction[i];
            }
            double next = advance(penalty, direction, gradient, cost);
            if (next >= cost) {
                inverse.forget();
                continue;
            }
            cost = next;
            float[] after = variables.gradient(x, penalty.gradient(dose));
            float[] change = new float[x.length];
            for (int i = 0; i < x.length; i++) {
                change[i] = direction[i] == 0 ? 0 : after[i] - gradient[i];
            }
            inverse.learn(direction, change);
            gradient = after;
        }
    }

    /** Goes against the direction as far as pays, leaves the step in it, and returns the new cost. */
    private double advance(Penalty penalty, float[] direction, float[] gradient, double cost) {
        float length = 1;
        for (int trial = 0; trial < 5; trial++) {
            float[] moved = x.clone();
            QuasiNewton.add(moved, -length, direction);
            float[] step = variables.projected(moved).clone();
            QuasiNewton.add(step, -1, x);
            double slope = QuasiNewton.dot(step, gradient);
            if (slope >= 0) {
                length /= 4;
                continue;
            }
            float[] movedDose = variables.dose(moved);
            double next = penalty.value(movedDose) + variables.cost(moved);
            if (next < cost + 0.01 * slope) {
                x = moved;
                dose = movedDose;
                System.arraycopy(step, 0, direction, 0, step.length);
                return next;
            }
            length *= (float) Math.max(0.1, -slope / (2 * (next - cost - slope)));
        }
        return cost;
    }
}
