package apertura.planning.published;

import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.PlanMoves;
import apertura.planning.corrective.Pricer;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.descent.Penalty;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Convergence;
import apertura.solver.CorrectiveSolver;
import apertura.solver.Iterate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Pricing by a published method: one of its solver's iterations, from the working plan. The solver's multipliers weigh the
 * goals and charge for a new angle, and the vertex that its oracle picks is the aperture that enters.
 */
final class MethodPricer implements Pricer {
    /** Angles are reviewed this often, once there are enough apertures to show what each is worth. */
    private static final int REVIEW_EVERY = 4;

    private static final int APERTURES_BEFORE_REVIEW = 12;

    private final PlanningProblem problem;
    private final PlanMoves moves;
    private final int mostApertures;
    private final int horizon;

    private PublishedMethod method;
    /** The beams at which an angle may open. While there are any, angles may also close. */
    private List<Integer> shortlist = List.of();

    private Penalty cost = new Penalty(0);
    private @Nullable Running running;
    private @Nullable Iterate last;
    private int calls;

    /** A solver on one sample's rows. */
    private record Running(PublishedModel model, CorrectiveSolver solver) {}

    /** @param horizon how many pricing calls the solver should expect */
    MethodPricer(PlanningProblem problem, PlanMoves moves, PublishedMethod method, int mostApertures, int horizon) {
        this.problem = problem;
        this.moves = moves;
        this.method = method;
        this.mostApertures = mostApertures;
        this.horizon = horizon;
    }

    void use(PublishedMethod next) {
        running = next.equals(method) ? running : null;
        method = next;
    }

    void openAnglesAmong(List<Integer> beams) {
        shortlist = beams;
    }

    @Override
    public void price(WorkingPlan working, SizeLimit room) {
        calls++;
        if (running != null
                && !shortlist.isEmpty()
                && calls % REVIEW_EVERY == 0
                && working.size() >= APERTURES_BEFORE_REVIEW) {
            closeAnAngle(working, running.model.set().anglePrice());
        }
        cost = working.penalty();
        if (running == null || !running.model.set().model().hasRowsOf(working.model())) {
            ApertureSet set = new ApertureSet(problem, working.model(), mostApertures);
            PublishedModel model = new PublishedModel(problem, set, this::cost);
            if (last != null) {
                model.goOnFrom(last);
            }
            running = new Running(
                    model, method.solver(model, set.pointOf(working, room, shortlist), working.size(), horizon));
        }
        ApertureSet set = running.model.set();
        double[] x = set.pointOf(working, room, shortlist);
        running.model.adapt(x, calls, working.missGy(), Math.min(1, (double) calls / horizon));
        running.solver.moveTo(x);
        running.model.moveLevel(running.solver, calls);
        last = running.solver.step();
        set.entering().ifPresent(aperture -> moves.enter(working, aperture));
    }

    /** The corrective steps' cost of a point's dose, over the squared prescription. */
    private double cost(double[] x, double smoothing, double @Nullable [] gradient) {
        double topGy = problem.scales().topGy();
        float[] dose = new float[cost.rowCount()];
        for (int row = 0; row < dose.length; row++) {
            dose[row] = (float) (x[row] * topGy);
        }
        if (gradient != null) {
            float[] slopes = cost.gradient(dose);
            for (int row = 0; row < slopes.length; row++) {
                gradient[row] = slopes[row] / topGy;
            }
        }
        return cost.value(dose) / (topGy * topGy);
    }

    /** The lightest angle closes if that lowers the Lagrangian: if it saves less than its share of the budget costs. */
    private void closeAnAngle(WorkingPlan working, double anglePrice) {
        List<Integer> spare = moves.spareBeams(working);
        if (spare.isEmpty() || working.beams().size() <= 2) {
            return;
        }
        WorkingPlan without = new WorkingPlan(working);
        double maxY = WeightedAperture.sumOfMaxima(moves.removeBeam(without, spare.get(0)))
                / problem.scales().simplexWeight();
        moves.weigh(without);
        double saved =
                (without.cost() - working.cost()) / Math.pow(problem.scales().topGy(), 2);
        if (saved < anglePrice * maxY) {
            moves.removeBeam(working, spare.get(0));
            moves.weigh(working);
        }
    }

    @Override
    public Convergence figures(Convergence common) {
        return last == null
                ? common
                : new Convergence(
                        common.iteration(),
                        common.objective(),
                        common.violation(),
                        last.level(),
                        last.lower(),
                        last.upper());
    }
}
