package apertura.cli;

import apertura.model.Addition;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.MachineRules;
import apertura.model.Method;
import apertura.model.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code plan} and {@code sweep} share. */
final class SettingsOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "auto (default), lcg, coexdurcg, dncg, lcg+dncg, coexcg, mlcg or ipp-lcg.")
    private String method = Method.AUTO.id();

    @Option(names = "--max-angles", paramLabel = "N", description = "At most this many angles.")
    private @Nullable Integer maxAngles;

    @Option(names = "--max-apertures", paramLabel = "N", description = "At most this many apertures.")
    private @Nullable Integer maxApertures;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Exactly this many iterations of a published method; at most this many of auto.")
    private @Nullable Integer iterations;

    @Option(names = "--fractions", paramLabel = "N", description = "Default: the case's, or else 2 Gy a fraction.")
    private @Nullable Integer fractions;

    @Option(names = "--min-area", paramLabel = "CM2", description = "The least area of an aperture.")
    private double minAreaCm2;

    @Option(
            names = "--min-weight",
            paramLabel = "W",
            description = "The least weight of an aperture, over the whole course.")
    private double minWeight;

    @Option(
            names = "--no-interdigitation",
            description = "Open rows are adjacent, and each overlaps or touches the next.")
    private boolean noInterdigitation;

    @Option(
            names = "--exclude",
            split = ",",
            paramLabel = "GANTRY[/COUCH]",
            description = "Beams that must not be used.")
    private List<String> excluded = new ArrayList<>();

    @Option(names = "--require", split = ",", paramLabel = "GANTRY[/COUCH]", description = "Beams that must be used.")
    private List<String> required = new ArrayList<>();

    @Option(
            names = "--without",
            split = ",",
            paramLabel = "ADDITION",
            description =
                    "Turns off additions to the published methods: data-scaling, calibration, line-search, falling-theta, adaptive-weights, warm-start, rescaling.")
    private List<String> without = new ArrayList<>();

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores. The plan does not depend on it.")
    private @Nullable Integer threads;

    Settings settings(@Nullable Double phi) {
        return new Settings(
                Method.of(method),
                phi,
                maxAngles,
                maxApertures,
                iterations,
                fractions,
                new MachineRules(minAreaCm2, minWeight, noInterdigitation),
                excluded.stream().map(SettingsOptions::angle).toList(),
                required.stream().map(SettingsOptions::angle).toList(),
                without.stream().map(Addition::of).collect(Collectors.toSet()),
                threads);
    }

    private static BeamAngle angle(String text) {
        String[] parts = text.split("/", 2);
        try {
            return new BeamAngle(Double.parseDouble(parts[0]), parts.length > 1 ? Double.parseDouble(parts[1]) : 0);
        } catch (NumberFormatException e) {
            throw new BadInputException(
                    "\"" + text + "\" is not a beam; write a gantry angle such as 40, or gantry/couch such as 40/90",
                    e);
        }
    }
}
