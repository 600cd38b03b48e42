package apertura.io.machine;

import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.model.BadInputException;
import apertura.model.Machine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Set;
import java.util.TreeSet;

/** The machine file, as docs/export.md describes it. */
public final class MachineFile {
    private static final String FORMAT = "apertura-machine";
    private static final int VERSION = 1;

    private final Json root;
    private final Set<String> known = new TreeSet<>();

    private MachineFile(Json root) {
        this.root = root;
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
        return Faults.in(path, () -> new MachineFile(Json.parse(TextFiles.read(path))).machine());
    }

    private Machine machine() {
        if (root.fieldNames().isEmpty() || !field("format").text(FORMAT).strip().equalsIgnoreCase(FORMAT)) {
            throw new BadInputException(
                    "not a machine file, which looks like {\"name\": \"Linac 1\", \"preset\": \"mlc120\"}");
        }
        if (field("version").number(VERSION) != VERSION) {
            throw new BadInputException("this Apertura reads machine files of version " + VERSION + " only");
        }
        String preset = field("preset").text(Preset.GENERIC.id());
        Machine base = Preset.named(preset)
                .orElseThrow(
                        () -> new BadInputException("unknown preset \"" + preset + "\"; choose from " + Preset.ids()))
                .machine();
        Json boundaries = field("leafBoundariesMm");
        Machine machine = new Machine(
                Normalizer.normalize(
                        field("name")
                                .text(base.name())
                                .replaceAll("[\\h\\v]", " ")
                                .strip(),
                        Normalizer.Form.NFC),
                field("energyMv").number(base.energyMv()),
                boundaries.exists()
                        ? boundaries.list().stream().map(Json::number).toList()
                        : base.leafBoundariesMm(),
                limits(base.limits()),
                speeds(base.speeds()),
                field("muPerWeight").number(base.muPerWeight()),
                flag("fff", false));
        // A mistyped limit or calibration must not pass as an absent one.
        for (String name : root.fieldNames()) {
            if (!known.contains(name)) {
                throw new BadInputException(
                        "unknown field \"" + name + "\"; the fields are " + String.join(", ", known));
            }
        }
        return machine;
    }

    private Machine.Limits limits(Machine.Limits base) {
        return new Machine.Limits(
                field("maxRetractionMm").number(base.maxRetractionMm()),
                field("maxOvertravelMm").number(base.maxOvertravelMm()),
                field("maxSpreadMm").number(base.maxSpreadMm()),
                field("minGapMm").number(base.minGapMm()),
                field("minMu").number(base.minMu()),
                flag("interdigitation", base.interdigitation()),
                flag("jawTracking", base.jawTracking()),
                flag("xJaws", base.xJaws()));
    }

    private Machine.Speeds speeds(Machine.Speeds base) {
        return new Machine.Speeds(
                field("doseRateMuPerMin").number(base.doseRateMuPerMin()),
                field("leafSpeedMmPerS").number(base.leafSpeedMmPerS()),
                field("gantrySpeedDegPerS").number(base.gantrySpeedDegPerS()),
                field("pauseS").number(base.pauseS()));
    }

    private boolean flag(String name, boolean absent) {
        return field(name).exists() ? field(name).flag() : absent;
    }

    private Json field(String name) {
        known.add(name);
        return root.get(name);
    }
}
