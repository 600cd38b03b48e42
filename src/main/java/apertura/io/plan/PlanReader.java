package apertura.io.plan;

import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.goals.DefinitionLines;
import apertura.io.goals.GoalFiles;
import apertura.io.machine.MachineFile;
import apertura.io.machine.Preset;
import apertura.model.Addition;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamQuality;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Delivered;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.FixedBeam;
import apertura.model.FormerReading;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Method;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Sector;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a plan and checks that it fits its case. */
final class PlanReader {
    private PlanReader() {}

    /** {@code unstated} is the machine of a computed plan that names none. */
    static SavedPlan read(Json root, Case patientCase, Machine unstated) {
        if (!root.get("format").isText() || !root.get("format").text().equals(PlanFile.FORMAT)) {
            throw new BadInputException("not a plan file: it lacks \"format\": \"" + PlanFile.FORMAT + "\"");
        }
        int version = root.get("version").integer();
        if (version != PlanFile.VERSION) {
            throw new BadInputException("the plan has format version " + version + ", but this Apertura reads version "
                    + PlanFile.VERSION + (version > PlanFile.VERSION ? "; open it with a newer release" : ""));
        }
        UnaryOperator<BeamAngle> naming = naming(root, patientCase);
        Machine machine = withNamedBeams(machine(root, unstated), root);
        Function<Json, List<PlanBeam>> beams = plan -> plan.get("beams").list().stream()
                .map(beam ->
                        machine == null ? beam(beam, naming.apply(angle(beam)), patientCase) : computed(beam, machine))
                .toList();
        List<Delivered> delivered = root.get("delivered").listOrEmpty().stream()
                .map(part -> new Delivered(
                        new Plan(part.get("fractions").integer(), beams.apply(part), machine),
                        part.get("shiftsMm").list().stream()
                                .map(PlanReader::triple)
                                .toList()))
                .toList();
        String goals = root.get("goals").listOrEmpty().stream().map(Json::text).collect(Collectors.joining("\n"));
        Plan listed = new Plan(root.get("fractions").integer(), beams.apply(root), machine, delivered, List.of());
        return new SavedPlan(
                root.get("arcs").listOrEmpty().isEmpty() ? listed : ArcJson.read(root.get("arcs"), listed, patientCase),
                Faults.in("goals", () -> GoalFiles.parse(goals)).withPriors(GivenDoseJson.read(root.get("priors"))),
                root.get("settings").exists() ? settings(root.get("settings"), naming) : null,
                root.get("summary").exists() ? summary(root.get("summary")) : null,
                // Apertura writes a fingerprint into every plan, and leaves an empty list of definitions out.
                root.get("definitions").exists() || root.get("caseFingerprint").exists()
                        ? DefinitionLines.of(root.get("definitions"))
                        : null,
                calculation(root));
    }

    /** A plan that names no engine is the pencil beam's, whatever else it says. */
    private static Calculation calculation(Json root) {
        return (root.get("engine").exists() ? engine(root).over(Calculation.PENCIL) : Calculation.PENCIL)
                .onFineGrid(root.get("fineGrid").flag());
    }

    private static EngineChoice engine(Json json) {
        return new EngineChoice(
                json.get("engine").exists() ? EngineKind.of(json.get("engine").text()) : null,
                json.get("noisePercent").exists()
                        ? Double.valueOf(json.get("noisePercent").number())
                        : null,
                json.get("seed").exists() ? Integer.valueOf(json.get("seed").integer()) : null);
    }

    private static Optional<BeamQuality> energy(Json json) {
        Json label = json.get("energy");
        return label.exists()
                ? Optional.of(BeamQuality.parse(label.isNumber() ? Decimals.plain(label.number()) : label.text()))
                : Optional.empty();
    }

    /** The machine, holding each beam that the plan names. */
    private static @Nullable Machine withNamedBeams(@Nullable Machine stated, Json root) {
        Machine machine = stated;
        for (Json beam : root.get("beams").list()) {
            Optional<BeamQuality> named = energy(beam);
            if (machine != null && named.isPresent()) {
                machine = machine.holding(machine.beam(named.get()));
            }
        }
        return machine;
    }

    /** From the file's names for beams to the case's, which differ for a plan from before a correction of the import. */
    private static UnaryOperator<BeamAngle> naming(Json root, Case patientCase) {
        FormerReading former = patientCase.provenance().former();
        UnaryOperator<BeamAngle> corrected =
                angle -> former.now(angle, patientCase.beams()).orElse(angle);
        Json fingerprint = root.get("caseFingerprint");
        if (!fingerprint.exists()) {
            List<BeamAngle> used =
                    root.get("beams").list().stream().map(PlanReader::angle).toList();
            boolean old =
                    used.stream().anyMatch(angle -> patientCase.beamsAt(angle).isEmpty())
                            && used.stream()
                                    .allMatch(angle -> former.now(angle, patientCase.beams())
                                            .isPresent());
            return old ? corrected : UnaryOperator.identity();
        }
        if (fingerprint.text().equalsIgnoreCase(Fingerprint.of(patientCase))) {
            return UnaryOperator.identity();
        }
        if (!former.angles().isEmpty() && fingerprint.text().equalsIgnoreCase(former.fingerprint())) {
            return corrected;
        }
        throw new BadInputException(
                "the plan belongs to another case (its fingerprint differs); open it with the case that it was made for");
    }

    /** Null unless the dose engine computes the plan, as it does when beams have their own isocentre. */
    private static @Nullable Machine machine(Json root, Machine unstated) {
        if (root.get("beams").list().stream()
                .noneMatch(beam -> beam.get("isocenterMm").exists())) {
            return null;
        }
        Json stated = root.get("machine");
        if (stated.isText()) {
            return Preset.named(stated.text())
                    .orElseThrow(() ->
                            new BadInputException("machine must be a preset's name or the content of a machine file"))
                    .machine();
        }
        return stated.exists() ? Faults.in("machine", () -> MachineFile.of(stated)) : unstated;
    }

    private static @Nullable Vec3 isocenter(Json json) {
        return json.get("isocenterMm").exists() ? triple(json.get("isocenterMm")) : null;
    }

    static Vec3 triple(Json json) {
        List<Json> at = json.list();
        if (at.size() != 3) {
            throw new BadInputException(json + " must be a list of x, y and z");
        }
        return new Vec3(at.get(0).number(), at.get(1).number(), at.get(2).number());
    }

    private static PlanBeam computed(Json json, Machine machine) {
        return new PlanBeam(geometry(json, angle(json), machine), apertures(json));
    }

    static BeamGeometry geometry(Json json, BeamAngle angle, Machine machine) {
        return energy(json)
                .map(machine::beam)
                .orElseGet(machine::beam)
                .geometry(angle, json.get("collimatorDeg").number(0), triple(json.get("isocenterMm")));
    }

    private static List<Aperture> apertures(Json json) {
        List<Aperture> apertures = new ArrayList<>();
        for (Json aperture : json.get("apertures").list()) {
            List<Leaf> leaves = aperture.get("leaves").list().stream()
                    .map(leaf -> new Leaf(
                            leaf.get("yMm").number(),
                            leaf.get("leftMm").number(),
                            leaf.get("rightMm").number()))
                    .toList();
            double weight = aperture.get("weight").number();
            apertures.add(Faults.in(aperture, () -> new Aperture(weight, leaves)));
        }
        return apertures;
    }

    private static PlanBeam beam(Json json, BeamAngle angle, Case patientCase) {
        List<Aperture> apertures = apertures(json);
        if (apertures.isEmpty()) {
            return new PlanBeam(angle, apertures);
        }
        if (patientCase.beamsAt(angle).isEmpty()) {
            throw new BadInputException(
                    "the plan uses " + angle + ", where the case has no beam; it may belong to another case");
        }
        Beam beam = patientCase.beam(angle);
        apertures.forEach(beam::openBeamlets);
        return new PlanBeam(beam.angle(), apertures);
    }

    private static BeamAngle angle(Json json) {
        return new BeamAngle(
                json.get("gantryDeg").number(),
                json.get("couchDeg").number(),
                json.get("occurrence").exists() ? json.get("occurrence").integer() : 0);
    }

    static Settings settings(Json json, UnaryOperator<BeamAngle> naming) {
        Settings.Builder settings = Settings.DEFAULT.toBuilder();
        for (Setting setting : Setting.values()) {
            Json value = json.get(setting.key());
            if (setting.kind() == Setting.Kind.SWITCH) {
                settings.turn(setting, value.flag());
            } else if (value.exists()) {
                settings.set(setting, value.number());
            }
        }
        if (json.get("machine").exists()) {
            settings.machine(Faults.in("machine", () -> MachineFile.of(json.get("machine"))));
        }
        for (String organ : json.get("sparing").fieldNames()) {
            settings.spare(organ, json.get("sparing").get(organ).integer());
        }
        String method = json.get("method").text(Method.AUTO.id());
        return settings.energy(energy(json).orElse(null))
                .engine(engine(json))
                .method(new Method(method, json.get("methodTitle").text(method)))
                .excluded(json.get("excluded").listOrEmpty().stream()
                        .map(PlanReader::angle)
                        .map(naming)
                        .toList())
                .required(json.get("required").listOrEmpty().stream()
                        .map(PlanReader::angle)
                        .map(naming)
                        .toList())
                .beams(json.get("beams").listOrEmpty().stream()
                        .map(beam -> new FixedBeam(
                                naming.apply(angle(beam)),
                                beam.get("collimatorDeg").exists()
                                        ? Double.valueOf(
                                                beam.get("collimatorDeg").number())
                                        : null,
                                energy(beam).orElse(null),
                                isocenter(beam)))
                        .toList())
                .isocenterMm(isocenter(json))
                .avoided(Sector.parse(json.get("avoided").text("")))
                .couchesDeg(json.get("couchesDeg").listOrEmpty().stream()
                        .map(Json::number)
                        .toList())
                .without(json.get("without").listOrEmpty().stream()
                        .map(id -> Addition.of(id.text()))
                        .collect(Collectors.toSet()))
                .build();
    }

    private static RunSummary summary(Json json) {
        return new RunSummary(
                json.get("stopReason").text(),
                json.get("iterations").integer(),
                json.get("phi").number(Double.NaN),
                json.get("sumMaxY").number(Double.NaN),
                json.get("fractionsAssumed").flag());
    }
}
