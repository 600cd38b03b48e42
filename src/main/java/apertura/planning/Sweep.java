package apertura.planning;

import apertura.model.BadInputException;
import apertura.model.Settings;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plans one request at several angle budgets. */
public final class Sweep {
    public static final List<Double> DEFAULT_PHIS = List.of(1.0, 0.2, 0.05, 0.005, 0.002, 0.0005);

    private Sweep() {}

    /**
     * One outcome for each Φ in turn, also handed to {@code each} as it comes. A stopped sweep returns those that were
     * finished.
     */
    public static List<Outcome> run(Request request, List<Double> phis, Monitor monitor, Consumer<Outcome> each) {
        if (request.settings().arcCount() > 0) {
            throw new BadInputException("an arc uses every angle, so it has no angle budget to sweep");
        }
        if (request.settings().fixesAngles()) {
            throw new BadInputException(
                    "tangents and beams by hand have their angles, so there is no angle budget to sweep");
        }
        List<Settings> all = phis.stream()
                .map(phi -> request.settings().toBuilder().phi(phi).build())
                .toList();
        List<Outcome> outcomes = new ArrayList<>();
        for (Settings settings : all) {
            Outcome outcome;
            try {
                outcome =
                        plan(request, settings, outcomes.isEmpty() ? null : outcomes.get(outcomes.size() - 1), monitor);
            } catch (CancellationException e) {
                break;
            }
            if (monitor.stopRequested()) {
                break;
            }
            outcomes.add(outcome);
            each.accept(outcome);
        }
        return outcomes;
    }

    /** A search with corrective steps has luck in it; if a smaller Φ ends with more angles, it goes on from the last plan instead. */
    private static Outcome plan(Request request, Settings settings, @Nullable Outcome last, Monitor monitor) {
        Outcome outcome = Planner.plan(request.with(settings.toBuilder()), monitor);
        if (last == null
                || settings.isUncorrected()
                || settings.effectivePhi() >= last.summary().phi()
                || outcome.plan().angleCount() <= last.plan().angleCount()) {
            return outcome;
        }
        return Planner.plan(
                request.with(settings.toBuilder().maxAngles(last.plan().angleCount()))
                        .from(last.plan()),
                monitor);
    }
}
