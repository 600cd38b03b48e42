package apertura.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A departure from a published method that is on unless the planner turns it off. */
public enum Addition {
    DATA_SCALING,
    CALIBRATION,
    LINE_SEARCH,
    FALLING_THETA,
    ADAPTIVE_WEIGHTS,
    WARM_START,
    RESCALING,
    DOSE_AIM,
    PILOT_RUN,
    LEVEL_STEPS,
    CORRECTIVE_STEPS;

    /** The name on the command line and in files. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Addition of(String id) {
        return Arrays.stream(values())
                .filter(a -> a.id().equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown addition \"" + id + "\"; choose from "
                        + Arrays.stream(values()).map(Addition::id).collect(Collectors.joining(", "))));
    }
}
