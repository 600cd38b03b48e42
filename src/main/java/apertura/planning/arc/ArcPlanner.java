package apertura.planning.arc;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Method;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.beams.BeamSource;
import apertura.planning.goals.JudgedPlan;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.run.RunLog;
import java.util.Arrays;

/** Plans arcs, with the default planner's aim. */
public final class ArcPlanner {
    private ArcPlanner() {}

    /** The settings of step-and-shoot plans are passed over. Where the case's beams lie too far apart, the engine's serve. */
    public static Outcome plan(Request request, Monitor monitor) {
        Settings given = request.settings();
        if (!given.method().equals(Method.AUTO)) {
            throw new BadInputException("arcs are planned by the automatic method only");
        }
        if (!given.excluded().isEmpty() || !given.required().isEmpty()) {
            throw new BadInputException("an arc cannot require or exclude single angles; avoid a sector instead");
        }
        Settings.Builder settings = given.toBuilder();
        Arrays.stream(Setting.values())
                .filter(Setting::isForStaticBeams)
                .forEach(setting -> settings.set(setting, null));
        if (request.patientCase().ct() != null
                && !BeamSource.isComputed(request.patientCase(), given, request.start())
                && !hasBeamsFor(request.patientCase(), settings.build())) {
            settings.turn(Setting.COMPUTE, true);
        }
        return request.with(settings).solve(monitor, true, ArcPlanner::plan);
    }

    private static boolean hasBeamsFor(Case patientCase, Settings settings) {
        try {
            return !Sweeps.of(new CandidateBeams(patientCase, settings), settings)
                    .isEmpty();
        } catch (BadInputException e) {
            return false;
        }
    }

    private static Outcome plan(PlanningProblem problem, RunLog log) {
        ArcSearch search = new ArcSearch(problem, log);
        JudgedPlan best = search.find();
        return Outcome.ofArcs(problem, log, best.plan(), best.check(), search.beams());
    }
}
