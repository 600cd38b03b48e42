package apertura.io.machine;

import apertura.io.caseassembly.Names;
import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.model.ArcLimits;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.Travel;
import java.nio.file.Files;
import java.nio.file.Path;

/** The machine file, as docs/export.md describes it. */
public final class MachineFile {
    static final String FORMAT = "apertura-machine";
    static final int VERSION = 2;

    private final Fields fields;

    private MachineFile(Fields fields) {
        this.fields = fields;
    }

    /** A preset by its name or else a machine file by its path. */
    public static Machine find(String presetOrPath) {
        return Preset.named(presetOrPath).map(Preset::machine).orElseGet(() -> {
            Path path = Faults.in(presetOrPath, () -> Path.of(presetOrPath));
            if (!Files.exists(path)) {
                throw new BadInputException(
                        presetOrPath + ": no such machine file or preset; the presets are " + Preset.ids());
            }
            return read(path);
        });
    }

    public static Machine read(Path path) {
        return Faults.in(path, () -> parse(TextFiles.read(path)));
    }

    public static Machine parse(String text) {
        return of(Json.parseTyped(text));
    }

    public static Machine of(Json root) {
        Fields fields = new Fields(root);
        if (root.fieldNames().isEmpty()
                || !Case.nameKey(fields.text("format", FORMAT)).equals(Case.nameKey(FORMAT))) {
            throw new BadInputException(
                    "not a machine file, which looks like {\"name\": \"Linac 1\", \"preset\": \"mlc120\"}");
        }
        double version = fields.number("version", "", VERSION);
        if (version != 1 && version != VERSION) {
            throw new BadInputException("this Apertura reads machine files of versions 1 and " + VERSION + " only");
        }
        Machine machine = new MachineFile(fields).machine();
        fields.refuseUnread();
        return machine;
    }

    private Machine machine() {
        String preset = fields.text("preset", Preset.GENERIC.id());
        Machine base = Preset.named(Case.nameKey(preset))
                .orElseThrow(
                        () -> new BadInputException("unknown preset \"" + preset + "\"; choose from " + Preset.ids()))
                .machine();
        return new Machine(
                fields.text("name", base.name()),
                fields.number("energyMv", "(mv|x)?[- ]?(fff)?", base.energyMv()),
                fields.has("leafBoundariesMm")
                        ? fields.get("leafBoundariesMm").list().stream()
                                .map(boundary -> Fields.number(boundary, "mm"))
                                .toList()
                        : base.leafBoundariesMm(),
                limits(base.limits()),
                speeds(base.speeds()),
                fields.number("muPerWeight", "mu", base.muPerWeight()),
                fields.flag("fff", Names.isUnflattened(fields.text("energyMv", ""))),
                DosimetryFields.read(fields, base.dosimetry()));
    }

    private Machine.Limits limits(Machine.Limits base) {
        return new Machine.Limits(
                fields.number("maxRetractionMm", "mm", base.maxRetractionMm()),
                fields.number("maxOvertravelMm", "mm", base.maxOvertravelMm()),
                fields.number("maxSpreadMm", "mm", base.maxSpreadMm()),
                fields.number("minGapMm", "mm", base.minGapMm()),
                fields.number("minMu", "mu", base.minMu()),
                fields.flag("interdigitation", base.interdigitation()),
                fields.flag("jawTracking", base.jawTracking()),
                fields.flag("xJaws", base.xJaws()),
                new Travel(
                        fields.number("xJawOvertravelMm", "mm", base.travel().xJawOvertravelMm()),
                        fields.number("yJawOvertravelMm", "mm", base.travel().yJawOvertravelMm()),
                        fields.flag("fixedCarriages", base.travel().fixedCarriages()),
                        fields.number("minMovingGapMm", "mm", base.travel().minMovingGapMm())));
    }

    private Machine.Speeds speeds(Machine.Speeds base) {
        return new Machine.Speeds(
                fields.number("doseRateMuPerMin", "mu/min", base.doseRateMuPerMin()),
                fields.number("leafSpeedMmPerS", "mm/s", base.leafSpeedMmPerS()),
                fields.number("gantrySpeedDegPerS", "(deg|°)/s", base.gantrySpeedDegPerS()),
                fields.number("pauseS", "s", base.pauseS()),
                new ArcLimits(
                        fields.number(
                                "gantryAccelerationDegPerS2",
                                "(deg|°)/s\\^?[2²]",
                                base.arcs().gantryAccelerationDegPerS2()),
                        fields.number("minMuPerDeg", "mu/(deg|°)", base.arcs().minMuPerDeg()),
                        fields.number("maxMuPerDeg", "mu/(deg|°)", base.arcs().maxMuPerDeg())));
    }
}
