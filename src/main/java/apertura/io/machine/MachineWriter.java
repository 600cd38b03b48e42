package apertura.io.machine;

import apertura.io.files.AtomicFile;
import apertura.model.Machine;
import apertura.model.Travel;
import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;

/** A machine as the JSON that {@link MachineFile} reads. */
public final class MachineWriter {
    private MachineWriter() {}

    public static void write(Machine machine, Path path) {
        AtomicFile.write(path, temporary -> {
            try (JsonGenerator json = new JsonFactory()
                    .createGenerator(temporary.toFile(), JsonEncoding.UTF8)
                    .useDefaultPrettyPrinter()) {
                write(machine, json);
                json.writeRaw('\n');
            }
        });
    }

    public static void write(Machine machine, JsonGenerator json) throws IOException {
        Machine.Limits limits = machine.limits();
        Machine.Speeds speeds = machine.speeds();
        json.writeStartObject();
        json.writeStringField("format", MachineFile.FORMAT);
        json.writeNumberField(
                "version", DosimetryFields.fitsFirstVersion(machine.dosimetry()) ? 1 : MachineFile.VERSION);
        json.writeStringField("name", machine.name());
        number(json, "energyMv", machine.energyMv());
        json.writeBooleanField("fff", machine.unflattened());
        number(json, "muPerWeight", machine.muPerWeight());
        json.writeFieldName("leafBoundariesMm");
        json.writeRawValue(machine.leafBoundariesMm().toString());
        number(json, "maxRetractionMm", limits.maxRetractionMm());
        number(json, "maxOvertravelMm", limits.maxOvertravelMm());
        number(json, "maxSpreadMm", limits.maxSpreadMm());
        number(json, "minGapMm", limits.minGapMm());
        number(json, "minMu", limits.minMu());
        json.writeBooleanField("interdigitation", limits.interdigitation());
        json.writeBooleanField("jawTracking", limits.jawTracking());
        json.writeBooleanField("xJaws", limits.xJaws());
        if (!limits.travel().equals(Travel.FREE)) {
            number(json, "xJawOvertravelMm", limits.travel().xJawOvertravelMm());
            number(json, "yJawOvertravelMm", limits.travel().yJawOvertravelMm());
            json.writeBooleanField("fixedCarriages", limits.travel().fixedCarriages());
            number(json, "minMovingGapMm", limits.travel().minMovingGapMm());
        }
        number(json, "doseRateMuPerMin", speeds.doseRateMuPerMin());
        number(json, "leafSpeedMmPerS", speeds.leafSpeedMmPerS());
        number(json, "gantrySpeedDegPerS", speeds.gantrySpeedDegPerS());
        number(json, "pauseS", speeds.pauseS());
        number(json, "gantryAccelerationDegPerS2", speeds.arcs().gantryAccelerationDegPerS2());
        number(json, "minMuPerDeg", speeds.arcs().minMuPerDeg());
        number(json, "maxMuPerDeg", speeds.arcs().maxMuPerDeg());
        DosimetryFields.write(machine.dosimetry(), json);

        json.writeEndObject();
    }

    /** A limit that is left out is infinite. */
    private static void number(JsonGenerator json, String name, double value) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumberField(name, value);
        }
    }
}
