package apertura.io.workspace;

import apertura.io.cases.ImportOptions;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.io.goals.DefinitionLines;
import apertura.io.plan.GivenDoseJson;
import apertura.io.plan.PlanFile;
import apertura.io.plan.PlanSetFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.DoseStyle;
import apertura.model.Plan;
import apertura.model.PlanSet;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The saved-work file, as docs/plan-format.md describes it. Each plan is held as a plan file, and the goals and settings
 * under edit as one without beams, so there is one way to write them and each carries the case's fingerprint.
 */
public final class WorkspaceFile {
    public static final String EXTENSION = "apertura";

    private static final String FORMAT = "apertura-work";
    private static final int VERSION = 1;
    private static final Plan NO_PLAN = new Plan(1, List.of());

    private WorkspaceFile() {}

    public static void write(Workspace work, Case patientCase, Path path) {
        ObjectMapper mapper = new ObjectMapper();
        ObjectNode root = mapper.createObjectNode().put("format", FORMAT).put("version", VERSION);
        Path casePath = work.source().path();
        ImportOptions options = work.source().options();
        ObjectNode source = place(root.putObject("case"), casePath, path)
                .put("imEntry", options.choice())
                .put("anonymised", options.anonymise());
        options.with().forEach(other -> place(source.withArray("with").addObject(), other, path));
        reference(source, options.referenceGy());
        work.definitions().forEach(definition -> root.withArray("definitions").add(definition.toString()));
        for (DoseSource dose : work.doses()) {
            ObjectNode added = root.withArray("doses").addObject();
            dose.paths().forEach(file -> place(added.withArray("files").addObject(), file, path));
            reference(added, dose.referenceGy());
        }

        DoseStyle style = work.style();
        root.putObject("picture")
                .put("isodoses", style.isodosesAsTyped())
                .put("washFrom", style.washFrom().toString())
                .put("washTo", style.washTo().toString())
                .put("colours", style.colours().name())
                .put("opacity", style.opacity());
        AtomicFile.checkDistinct(path, casePath);
        AtomicFile.write(path, temporary -> {
            SavedPlan current = new SavedPlan(NO_PLAN, work.goals(), work.settings(), null);
            // Results are left out: they are computed afresh on opening.
            root.set("current", mapper.readTree(PlanFile.toBytes(current, patientCase, null)));
            ArrayNode plans = root.putArray("plans");
            for (Workspace.NamedPlan plan : work.plans()) {
                plans.addObject()
                        .put("name", plan.name())
                        .set("plan", mapper.readTree(PlanFile.toBytes(plan.saved(), patientCase, null)));
            }
            work.checks()
                    .forEach(check -> CheckJson.write(
                            check.result(), root.withArray("checks").addObject().put("name", check.name())));
            for (Workspace.NamedSum sum : work.sums()) {
                root.withArray("sums")
                        .addObject()
                        .put("name", sum.name())
                        .set("parts", GivenDoseJson.tree(sum.parts()));
            }
            PlanSet set = work.set();
            if (set != null) {
                root.set("tradeOffs", PlanSetFile.tree(set, patientCase));
            }
            SharedDoses.gather(root);
            mapper.writerWithDefaultPrettyPrinter().writeValue(temporary.toFile(), root);
            AtomicFile.checkReadable(path, () -> read(temporary, work.source(), patientCase));
        });
    }

    /** The case that the work needs: where it lies relative to the file if it is there, and else where it last was. */
    public static CaseSource source(Path path) {
        return Faults.in(path, () -> {
            Json source = checked(TextFiles.read(path)).get("case");
            return new CaseSource(
                    found(source, path),
                    new ImportOptions(
                            source.get("anonymised").flag(),
                            source.get("imEntry").integer(),
                            source.get("with").listOrEmpty().stream()
                                    .map(other -> found(other, path))
                                    .toList(),
                            source.get("referenceGy").number(Double.NaN)));
        });
    }

    /** The structures that the case must be given before the work can be read. */
    public static List<Definition> definitions(Path path) {
        return Faults.in(
                path, () -> DefinitionLines.of(checked(TextFiles.read(path)).get("definitions")));
    }

    private static ObjectNode place(ObjectNode node, Path file, Path workFile) {
        Path whole = file.toAbsolutePath().normalize();
        Path folder = folder(workFile);
        node.put("path", whole.toString());
        return Objects.equals(folder.getRoot(), whole.getRoot())
                ? node.put("relativePath", folder.relativize(whole).toString().replace(File.separatorChar, '/'))
                : node;
    }

    private static Path found(Json place, Path workFile) {
        Path last = Path.of(place.get("path").text());
        Path near = folder(workFile).resolve(place.get("relativePath").text(last.toString()));
        return (Files.exists(near) ? near : folder(workFile).resolve(last)).normalize();
    }

    private static void reference(ObjectNode node, double referenceGy) {
        if (!Double.isNaN(referenceGy)) {
            node.put("referenceGy", referenceGy);
        }
    }

    /** Refuses work that was done on another case than the one given. */
    public static Workspace read(Path path, CaseSource source, Case patientCase) {
        return Faults.in(path, () -> {
            String text = TextFiles.read(path);
            checked(text);
            JsonNode tree = SharedDoses.spread(new ObjectMapper().readTree(text));
            Json root = Json.parse(tree.toString());
            SavedPlan current = plan(tree.path("current"), patientCase);
            List<Workspace.NamedPlan> plans = new ArrayList<>();
            for (Json entry : root.get("plans").list()) {
                SavedPlan saved = plan(tree.path("plans").path(plans.size()).path("plan"), patientCase);
                plans.add(new Workspace.NamedPlan(entry.get("name").text(), saved));
            }
            current.goals().check(patientCase);
            List<DoseSource> doses = root.get("doses").listOrEmpty().stream()
                    .map(dose -> new DoseSource(
                            dose.get("files").list().stream()
                                    .map(file -> found(file, path))
                                    .toList(),
                            dose.get("referenceGy").number(Double.NaN)))
                    .toList();
            return new Workspace(
                    source,
                    current.goals(),
                    Objects.requireNonNullElse(current.settings(), Settings.DEFAULT),
                    plans,
                    patientCase.definitions(),
                    doses,
                    root.get("checks").listOrEmpty().stream()
                            .map(check -> new Workspace.NamedCheck(
                                    check.get("name").text(), CheckJson.read(check, patientCase.grid())))
                            .toList(),
                    style(root.get("picture")),
                    root.get("sums").listOrEmpty().stream()
                            .map(sum -> new Workspace.NamedSum(
                                    sum.get("name").text(), GivenDoseJson.readSome(sum.get("parts"))))
                            .toList(),
                    root.get("tradeOffs").exists() ? PlanSetFile.read(root.get("tradeOffs"), patientCase) : null);
        });
    }

    private static DoseStyle style(Json picture) {
        return !picture.exists()
                ? DoseStyle.USUAL
                : Faults.in(
                        picture,
                        () -> new DoseStyle(
                                DoseStyle.levels(picture.get("isodoses").text()),
                                DoseStyle.Level.parse(picture.get("washFrom").text()),
                                DoseStyle.Level.parse(picture.get("washTo").text()),
                                Stream.of(DoseStyle.Colours.values())
                                        .filter(colours -> colours.name()
                                                .equals(picture.get("colours").text()))
                                        .findFirst()
                                        .orElse(DoseStyle.USUAL.colours()),
                                picture.get("opacity").number()));
    }

    private static SavedPlan plan(JsonNode node, Case patientCase) {
        return PlanFile.fromBytes(node.toString().getBytes(StandardCharsets.UTF_8), patientCase);
    }

    private static Json checked(String text) {
        Json root = Json.parse(text);
        if (!root.get("format").isText() || !root.get("format").text().equals(FORMAT)) {
            throw new BadInputException("not saved work: it lacks \"format\": \"" + FORMAT + "\"");
        }
        int version = root.get("version").integer();
        if (version != VERSION) {
            throw new BadInputException("the work has format version " + version + ", but this Apertura reads version "
                    + VERSION + (version > VERSION ? "; open it with a newer release" : ""));
        }
        return root;
    }

    private static Path folder(Path file) {
        return Objects.requireNonNull(file.toAbsolutePath().normalize().getParent());
    }
}
