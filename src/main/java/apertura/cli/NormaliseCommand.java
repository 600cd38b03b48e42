package apertura.cli;

import apertura.io.files.Faults;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.Progress;
import apertura.model.Vec3;
import apertura.workflow.Normalise;
import apertura.workflow.OpenPlan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "normalise",
        aliases = "normalize",
        sortOptions = false,
        description = "Scales a plan's weights so that a dose figure takes a given value.")
final class NormaliseCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan to scale.")
    private Path planFile = Path.of("");

    @Option(
            names = "--to",
            required = true,
            paramLabel = "GOAL",
            description =
                    "The goal to meet exactly, such as \"PTV: D95%% >= 60 Gy\"; with --at, a dose such as \"8 Gy\".")
    private String line = "";

    @Option(names = "--at", paramLabel = "X,Y,Z|isocentre", description = "The point that is to get the dose, in mm.")
    private @Nullable String point;

    @Mixin
    private PlanOutput output = new PlanOutput();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        Path file = output.checked(source);
        OpenPlan from = OpenPlan.read(planFile, source.open(err));
        OpenPlan plan;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            plan = point == null ? toGoal(from, progress) : atPoint(from, point, progress);
        }
        out.println("Every weight is multiplied by "
                + Decimals.fixed(plan.plan().totalWeight() / from.plan().totalWeight(), 4) + ".");
        Report.deliver(plan, plan.saved().goals(), file, out, err);
    }

    private OpenPlan toGoal(OpenPlan from, Progress progress) {
        List<Goal> typed = Faults.in("--to", () -> GoalFiles.parse(line)).goals();
        if (typed.size() != 1 || !typed.get(0).isPhysical()) {
            throw new BadInputException("--to takes one goal in physical dose, such as \"PTV: D95% >= 60 Gy\"");
        }
        Goal goal = typed.get(0);
        return Faults.in("--to", () -> Normalise.to(from, goal.structure(), goal.metric(), goal.limit(), progress));
    }

    private OpenPlan atPoint(OpenPlan from, String at, Progress progress) {
        Matcher dose =
                Pattern.compile("(?i) *(\\d{1,4}(?:\\.\\d+)?) *(?:Gy)? *").matcher(line);
        if (!dose.matches()) {
            throw new BadInputException("with --at, --to takes a dose in Gy, such as \"8 Gy\"");
        }
        Vec3 pointMm = at.matches("(?i)iso(cent(re|er))?")
                ? Normalise.isocenterMm(from.plan(), from.patientCase())
                : Vec3.parse(at, "--at needs x, y and z");
        return Normalise.at(from, pointMm, Double.parseDouble(dose.group(1)), progress);
    }
}
