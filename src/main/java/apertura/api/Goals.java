package apertura.api;

import apertura.io.files.Faults;
import apertura.io.goals.GoalFile;
import apertura.model.Case;
import apertura.workflow.GoalInput;
import java.nio.file.Path;

/** Clinical goals, with the structures and densities that they define. They are checked when they meet a case. */
public final class Goals {
    private static final String TYPED = "the goals";

    private final GoalInput input;

    private Goals(GoalInput input) {
        this.input = input;
    }

    /** From a text, CSV, Excel or PortPy criteria file. */
    public static Goals read(Path file) {
        return InputException.from(() -> new Goals(GoalInput.read(file)));
    }

    /** From the lines of a goal file, such as {@code "PTV: D95% >= 60 Gy"}. */
    public static Goals parse(String text) {
        return InputException.from(() -> new Goals(new GoalInput(TYPED, Faults.in(TYPED, () -> GoalFile.parse(text)))));
    }

    GoalInput fittedTo(Case patientCase) {
        return input.fittedTo(patientCase);
    }
}
