package apertura.io.plan;

import apertura.io.files.Json;
import apertura.model.BadInputException;
import apertura.model.GivenDose;
import apertura.model.Grid;
import apertura.model.Rigid;
import apertura.model.Weighting;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Earlier doses and the parts of sums, held whole in the file that rests on them, as docs/courses.md describes it. */
public final class GivenDoseJson {
    private GivenDoseJson() {}

    /** A list. */
    public static void write(List<GivenDose> doses, JsonGenerator json) throws IOException {
        json.writeStartArray();
        for (GivenDose given : doses) {
            Grid grid = given.dose().grid();
            json.writeStartObject();
            json.writeStringField("name", given.name());
            json.writeNumberField("fractions", given.fractions());
            json.writeStringField("kind", given.weighting().toString());
            numbers(json, "toDose", given.toDose().matrix());
            numbers(json, "size", grid.nx(), grid.ny());
            numbers(
                    json,
                    "spacingMm",
                    grid.spacingMm().x(),
                    grid.spacingMm().y(),
                    grid.spacingMm().z());
            numbers(
                    json,
                    "originMm",
                    grid.originMm().x(),
                    grid.originMm().y(),
                    grid.originMm().z());
            numbers(json, "planesMm", given.dose().planesMm());
            json.writeNumberField("maxGy", given.dose().maxGy());
            json.writeStringField("unknown", PackedDose.deflated(given.unknown().toByteArray()));
            json.writeStringField("dose", PackedDose.of(given.dose()));
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    public static JsonNode tree(List<GivenDose> doses) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        StringWriter text = new StringWriter();
        try (JsonGenerator json = mapper.createGenerator(text)) {
            write(doses, json);
        }
        return mapper.readTree(text.toString());
    }

    private static void numbers(JsonGenerator json, String name, double... values) throws IOException {
        json.writeFieldName(name);
        json.writeRawValue(Arrays.toString(values));
    }

    /** None if the list is absent. */
    public static List<GivenDose> read(Json list) {
        return list.listOrEmpty().stream().map(GivenDoseJson::dose).toList();
    }

    /** Refuses a list without any. */
    public static List<GivenDose> readSome(Json list) {
        if (list.list().isEmpty()) {
            throw new BadInputException(list + " is empty");
        }
        return read(list);
    }

    private static GivenDose dose(Json json) {
        double[] planesMm = numbers(json.get("planesMm"));
        List<Json> size = json.get("size").list();
        if (size.size() != 2) {
            throw new BadInputException(json.get("size") + " must be a list of the columns and the rows");
        }
        Grid grid = new Grid(
                size.get(0).integer(),
                size.get(1).integer(),
                planesMm.length,
                PlanReader.triple(json.get("spacingMm")),
                PlanReader.triple(json.get("originMm")));
        String kind = json.get("kind").text();
        return new GivenDose(
                json.get("name").text(),
                PackedDose.read(json.get("dose"), json.get("maxGy").number(), grid, planesMm),
                BitSet.valueOf(PackedDose.inflated(json.get("unknown"), grid.voxelCount())),
                Rigid.of(numbers(json.get("toDose"))),
                json.get("fractions").integer(),
                kind.equals(Weighting.PHYSICAL.toString()) ? Weighting.PHYSICAL : Weighting.labelled(kind));
    }

    private static double[] numbers(Json list) {
        return list.list().stream().mapToDouble(Json::number).toArray();
    }
}
