package apertura.cli;

import apertura.model.BadInputException;
import apertura.model.Leaf;
import apertura.model.Vec3;
import apertura.workflow.EditSegment;
import apertura.workflow.OpenPlan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "edit",
        sortOptions = false,
        description = "Changes the monitor units or the leaves of one segment by hand.")
final class EditCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan to change.")
    private Path planFile = Path.of("");

    @Option(
            names = "--beam",
            required = true,
            paramLabel = "N",
            description = "Counted from 1, in the plan file's order.")
    private int beam;

    @Option(names = "--segment", paramLabel = "N", description = "Of that beam (default: ${DEFAULT-VALUE}).")
    private int segment = 1;

    @Option(
            names = "--mu",
            paramLabel = "MU",
            description = "A fraction; 0 takes the segment away. On a case's own beams it is a weight in their unit.")
    private @Nullable Double mu;

    @Option(
            names = "--leaf",
            paramLabel = "Y,LEFT,RIGHT",
            description = "A leaf pair's centre and tips, in mm. Equal tips close it. May be repeated.")
    private List<String> leaves = new ArrayList<>();

    @Mixin
    private PlanOutput output = new PlanOutput();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        if (mu == null && leaves.isEmpty()) {
            throw new BadInputException("nothing to change; give --mu or --leaf");
        }
        Path file = output.checked(source);
        OpenPlan plan = new EditSegment(OpenPlan.read(planFile, source.open(err)), beam, segment)
                .to(
                        mu,
                        leaves.stream()
                                .map(text -> Vec3.parse(text, "--leaf needs the pair's y and its left and right tips"))
                                .map(mm -> new Leaf(mm.x(), mm.y(), mm.z()))
                                .toList());
        Report.deliver(plan, plan.saved().goals(), file, out, err);
    }
}
