package apertura.cli;

import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The goal file that a command plans for or judges by. */
final class GoalsOption {
    @Option(
            names = "--goals",
            required = true,
            paramLabel = "FILE",
            description = "The goals: text, CSV or PortPy criteria.")
    private Path file = Path.of("");

    Path file() {
        return file;
    }

    /** Checked against the case; a fault names the file. */
    GoalSet read(Case patientCase) {
        GoalSet goals = GoalFiles.read(file);
        try {
            goals.check(patientCase);
        } catch (BadInputException e) {
            throw e.in(file);
        }
        return goals;
    }

    GoalSet readForPlanning(Case patientCase) {
        patientCase.requireBeams();
        GoalSet goals = read(patientCase);
        try {
            goals.requireTargets(patientCase);
        } catch (BadInputException e) {
            throw e.in(file);
        }
        return goals;
    }
}
