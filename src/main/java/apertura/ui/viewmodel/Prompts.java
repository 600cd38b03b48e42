package apertura.ui.viewmodel;

import apertura.io.cases.Choice;
import apertura.model.GoalSet;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What the view-models ask of the user. The window answers with dialogs, and tests with a script. */
public interface Prompts {
    /** What to do with work that has not been saved. */
    enum Unsaved {
        SAVE,
        DISCARD,
        CANCEL
    }

    void error(String headline, String message);

    Unsaved askUnsaved(String caseName);

    Optional<Path> askWorkFile(String caseName);

    /** The case that saved work refers to has moved; where is it now? */
    Optional<Path> askCaseLocation(Path missing);

    /** Empty leaves the work to be offered again at the next start. */
    Optional<Boolean> askRecover(Path casePath, Instant savedAt);

    /** Which of the cases in a source to open: a CERR file's IM entries, or DICOM's CTs and structure sets. */
    Optional<Choice> askChoice(Path path, List<Choice> entries);

    /** The dose in Gy that a value of 1 stands for in a relative RT Dose. */
    Optional<Double> askReferenceDose(Path path);

    /** Lets the user say which of the case's structures the goals' names stand for. */
    Optional<GoalSet> askStructures(GoalMatching matching);
}
