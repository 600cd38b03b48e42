package apertura.io.files;

import apertura.model.BadInputException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;

/** A JSON value that knows where it stands, so that a missing or mistyped field is refused by name. */
public final class Json {
    private final JsonNode node;
    private final String place;

    private Json(JsonNode node, String place) {
        this.node = node;
        this.place = place;
    }

    public static Json parse(String text) {
        return parse(text, new JsonFactoryBuilder());
    }

    /** As people type it: with comments, a last comma, any quotation marks or none around names, and any spaces. */
    public static Json parseTyped(String text) {
        return parse(
                text.replaceAll("(?m)^```\\w*$", "")
                        .replaceAll("\\h", " ")
                        .replaceAll("[\\p{Cf}&&[^\\x{200D}]]", "")
                        .replace('−', '-')
                        .replaceAll("[“”„]", "\"")
                        .replaceAll("(?<!\\p{L})[‘’]|[‘’](?!\\p{L})", "'"),
                new JsonFactoryBuilder()
                        .enable(
                                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                                JsonReadFeature.ALLOW_YAML_COMMENTS,
                                JsonReadFeature.ALLOW_TRAILING_COMMA,
                                JsonReadFeature.ALLOW_SINGLE_QUOTES,
                                JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
                                JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS,
                                JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS,
                                JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS));
    }

    private static Json parse(String text, JsonFactoryBuilder builder) {
        JsonFactory factory = builder.enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(Limits.MAX_NESTING)
                        .build())
                .build();
        try {
            return new Json(
                    new ObjectMapper(factory)
                            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                            .readTree(text),
                    "");
        } catch (StreamConstraintsException e) {
            throw new BadInputException(
                    "the JSON nests deeper than " + Limits.MAX_NESTING + " levels or holds an overlong value", e);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String cause = e.getOriginalMessage().split("[:(\\n]", 2)[0].strip();
            throw new BadInputException(
                    (at == null ? "" : "line " + at.getLineNr() + ": ") + "not valid JSON (" + cause
                            + "); the file is cut short, mistyped or of another kind",
                    e);
        }
    }

    public Json get(String field) {
        return new Json(node.path(field), place.isEmpty() ? field : place + "." + field);
    }

    /** Neither absent nor null. */
    public boolean exists() {
        return !node.isMissingNode() && !node.isNull();
    }

    public boolean isText() {
        return node.isTextual();
    }

    public boolean isNumber() {
        return node.isNumber();
    }

    public boolean isList() {
        return node.isArray();
    }

    public List<String> fieldNames() {
        List<String> names = new ArrayList<>();
        node.fieldNames().forEachRemaining(names::add);
        return names;
    }

    public List<Json> list() {
        expect(node.isArray(), "a list");
        List<Json> items = new ArrayList<>();
        for (JsonNode item : node) {
            items.add(new Json(item, place + "[" + items.size() + "]"));
        }
        return items;
    }

    public List<Json> listOrEmpty() {
        return exists() ? list() : List.of();
    }

    public String text() {
        expect(node.isTextual(), "text");
        return node.textValue();
    }

    public String text(String absent) {
        return exists() ? text() : absent;
    }

    public double number() {
        expect(node.isNumber() && Double.isFinite(node.doubleValue()), "a number");
        return node.doubleValue();
    }

    public double number(double absent) {
        return exists() ? number() : absent;
    }

    public int integer() {
        double value = number();
        expect(value == (int) value, "a whole number");
        return (int) value;
    }

    /** False when absent. */
    public boolean flag() {
        expect(!exists() || node.isBoolean(), "true or false");
        return node.booleanValue();
    }

    private void expect(boolean holds, String kind) {
        if (!holds) {
            throw new BadInputException(
                    (place.isEmpty() ? "the content" : place) + (exists() ? " must be " + kind : " is missing"));
        }
    }

    @Override
    public String toString() {
        return place;
    }
}
