package apertura.io.workspace;

import apertura.evaluation.check.CheckResult;
import apertura.model.Definition;
import apertura.model.DoseStyle;
import apertura.model.GivenDose;
import apertura.model.GoalSet;
import apertura.model.PlanSet;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The work on one case. The case itself, which may fill gigabytes, stays where it is. */
public record Workspace(
        CaseSource source,
        GoalSet goals,
        Settings settings,
        List<NamedPlan> plans,
        List<Definition> definitions,
        List<DoseSource> doses,
        List<NamedCheck> checks,
        DoseStyle style,
        List<NamedSum> sums,
        @Nullable PlanSet set) {
    /** A plan and the name that it has in the list. */
    public record NamedPlan(String name, SavedPlan saved) {}

    /** A second check and the name that its dose has in the list. */
    public record NamedCheck(String name, CheckResult result) {}

    /** Courses that are added up, and the name that their sum has in the list. */
    public record NamedSum(String name, List<GivenDose> parts) {}

    public Workspace {
        sums = List.copyOf(sums);
        checks = List.copyOf(checks);
        plans = List.copyOf(plans);
        definitions = List.copyOf(definitions);
        doses = List.copyOf(doses);
    }

    public Workspace(CaseSource source, GoalSet goals, Settings settings, List<NamedPlan> plans) {
        this(source, goals, settings, plans, List.of(), List.of(), List.of(), DoseStyle.USUAL, List.of(), null);
    }
}
