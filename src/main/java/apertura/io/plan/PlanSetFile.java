package apertura.io.plan;

import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.PlanSet;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;

/** The file of a trade-off set, as docs/trade-offs.md describes it. Its pool is a plan file, with the case's fingerprint. */
public final class PlanSetFile {
    public static final String FORMAT = "apertura-tradeoff";

    private static final int VERSION = 1;

    private PlanSetFile() {}

    public static ObjectNode tree(PlanSet set, Case patientCase) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        ObjectNode root = mapper.createObjectNode().put("format", FORMAT).put("version", VERSION);
        for (PlanSet.Member member : set.members()) {
            ArrayNode weights = root.withArray("plans")
                    .addObject()
                    .put("name", member.name())
                    .putArray("weights");
            member.weights().forEach(weights::add);
        }
        root.set("pool", mapper.readTree(PlanFile.toBytes(set.pool(), patientCase, null)));
        return root;
    }

    public static void write(PlanSet set, Case patientCase, Path path) {
        AtomicFile.write(path, temporary -> {
            new ObjectMapper().writerWithDefaultPrettyPrinter().writeValue(temporary.toFile(), tree(set, patientCase));
            AtomicFile.checkReadable(path, () -> read(temporary, patientCase));
        });
    }

    public static PlanSet read(Path path, Case patientCase) {
        return Faults.in(path, () -> read(Json.parse(TextFiles.read(path)), patientCase));
    }

    /** Refuses a set that was made for another case. */
    public static PlanSet read(Json root, Case patientCase) {
        if (!root.get("format").isText() || !root.get("format").text().equals(FORMAT)) {
            throw new BadInputException(
                    "not a trade-off set: it lacks \"format\": \"" + FORMAT + "\"; make one with the tradeoff command");
        }
        int version = root.get("version").integer();
        if (version != VERSION) {
            throw new BadInputException("the set has format version " + version + ", but this Apertura reads version "
                    + VERSION + (version > VERSION ? "; open it with a newer release" : ""));
        }
        // Unlike a plan from elsewhere, a pool must say which case it belongs to.
        root.get("pool").get("caseFingerprint").text();
        return new PlanSet(
                PlanReader.read(root.get("pool"), patientCase, Machine.GENERIC),
                root.get("plans").list().stream()
                        .map(plan -> new PlanSet.Member(
                                plan.get("name").text(),
                                plan.get("weights").list().stream()
                                        .map(Json::number)
                                        .toList()))
                        .toList());
    }
}
