package apertura.io.plan;

import apertura.evaluation.Evaluation;
import apertura.io.goals.GoalFiles;
import apertura.io.machine.MachineWriter;
import apertura.model.Addition;
import apertura.model.Aperture;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamQuality;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Delivered;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.FixedBeam;
import apertura.model.GoalResult;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Sector;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Vec3;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Streams a plan out, which loads far fewer classes than a mapper would. */
final class PlanWriter {
    /** Any other setting is left out unless it is given. */
    private static final Set<Setting> ALWAYS_WRITTEN =
            Set.of(Setting.MIN_AREA, Setting.MIN_WEIGHT, Setting.NO_INTERDIGITATION);

    private final JsonGenerator json;

    private PlanWriter(JsonGenerator json) {
        this.json = json;
    }

    static byte[] toBytes(SavedPlan saved, Case patientCase, @Nullable Evaluation evaluation) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = new JsonFactory().createGenerator(bytes)) {
            DefaultIndenter lines = new DefaultIndenter("  ", "\n");
            json.setPrettyPrinter(new DefaultPrettyPrinter(
                            Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                    .withObjectIndenter(lines)
                    .withArrayIndenter(lines));
            new PlanWriter(json).write(saved, patientCase, evaluation);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes.write('\n');
        return bytes.toByteArray();
    }

    static String toText(Settings settings) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            new PlanWriter(json).settings(settings);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private void write(SavedPlan saved, Case patientCase, @Nullable Evaluation evaluation) throws IOException {
        json.writeStartObject();
        json.writeStringField("format", PlanFile.FORMAT);
        json.writeNumberField("version", PlanFile.VERSION);
        json.writeStringField("caseFingerprint", Fingerprint.of(patientCase));
        json.writeNumberField("fractions", saved.plan().fractions());
        if (!saved.definitionsOn(patientCase).isEmpty()) {
            json.writeArrayFieldStart("definitions");
            for (Definition definition : saved.definitionsOn(patientCase)) {
                json.writeString(definition.toString());
            }
            json.writeEndArray();
        }
        json.writeArrayFieldStart("goals");
        for (String line : GoalFiles.format(saved.goals()).lines().toList()) {
            json.writeString(line);
        }
        json.writeEndArray();
        Settings settings = saved.settings();
        if (settings != null) {
            settings(settings);
        }
        RunSummary summary = saved.summary();
        if (summary != null) {
            summary(summary);
        }
        Calculation calculation = saved.calculation();
        if (calculation.isMonteCarlo()) {
            engine(new EngineChoice(calculation.engine(), calculation.noisePercent(), calculation.seed()));
        }
        if (calculation.fineGrid()) {
            json.writeBooleanField("fineGrid", true);
        }
        Machine machine = saved.plan().machine();
        if (machine != null) {
            json.writeFieldName("machine");
            MachineWriter.write(machine, json);
        }
        if (evaluation != null) {
            results(saved.plan(), evaluation);
        }
        json.writeArrayFieldStart("importNotes");
        for (Note note : patientCase.provenance().notes()) {
            json.writeString(note.toString());
        }
        json.writeEndArray();
        beams(saved.plan());
        if (saved.plan().isArc()) {
            ArcJson.write(saved.plan(), json);
        }
        if (!saved.plan().delivered().isEmpty()) {
            delivered(saved.plan().delivered());
        }
        if (!saved.goals().biology().priors().isEmpty()) {
            json.writeFieldName("priors");
            GivenDoseJson.write(saved.goals().biology().priors(), json);
        }
        json.writeEndObject();
    }

    private void beams(Plan plan) throws IOException {
        json.writeArrayFieldStart("beams");
        for (PlanBeam beam : plan.beams()) {
            beam(beam, plan);
        }
        json.writeEndArray();
    }

    /** A beam names its energy wherever the machine leaves any doubt of it. */
    static void energy(BeamGeometry geometry, Machine machine, JsonGenerator json) throws IOException {
        if (machine.dosimetry().beams().size() > 1
                || !machine.dosimetry().first().quality().matches(geometry.quality())) {
            json.writeStringField("energy", geometry.quality().toString());
        }
    }

    private void engine(EngineChoice choice) throws IOException {
        EngineKind engine = choice.engine();
        if (engine != null) {
            json.writeStringField("engine", engine.id());
        }
        number("noisePercent", choice.noisePercent());
        Integer seed = choice.seed();
        if (seed != null) {
            json.writeNumberField("seed", seed);
        }
    }

    private void delivered(List<Delivered> parts) throws IOException {
        json.writeArrayFieldStart("delivered");
        for (Delivered part : parts) {
            json.writeStartObject();
            json.writeArrayFieldStart("shiftsMm");
            for (Vec3 shift : part.shiftsMm()) {
                triple(shift);
            }
            json.writeEndArray();
            number("fractions", part.plan().fractions());
            beams(part.plan());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void isocenter(@Nullable Vec3 mm) throws IOException {
        if (mm != null) {
            json.writeFieldName("isocenterMm");
            triple(mm);
        }
    }

    private void triple(Vec3 mm) throws IOException {
        json.writeRawValue("[" + text(mm.x()) + ", " + text(mm.y()) + ", " + text(mm.z()) + "]");
    }

    private void settings(Settings settings) throws IOException {
        json.writeObjectFieldStart("settings");
        json.writeStringField("method", settings.method().id());
        json.writeStringField("methodTitle", settings.method().title());
        for (Setting setting : Setting.values()) {
            switch (setting.kind()) {
                case SWITCH -> {
                    if (settings.isOn(setting) || ALWAYS_WRITTEN.contains(setting)) {
                        json.writeBooleanField(setting.key(), settings.isOn(setting));
                    }
                }
                case AMOUNT ->
                    number(
                            setting.key(),
                            ALWAYS_WRITTEN.contains(setting)
                                    ? Double.valueOf(settings.amount(setting))
                                    : settings.get(setting));
                case SHARE, COUNT, ANGLE, NUMBER -> number(setting.key(), settings.get(setting));
            }
        }
        angles("excluded", settings.excluded());
        angles("required", settings.required());
        if (!settings.beams().isEmpty()) {
            json.writeArrayFieldStart("beams");
            for (FixedBeam beam : settings.beams()) {
                json.writeStartObject();
                angle(beam.angle());
                number("collimatorDeg", beam.collimatorDeg());
                isocenter(beam.isocenterMm());
                if (beam.energy() != null) {
                    json.writeStringField("energy", beam.energy().toString());
                }
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        isocenter(settings.isocenterMm());
        if (!settings.avoided().isEmpty()) {
            json.writeStringField("avoided", Sector.format(settings.avoided()));
        }
        if (!settings.couchesDeg().isEmpty()) {
            json.writeFieldName("couchesDeg");
            json.writeRawValue(settings.couchesDeg().toString());
        }
        Machine machine = settings.machine();
        if (machine != null) {
            json.writeFieldName("machine");
            MachineWriter.write(machine, json);
        }
        BeamQuality energy = settings.energy();
        if (energy != null) {
            json.writeStringField("energy", energy.toString());
        }
        engine(settings.engine());
        if (!settings.sparing().isEmpty()) {
            json.writeObjectFieldStart("sparing");
            for (Map.Entry<String, Integer> organ : settings.sparing().entrySet()) {
                json.writeNumberField(organ.getKey(), organ.getValue());
            }
            json.writeEndObject();
        }
        json.writeArrayFieldStart("without");
        for (Addition addition : Addition.values()) {
            if (!settings.uses(addition)) {
                json.writeString(addition.id());
            }
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void summary(RunSummary summary) throws IOException {
        json.writeObjectFieldStart("summary");
        json.writeStringField("stopReason", summary.stopReason());
        number("iterations", summary.iterations());
        number("phi", summary.phi());
        number("sumMaxY", summary.sumMaxY());
        json.writeBooleanField("fractionsAssumed", summary.fractionsAssumed());
        json.writeEndObject();
    }

    private void results(Plan plan, Evaluation evaluation) throws IOException {
        json.writeObjectFieldStart("results");
        if (plan.isArc()) {
            json.writeStringField("dose", "of the arcs, with the leaves moving");
        }
        number("angles", plan.angleCount());
        number("apertures", plan.apertureCount());
        number("maxGy", evaluation.maxGy());
        number(
                "noisePercent",
                evaluation.dose().noisePercent() > 0
                        ? Double.valueOf(evaluation.dose().noisePercent())
                        : null);
        goals("goals", evaluation.results(), result -> evaluation.judged(result).name());
        goals("impliedGoals", evaluation.implied(), result -> result.goal().structure());
        json.writeEndObject();
    }

    private void goals(String name, List<GoalResult> results, Function<GoalResult, String> judgedOn)
            throws IOException {
        json.writeArrayFieldStart(name);
        for (GoalResult result : results) {
            json.writeStartObject();
            json.writeStringField("goal", result.goal().toString());
            number("value", result.value());
            json.writeBooleanField("met", result.met());
            json.writeStringField("state", result.state().id());
            json.writeStringField("structure", judgedOn.apply(result));
            number("coveredShare", result.coveredShare());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void beam(PlanBeam beam, Plan plan) throws IOException {
        json.writeStartObject();
        angle(beam.angle());
        BeamGeometry geometry = beam.geometry();
        if (geometry != null) {
            number("collimatorDeg", geometry.collimatorDeg());
            isocenter(geometry.isocenterMm());
            energy(geometry, plan.requireMachine(), json);
        }
        json.writeArrayFieldStart("apertures");
        for (Aperture aperture : beam.apertures()) {
            json.writeStartObject();
            number("weight", aperture.weight());
            json.writeArrayFieldStart("leaves");
            for (Leaf leaf : aperture.leaves()) {
                // One line a leaf pair lets a reader see the shape.
                json.writeRawValue("{\"yMm\": " + text(leaf.yMm()) + ", \"leftMm\": " + text(leaf.leftMm())
                        + ", \"rightMm\": " + text(leaf.rightMm()) + "}");
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void angles(String name, List<BeamAngle> angles) throws IOException {
        json.writeArrayFieldStart(name);
        for (BeamAngle angle : angles) {
            json.writeStartObject();
            angle(angle);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void angle(BeamAngle angle) throws IOException {
        number("gantryDeg", angle.gantryDeg());
        number("couchDeg", angle.couchDeg());
        number("occurrence", angle.occurrence() == 0 ? null : angle.occurrence());
    }

    /** JSON has no NaN, so a value that is not finite is left out like an absent one. */
    private void number(String name, @Nullable Number value) throws IOException {
        if (value != null && Double.isFinite(value.doubleValue())) {
            json.writeFieldName(name);
            json.writeNumber(text(value.doubleValue()));
        }
    }

    private static String text(double value) {
        return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
    }
}
