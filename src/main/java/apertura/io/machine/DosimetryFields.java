package apertura.io.machine;

import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.model.BadInputException;
import apertura.model.BeamModel;
import apertura.model.Curve;
import apertura.model.Dosimetry;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** The fields of a machine file that the dose engine uses, as docs/dose-engine.md describes them. */
final class DosimetryFields {
    private DosimetryFields() {}

    static Dosimetry read(Fields fields, Dosimetry base) {
        return new Dosimetry(
                fields.has("beamModel") ? Faults.in("beamModel", () -> model(fields.get("beamModel"))) : base.beam(),
                fields.number("gyPerMu", "gy(/mu)?", base.gyPerMu()),
                fields.number("leafTransmission", "", base.leafTransmission()),
                fields.number("leafGapMm", "mm", base.leafGapMm()),
                fields.has("densityTable")
                        ? Faults.in("densityTable", () -> curve(fields.get("densityTable")))
                        : base.densities());
    }

    private static BeamModel model(Json json) {
        Json depth = json.get("depth");
        Json electrons = json.get("electrons");
        Json source = json.get("source");
        return new BeamModel(
                json.get("name").text(),
                json.get("energyMv").number(),
                json.get("fff").flag(),
                json.get("sadMm").number(),
                json.get("components").list().stream()
                        .map(c -> new BeamModel.Component(
                                c.get("amount").number(),
                                c.get("sigmaMm").number(),
                                c.get("buildUpPerMm").number()))
                        .toList(),
                new BeamModel.Depth(
                        depth.get("attenuationPerMm").number(),
                        depth.get("hardeningPerMm").number(),
                        depth.get("offsetMm").number()),
                new BeamModel.Electrons(
                        electrons.get("amount").number(),
                        electrons.get("rangeMm").number(),
                        electrons.get("sigmaMm").number()),
                new BeamModel.Source(
                        source.get("sigmaMm").number(),
                        source.get("headShare").number(),
                        source.get("headSigmaMm").number()),
                curve(json.get("profile")));
    }

    private static Curve curve(Json json) {
        List<Json> pairs = json.list();
        for (Json pair : pairs) {
            if (pair.list().size() != 2) {
                throw new BadInputException(pair + " must be a pair of numbers");
            }
        }
        return Curve.of(pairs.stream()
                .flatMap(pair -> pair.list().stream())
                .mapToDouble(Json::number)
                .toArray());
    }

    /** The beam model too, even the shipped one: a saved plan must keep its dose when a release refits that. */
    static void write(Dosimetry dosimetry, JsonGenerator json) throws IOException {
        json.writeNumberField("gyPerMu", dosimetry.gyPerMu());
        json.writeNumberField("leafTransmission", dosimetry.leafTransmission());
        json.writeNumberField("leafGapMm", dosimetry.leafGapMm());
        curve("densityTable", dosimetry.densities(), json);
        BeamModel model = dosimetry.beam();
        json.writeObjectFieldStart("beamModel");
        json.writeStringField("name", model.name());
        json.writeNumberField("energyMv", model.energyMv());
        json.writeBooleanField("fff", model.unflattened());
        json.writeNumberField("sadMm", model.sadMm());
        json.writeArrayFieldStart("components");
        for (BeamModel.Component c : model.components()) {
            triple(json, "amount", c.amount(), "sigmaMm", c.sigmaMm(), "buildUpPerMm", c.buildUpPerMm());
        }
        json.writeEndArray();
        BeamModel.Depth d = model.depth();
        json.writeFieldName("depth");
        triple(
                json,
                "attenuationPerMm",
                d.attenuationPerMm(),
                "hardeningPerMm",
                d.hardeningPerMm(),
                "offsetMm",
                d.offsetMm());
        BeamModel.Electrons e = model.electrons();
        json.writeFieldName("electrons");
        triple(json, "amount", e.amount(), "rangeMm", e.rangeMm(), "sigmaMm", e.sigmaMm());
        BeamModel.Source s = model.source();
        json.writeFieldName("source");
        triple(json, "sigmaMm", s.sigmaMm(), "headShare", s.headShare(), "headSigmaMm", s.headSigmaMm());
        curve("profile", model.profile(), json);
        json.writeEndObject();
    }

    private static void triple(JsonGenerator json, String a, double x, String b, double y, String c, double z)
            throws IOException {
        json.writeStartObject();
        json.writeNumberField(a, x);
        json.writeNumberField(b, y);
        json.writeNumberField(c, z);
        json.writeEndObject();
    }

    private static void curve(String name, Curve curve, JsonGenerator json) throws IOException {
        json.writeFieldName(name);
        json.writeRawValue(IntStream.range(0, curve.x().size())
                .mapToObj(i -> List.of(curve.x().get(i), curve.y().get(i)))
                .toList()
                .toString());
    }
}
