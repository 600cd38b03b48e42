package apertura.cli;

import apertura.io.files.Faults;
import apertura.io.goals.GoalFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.structures.Definitions;
import apertura.workflow.OpenPlan;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The goal file that a command plans for or judges by. */
final class GoalsOption {
    @Option(
            names = "--goals",
            required = true,
            paramLabel = "FILE",
            description = "The goals: text, CSV, Excel or PortPy criteria.")
    private Path file = Path.of("");

    private @Nullable GoalFile content;

    /** For a command to which the file is optional. */
    static GoalsOption of(Path file) {
        GoalsOption option = new GoalsOption();
        option.file = file;
        return option;
    }

    /** Whether it only defines structures. */
    boolean isEmpty() {
        return content().goals().isEmpty();
    }

    Path file() {
        return file;
    }

    /** Read once, since it may be a pipe. */
    private GoalFile content() {
        if (content == null) {
            content = GoalFile.read(file);
        }
        return content;
    }

    /** The case with the structures that the file defines. */
    Case define(Case patientCase) {
        GoalFile whole = content();
        content = Faults.in(file, () -> whole.fittedTo(patientCase));
        return Faults.in(file, () -> Definitions.add(patientCase, content().definitions()));
    }

    /** A plan on the case with the structures that the file defines. */
    OpenPlan open(Path planFile, Case source) {
        return OpenPlan.read(planFile, source, this::define, Machine.GENERIC);
    }

    /** As {@link #define(Case)}, for a command to which the file is optional. */
    static Case define(Case patientCase, @Nullable Path file) {
        return file == null ? patientCase : of(file).define(patientCase);
    }

    /** Checked against the case, which must have been through {@link #define}; a fault names the file. */
    GoalSet read(Case patientCase) {
        GoalSet goals = content().goals();
        try {
            if (goals.isEmpty()) {
                throw new BadInputException("it defines structures, but holds no goals");
            }
            goals.check(patientCase);
        } catch (BadInputException e) {
            throw e.in(file);
        }
        return goals;
    }

    GoalSet readForPlanning(Case patientCase) {
        Faults.in(patientCase.name(), () -> {
            patientCase.requirePlannable(false);
            return patientCase;
        });
        GoalSet goals = read(patientCase);
        try {
            goals.requireTargets(patientCase);
        } catch (BadInputException e) {
            throw e.in(file);
        }
        return goals;
    }
}
