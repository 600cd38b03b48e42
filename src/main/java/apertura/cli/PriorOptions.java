package apertura.cli;

import apertura.io.files.AtomicFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GivenDose;
import apertura.model.GoalSet;
import apertura.workflow.DoseName;
import apertura.workflow.OpenPlan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The earlier doses on top of which a command plans or judges. */
final class PriorOptions {
    @Option(
            names = "--prior",
            paramLabel = "DOSE",
            description =
                    "An earlier plan or RT Dose, as FILE or, given in N fractions, FILE@N. Goals on organs then hold for the sum. May be repeated.")
    private List<String> names = new ArrayList<>();

    @Mixin
    private RegistrationOption registration = new RegistrationOption();

    /** The output, unless it would replace one of them. */
    Path spared(Path output) {
        AtomicFile.checkDistinct(
                output, names.stream().map(name -> DoseName.of(name).path()).toArray(Path[]::new));
        return output;
    }

    /** Another dose of the command, placed as these are. */
    List<GivenDose> open(String name, CaseArgument source, Case patientCase, PrintWriter err) {
        return registration.open(List.of(name), source, patientCase, err);
    }

    /** The goals on top of these doses. */
    GoalSet under(GoalSet goals, CaseArgument source, Case patientCase, PrintWriter err) {
        if (names.isEmpty() && !registration.files().isEmpty()) {
            throw new BadInputException("--registration places a dose that is given with --prior");
        }
        return goals.withPriors(registration.open(names, source, patientCase, err));
    }

    /** The same, to judge a plan: it is told if the plan was made on top of doses that are now left out. */
    GoalSet under(GoalSet goals, CaseArgument source, OpenPlan plan, PrintWriter err) {
        if (names.isEmpty() && !plan.saved().goals().biology().priors().isEmpty()) {
            err.println(
                    "Warning: The plan was made on top of an earlier dose, which these figures leave out; give it with --prior.");
        }
        return under(goals, source, plan.present(), err);
    }
}
