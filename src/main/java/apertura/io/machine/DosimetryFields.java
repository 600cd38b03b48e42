package apertura.io.machine;

import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.model.BadInputException;
import apertura.model.BeamModel;
import apertura.model.Curve;
import apertura.model.Dosimetry;
import apertura.model.MachineBeam;
import apertura.model.PhotonSource;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The fields of a machine file that the dose engine uses, as docs/dose-engine.md describes them. */
final class DosimetryFields {
    private DosimetryFields() {}

    static Dosimetry read(Fields fields, Dosimetry base) {
        MachineBeam first = beam(fields, base.first());
        List<MachineBeam> beams = new ArrayList<>(List.of(first));
        for (Json other : fields.get("otherBeams").listOrEmpty()) {
            beams.add(Faults.in("otherBeams", () -> otherBeam(new Fields(other), first)));
        }
        return new Dosimetry(
                beams,
                fields.has("densityTable")
                        ? Faults.in("densityTable", () -> curve(fields.get("densityTable")))
                        : base.densities());
    }

    /** Only the leaves' values may be left to the first beam. */
    private static MachineBeam otherBeam(Fields fields, MachineBeam first) {
        if (!fields.has("beamModel") || !fields.has("gyPerMu")) {
            throw new BadInputException("each needs its own beamModel and gyPerMu");
        }
        MachineBeam beam = beam(fields, first);
        fields.refuseUnread();
        return beam;
    }

    private static MachineBeam beam(Fields fields, MachineBeam base) {
        return new MachineBeam(
                fields.has("beamModel") ? Faults.in("beamModel", () -> model(fields.get("beamModel"))) : base.model(),
                fields.has("monteCarlo") ? Faults.in("monteCarlo", () -> source(fields.get("monteCarlo"))) : null,
                fields.number("gyPerMu", "gy(/mu)?", base.gyPerMu()),
                fields.number("leafTransmission", "", base.leafTransmission()),
                fields.number("leafGapMm", "mm", base.leafGapMm()));
    }

    private static PhotonSource source(Json json) {
        Json spectrum = json.get("spectrum");
        return new PhotonSource(
                new PhotonSource.Spectrum(
                        spectrum.get("endMev").number(),
                        spectrum.get("fall").number(),
                        spectrum.get("hardening").number()),
                curve(json.get("profile")),
                json.get("sigmaMm").number(),
                json.get("headScatter").list().stream()
                        .map(part -> new PhotonSource.HeadScatter(
                                part.get("share").number(), part.get("sigmaMm").number()))
                        .toList(),
                electrons(json.get("electrons")),
                json.get("referenceDosePerMm").number());
    }

    private static BeamModel.Electrons electrons(Json json) {
        return new BeamModel.Electrons(
                json.get("amount").number(),
                json.get("rangeMm").number(),
                json.get("sigmaMm").number());
    }

    private static BeamModel model(Json json) {
        Json depth = json.get("depth");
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
                electrons(json.get("electrons")),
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
        numbers(dosimetry.first(), json);
        curve("densityTable", dosimetry.densities(), json);
        models(dosimetry.first(), json);
        if (dosimetry.beams().size() > 1) {
            json.writeArrayFieldStart("otherBeams");
            for (MachineBeam beam :
                    dosimetry.beams().subList(1, dosimetry.beams().size())) {
                json.writeStartObject();
                numbers(beam, json);
                models(beam, json);
                json.writeEndObject();
            }
            json.writeEndArray();
        }
    }

    /** Whether a file of version 1, which earlier releases read, holds all of it. */
    static boolean fitsFirstVersion(Dosimetry dosimetry) {
        return dosimetry.beams().size() == 1 && dosimetry.first().source() == null;
    }

    private static void numbers(MachineBeam beam, JsonGenerator json) throws IOException {
        json.writeNumberField("gyPerMu", beam.gyPerMu());
        json.writeNumberField("leafTransmission", beam.leafTransmission());
        json.writeNumberField("leafGapMm", beam.leafGapMm());
    }

    private static void models(MachineBeam beam, JsonGenerator json) throws IOException {
        model(beam.model(), json);
        PhotonSource source = beam.source();
        if (source != null) {
            source(source, json);
        }
    }

    private static void source(PhotonSource source, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart("monteCarlo");
        PhotonSource.Spectrum spectrum = source.spectrum();
        json.writeFieldName("spectrum");
        triple(json, "endMev", spectrum.endMev(), "fall", spectrum.fall(), "hardening", spectrum.hardening());
        curve("profile", source.profile(), json);
        json.writeNumberField("sigmaMm", source.sigmaMm());
        json.writeArrayFieldStart("headScatter");
        for (PhotonSource.HeadScatter scatter : source.headScatter()) {
            json.writeStartObject();
            json.writeNumberField("share", scatter.share());
            json.writeNumberField("sigmaMm", scatter.sigmaMm());
            json.writeEndObject();
        }
        json.writeEndArray();
        electrons(source.electrons(), json);
        json.writeNumberField("referenceDosePerMm", source.referenceDosePerMm());
        json.writeEndObject();
    }

    private static void electrons(BeamModel.Electrons e, JsonGenerator json) throws IOException {
        json.writeFieldName("electrons");
        triple(json, "amount", e.amount(), "rangeMm", e.rangeMm(), "sigmaMm", e.sigmaMm());
    }

    private static void model(BeamModel model, JsonGenerator json) throws IOException {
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
        electrons(model.electrons(), json);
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
