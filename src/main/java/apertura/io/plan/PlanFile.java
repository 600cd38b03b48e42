package apertura.io.plan;

import apertura.evaluation.Evaluation;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The plan file, as docs/plan-format.md describes it. */
public final class PlanFile {
    static final String FORMAT = "apertura-plan";
    static final int VERSION = 1;

    private PlanFile() {}

    public static void write(SavedPlan saved, Case patientCase, Evaluation evaluation, Path path) {
        byte[] bytes = toBytes(saved, patientCase, evaluation);
        AtomicFile.checkReadable(path, () -> fromBytes(bytes, patientCase));
        AtomicFile.write(path, bytes);
    }

    /** The file's content: JSON in UTF-8. Without an evaluation it has no results. */
    public static byte[] toBytes(SavedPlan saved, Case patientCase, @Nullable Evaluation evaluation) {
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
