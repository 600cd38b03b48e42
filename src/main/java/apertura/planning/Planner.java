package apertura.planning;

import apertura.model.Method;

/** Finds a plan from a case, goals and settings. The window and the command line both come here. */
public final class Planner {
    private Planner() {}

    /**
     * The same request gives the same plan on any number of threads.
     *
     * @throws BadInputException if the goals or the settings do not fit the case
     * @throws CancellationException if the run is stopped before it has any aperture
     */
    public static Outcome plan(Request request, Monitor monitor) {

        try (Run run = new Run(request, monitor)) {
            return request.settings().method() == Method.AUTO
                    ? AutoPlanner.plan(run)
                    : new PublishedPlanner(run).plan();
        }
    }
}
