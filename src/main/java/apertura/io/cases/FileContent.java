package apertura.io.cases;

import apertura.io.cort.CortFolder;
import apertura.io.files.Faults;
import apertura.io.files.MappedFile;
import apertura.io.files.TextFiles;
import apertura.io.goals.GoalFiles;
import apertura.io.goals.Workbooks;
import apertura.io.hdf5.HdfNode;
import apertura.io.machine.MachineFile;
import apertura.io.mat.MatFile;
import apertura.io.portpy.PortPyFolder;
import apertura.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** What Apertura would read a file as, judged by its content, so that an output never replaces an input of another day. */
public enum FileContent {
    CASE("a case file"),
    SOURCE("a source case, or part of one"),
    PLAN("a plan"),
    SET("a trade-off set"),
    WORK("saved work"),
    MACHINE("a machine file"),
    GOALS("a goal file"),
    REPORT("a PDF document"),
    OTHER("nothing that Apertura reads");

    /** Also goals with a mistake in them, which are no less worth keeping. */
    private static final Pattern GOAL = Pattern.compile("(?i)[<>\u2264\u2265]=?\\s*\\d|\\bRx\\b|\"criteria\"");

    private static final Pattern MACHINE_FIELD =
            Pattern.compile("(?i)apertura-machine|\"(preset|muPerWeight|leafBoundariesMm)\"");

    private final String description;

    FileContent(String description) {
        this.description = description;
    }

    /** Refuses to write this kind over a file that Apertura would read as another. */
    public void checkReplaceable(Path target) {
        FileContent found = Files.isRegularFile(target) ? Faults.in(target, () -> of(target)) : OTHER;
        if (found != this && found != OTHER) {
            throw new BadInputException(target + ": it is " + found.description
                    + ", and would be lost; choose another name, or replace it with --overwrite");
        }
    }

    public boolean isIn(Path path) {
        return Files.isRegularFile(path) && Faults.in(path, () -> of(path)) == this;
    }

    static FileContent of(Path path) throws IOException {
        MappedFile file = MappedFile.open(path);
        if (Workbooks.recognises(path)) {
            return GOALS;
        }
        if (MatFile.recognises(file)) {
            return SOURCE;
        }
        if (HdfNode.isHdf5(file)) {
            return reads(() -> HdfNode.root(file).text("format", "").equals("apertura-case")) ? CASE : SOURCE;
        }
        if (file.hasAt(128, "DICM")
                || file.hasAt(0, "\b\0")
                || (file.size() > 0 && (CortFolder.isPart(path) || PortPyFolder.isPart(path)))) {
            return SOURCE;
        }
        if (file.hasAt(0, "%PDF-")) {
            return REPORT;
        }
        return reads(() -> !TextFiles.read(path).isBlank()) ? ofText(path, TextFiles.read(path)) : OTHER;
    }

    private static FileContent ofText(Path path, String text) {
        // Saved work holds plans, and a plan holds goals.
        if (text.contains("\"apertura-work\"")) {
            return WORK;
        }
        if (text.contains("\"apertura-tradeoff\"")) {
            return SET;
        }
        if (text.contains("\"apertura-plan\"")) {
            return PLAN;
        }
        if (MACHINE_FIELD.matcher(text).find()
                || reads(() -> !MachineFile.read(path).name().isEmpty())) {
            return MACHINE;
        }
        return GOAL.matcher(text).find() || reads(() -> !GoalFiles.parse(text).isEmpty()) ? GOALS : OTHER;
    }

    private static boolean reads(Faults.Reading<Boolean> reading) {
        try {
            return Faults.in("", reading);
        } catch (BadInputException e) {
            return false;
        }
    }
}
