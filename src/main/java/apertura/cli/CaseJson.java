package apertura.cli;

import apertura.evaluation.audit.CaseNotes;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Structure;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a case holds, for scripts. It never says who the patient is. */
final class CaseJson {
    private CaseJson() {}

    static String of(Case patientCase) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator to = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            to.writeStartObject();
            to.writeStringField("source", patientCase.provenance().format());
            to.writeStringField(
                    "patientPosition", patientCase.patient().position().name());
            positive(to, "fractions", patientCase.provenance().fractions());
            to.writeNumberField("candidateBeams", patientCase.beams().size());
            to.writeObjectFieldStart("grid");
            grid(to, patientCase.grid());
            to.writeEndObject();
            ct(to, patientCase.ct());
            to.writeArrayFieldStart("structures");
            for (Structure structure : patientCase.structures()) {
                structure(to, patientCase, structure);
            }
            to.writeEndArray();
            to.writeArrayFieldStart("plans");
            for (ClinicPlan plan : patientCase.clinic().plans()) {
                plan(to, plan);
            }
            to.writeEndArray();
            CaseNotes notes = CaseNotes.of(patientCase, patientCase.beams());
            texts(to, "notes", notes.assumptions());
            texts(to, "warnings", notes.warnings());
            to.writeEndObject();
        }
        return text.toString();
    }

    private static void ct(JsonGenerator to, @Nullable Ct ct) throws IOException {
        if (ct == null) {
            to.writeNullField("ct");
            return;
        }
        int min = Integer.MAX_VALUE;
        int max = Integer.MIN_VALUE;
        long sum = 0;
        for (short hu : ct.hu()) {
            min = Math.min(min, hu);
            max = Math.max(max, hu);
            sum += hu;
        }
        to.writeObjectFieldStart("ct");
        grid(to, ct.grid());
        to.writeNumberField("minHu", min);
        to.writeNumberField("maxHu", max);
        to.writeNumberField("meanHu", (double) sum / ct.hu().length);
        to.writeEndObject();
    }

    private static void structure(JsonGenerator to, Case patientCase, Structure structure) throws IOException {
        to.writeStartObject();
        to.writeStringField("name", structure.name());
        to.writeNumberField("volumeCc", patientCase.volumeCc(structure));
        if (!structure.traits().type().isEmpty()) {
            to.writeStringField("type", structure.traits().type());
        }
        Contours contours = structure.contours();
        if (contours != null) {
            to.writeNumberField("planes", contours.slabs().size());
            if (!contours.pointsMm().isEmpty()) {
                point(to, "pointMm", contours.pointsMm().get(0));
            }
        }
        Optional<Double> density = patientCase.density(structure);
        if (density.isPresent()) {
            to.writeNumberField("density", density.get());
        }
        to.writeEndObject();
    }

    private static void plan(JsonGenerator to, ClinicPlan plan) throws IOException {
        to.writeStartObject();
        to.writeStringField("name", plan.name());
        to.writeStringField("label", plan.label());
        positive(to, "fractions", plan.fractions());
        numbers(
                to,
                "prescriptionsGy",
                plan.prescriptionsGy().stream().mapToDouble(gy -> gy).toArray());
        DoseGrid dose = plan.dose();
        if (dose == null) {
            to.writeNullField("dose");
        } else {
            to.writeObjectFieldStart("dose");
            grid(to, dose.grid());
            to.writeNumberField("maxGy", dose.maxGy());
            point(to, "maxAtMm", dose.hottestMm());
            to.writeEndObject();
        }
        to.writeArrayFieldStart("beams");
        for (TreatmentBeam beam : plan.beams()) {
            BeamGeometry geometry = beam.geometry();
            to.writeStartObject();
            to.writeNumberField("number", beam.number());
            to.writeStringField("name", beam.name());
            to.writeStringField("technique", beam.technique().toString());
            to.writeNumberField("gantryDeg", geometry.angle().gantryDeg());
            to.writeNumberField("couchDeg", geometry.angle().couchDeg());
            to.writeNumberField("collimatorDeg", geometry.collimatorDeg());
            point(to, "isocenterMm", geometry.isocenterMm());
            positive(to, "energyMv", geometry.energyMv());
            positive(to, "mu", beam.mu());
            positive(to, "fractions", beam.fractions());
            to.writeNumberField("controlPoints", beam.points().size());
            to.writeNumberField("apertures", beam.shapes().length);
            to.writeNumberField("leafPairs", beam.leafPairs());
            texts(
                    to,
                    "extras",
                    Stream.concat(
                                    beam.particulars().stream(),
                                    Stream.of("unflattened or other special fluence")
                                            .filter(text -> beam.geometry().unflattened()))
                            .toList());
            to.writeEndObject();
        }
        to.writeEndArray();
        texts(to, "notes", plan.notes().stream().map(Note::toString).toList());
        to.writeEndObject();
    }

    /** Null where the source does not say. */
    static void positive(JsonGenerator to, String name, double value) throws IOException {
        to.writeFieldName(name);
        if (value > 0) {
            to.writeNumber(Decimals.plain(value));
        } else {
            to.writeNull();
        }
    }

    private static void grid(JsonGenerator to, Grid grid) throws IOException {
        to.writeFieldName("size");
        to.writeArray(new int[] {grid.nx(), grid.ny(), grid.nz()}, 0, 3);
        point(to, "spacingMm", grid.spacingMm());
        point(to, "originMm", grid.originMm());
    }

    private static void point(JsonGenerator to, String name, Vec3 point) throws IOException {
        numbers(to, name, point.x(), point.y(), point.z());
    }

    private static void numbers(JsonGenerator to, String name, double... values) throws IOException {
        to.writeFieldName(name);
        to.writeArray(values, 0, values.length);
    }

    private static void texts(JsonGenerator to, String name, List<String> texts) throws IOException {
        to.writeFieldName(name);
        to.writeArray(texts.toArray(String[]::new), 0, texts.size());
    }
}
