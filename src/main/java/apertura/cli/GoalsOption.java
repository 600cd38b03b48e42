package apertura.cli;

import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.workflow.GoalInput;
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

    private @Nullable GoalInput input;

    /** For a command to which the file is optional. */
    static GoalsOption of(Path file) {
        GoalsOption option = new GoalsOption();
        option.file = file;
        return option;
    }

    /** Whether it only defines structures. */
    boolean isEmpty() {
        return input().content().goals().isEmpty();
    }

    Path file() {
        return file;
    }

    /** Read once, since it may be a pipe. */
    private GoalInput input() {
        if (input == null) {
            input = GoalInput.read(file);
        }
        return input;
    }

    /** The case with the structures that the file defines. */
    Case define(Case patientCase) {
        input = input().fittedTo(patientCase);
        return input.define(patientCase);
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
        return input().goals(patientCase);
    }

    GoalSet readForPlanning(Case patientCase) {
        return input().forPlanning(patientCase);
    }
}
