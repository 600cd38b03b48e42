package apertura.io.goals;

import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.model.Definition;
import apertura.model.GoalSet;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** All that a goal file says: the structures that it defines, and the goals, which may name them. */
public record GoalFile(List<Definition> definitions, GoalSet goals) {
    /** Refuses a file that says nothing. */
    public static GoalFile read(Path path) {
        return Faults.in(path, () -> {
            String text = GoalFiles.text(path);
            GoalFile file = new GoalFile(DefinitionLines.of(text).definitions(), GoalFiles.parse(text));
            if (file.goals.isEmpty() && file.definitions.isEmpty()) {
                throw GoalFiles.noGoals();
            }
            return file;
        });
    }

    public void write(Path path) {
        AtomicFile.write(
                path, (DefinitionLines.format(definitions) + GoalFiles.format(goals)).getBytes(StandardCharsets.UTF_8));
    }
}
