package apertura.model;

import java.util.Arrays;
import java.util.stream.Collectors;

/** A way to find a plan. */
public enum Method {
    AUTO("auto", "Automatic"),
    LCG("lcg", "LCG"),
    COEXDURCG("coexdurcg", "CoexDurCG"),
    DNCG("dncg", "DNCG"),
    LCG_DNCG("lcg+dncg", "LCG, then DNCG"),
    COEXCG("coexcg", "CoexCG"),
    MLCG("mlcg", "MLCG"),
    IPP_LCG("ipp-lcg", "IPP-LCG");

    private final String id;
    private final String title;

    Method(String id, String title) {
        this.id = id;
        this.title = title;
    }

    /** The name on the command line and in files. */
    public String id() {
        return id;
    }

    public String title() {
        return title;
    }

    public static Method of(String id) {
        return Arrays.stream(values())
                .filter(m -> m.id.equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown method \"" + id + "\"; choose from "
                        + Arrays.stream(values()).map(Method::id).collect(Collectors.joining(", "))));
    }
}
