package apertura.planning;

import apertura.model.BadInputException;
import apertura.model.Method;
import apertura.model.Setting;
import apertura.planning.arc.ArcPlanner;
import apertura.planning.auto.AutoPlanner;
import apertura.planning.published.CoexCgMethod;
import apertura.planning.published.CoexDurCgMethod;
import apertura.planning.published.DncgMethod;
import apertura.planning.published.IppLcgMethod;
import apertura.planning.published.LcgMethod;
import apertura.planning.published.LcgThenDncg;
import apertura.planning.published.MlcgMethod;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.PlanningMethod;
import apertura.planning.run.Request;
import java.util.List;
import java.util.stream.Collectors;

/** Finds a plan from a case, goals and settings. The window and the command line both come here. */
public final class Planner {
    private static final List<PlanningMethod> METHODS = List.of(
            new AutoPlanner(),
            new LcgMethod(),
            new CoexDurCgMethod(),
            new DncgMethod(),
            new LcgThenDncg(),
            new CoexCgMethod(),
            new MlcgMethod(),
            new IppLcgMethod());

    private Planner() {}

    public static List<Method> methods() {
        return METHODS.stream().map(PlanningMethod::name).toList();
    }

    /** The method of this id, in any letter case. */
    public static Method method(String id) {
        return find(id).name();
    }

    /** Also for a name that was read from a file without its title. */
    public static String title(Method method) {
        return methods().stream()
                .filter(method::equals)
                .findFirst()
                .orElse(method)
                .title();
    }

    private static PlanningMethod find(String id) {
        return METHODS.stream()
                .filter(method -> method.name().id().equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown method \"" + id + "\"; choose from "
                        + methods().stream().map(Method::id).collect(Collectors.joining(", "))));
    }

    /**
     * The same request gives the same plan on any number of threads.
     *
     * @throws BadInputException if the goals or the settings do not fit the case
     * @throws CancellationException if the run is stopped before it has any aperture
     */
    public static Outcome plan(Request given, Monitor monitor) {
        Request request = given.onItsMachine();

        if (request.settings().arcCount() > 0) {
            return ArcPlanner.plan(request, monitor);
        }
        if (request.settings().isOn(Setting.CONFORMAL)) {
            return request.solve(monitor, true, Outcome::ofOpenFields);
        }
        return request.solve(
                monitor,
                request.settings().seeksBestDose(),
                find(request.settings().method().id())::plan);
    }
}
