package apertura.io.plan;

import apertura.dose.Evaluation;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.io.goals.DefinitionLines;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Machine;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/** The plan file, as docs/plan-format.md describes it. */
public final class PlanFile {
    static final String FORMAT = "apertura-plan";
    static final int VERSION = 1;

    private PlanFile() {}

    public static void write(SavedPlan saved, Case patientCase, Evaluation evaluation, Path path) {
        AtomicFile.write(path, toBytes(saved, patientCase, evaluation));
    }

    /** The file's content: JSON in UTF-8. */
    public static byte[] toBytes(SavedPlan saved, Case patientCase, Evaluation evaluation) {
        return PlanWriter.toBytes(saved, patientCase, evaluation);
    }

    /** Refuses a plan that was made for another case, or that uses an angle or an opening which this one lacks. */
    public static SavedPlan read(Path path, Case patientCase) {
        return read(path, patientCase, Machine.GENERIC);
    }

    /** The machine is that of a computed plan which names none. */
    public static SavedPlan read(Path path, Case patientCase, Machine unstated) {
        return Faults.in(path, () -> PlanReader.read(Json.parse(TextFiles.read(path)), patientCase, unstated));
    }

    /** The structures that were defined when the plan was made. Its goals may name them. */
    public static List<Definition> definitions(Path path) {
        return Faults.in(
                path, () -> DefinitionLines.of(Json.parse(TextFiles.read(path)).get("definitions")));
    }

    /** As a plan file holds them, and so without the number of threads. */
    public static String settingsText(Settings settings) {
        return PlanWriter.toText(settings);
    }

    public static Settings settingsOf(String text) {
        return PlanReader.settings(Json.parse(text).get("settings"), UnaryOperator.identity());
    }

    public static SavedPlan fromBytes(byte[] bytes, Case patientCase) {
        return PlanReader.read(Json.parse(TextFiles.decode(bytes)), patientCase, Machine.GENERIC);
    }
}
