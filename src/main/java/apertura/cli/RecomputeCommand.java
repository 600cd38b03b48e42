package apertura.cli;

import apertura.workflow.OpenPlan;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "recompute",
        sortOptions = false,
        description = "Gives a plan the densities of the case and the goal file, in place of those it was made with.")
final class RecomputeCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan, whose leaves and monitor units stay.")
    private Path planFile = Path.of("");

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Mixin
    private PlanOutput output = new PlanOutput();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        Path file = output.checked(source, goals.file());
        OpenPlan plan = goals.open(planFile, source.open(err)).recomputed();
        Report.deliver(plan, plan.onItsPriors(goals.read(plan.dosedCase())), file, out, err);
    }
}
