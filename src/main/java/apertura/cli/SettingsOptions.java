package apertura.cli;

import apertura.io.machine.MachineFile;
import apertura.model.Addition;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamQuality;
import apertura.model.FixedBeam;
import apertura.model.Method;
import apertura.model.Sector;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.Planner;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that {@code plan} and {@code sweep} share. */
final class SettingsOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            completionCandidates = MethodIds.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: auto.")
    private String method = Method.AUTO.id();

    @Option(
            names = "--gantry",
            split = ",",
            paramLabel = "GANTRY[/COUCH[/COLLIMATOR]][:ENERGY][@X/Y/Z]",
            description = "Beams by hand: the plan has these and no others.")
    private List<String> beams = new ArrayList<>();

    @Option(
            names = {"--isocenter", "--isocentre"},
            paramLabel = "X,Y,Z",
            description = "In mm, in DICOM's patient coordinates. Default: the middle of the targets.")
    private @Nullable String isocenter;

    @Option(
            names = "--exclude",
            split = ",",
            paramLabel = "GANTRY[/COUCH][#N]",
            description = "Beams that must not be used.")
    private List<String> excluded = new ArrayList<>();

    @Option(
            names = "--require",
            split = ",",
            paramLabel = "GANTRY[/COUCH][#N]",
            description = "Beams that must be used.")
    private List<String> required = new ArrayList<>();

    @Option(
            names = "--avoid",
            paramLabel = "FROM-TO,...",
            description = "Sectors of gantry angles, clockwise, in which no beam is on.")
    private List<String> avoided = new ArrayList<>();

    @Option(
            names = "--couch",
            split = ",",
            paramLabel = "DEG",
            description = "Further couch angles for computed beams, or the one for computed arcs.")
    private List<Double> couchesDeg = new ArrayList<>();

    @Option(
            names = "--without",
            split = ",",
            paramLabel = "ADDITION",
            description =
                    "Turns off additions to the published methods, and with any of them the corrective steps: corrective-steps, data-scaling, calibration, line-search, falling-theta, adaptive-weights, warm-start, rescaling, dose-aim, pilot-run, level-steps.")
    private List<String> without = new ArrayList<>();

    @Option(
            names = "--machine",
            paramLabel = "NAME|FILE",
            description =
                    "The machine that must be able to deliver the plan: mlc120, mlc120hd, mlc160, or a machine file.")
    private @Nullable String machine;

    @Option(
            names = "--energy",
            paramLabel = "LABEL",
            description = "Which of the machine's beams to use, such as 6, 10 or 6FFF. Default: its first.")
    private @Nullable String energy;

    @Mixin
    private EngineOptions engine = new EngineOptions();

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores. The plan does not depend on it.")
    private @Nullable Integer threads;

    private final Map<Setting, OptionSpec> declared = new EnumMap<>(Setting.class);

    /** Φ is left to each command, since a sweep takes several. */
    @Spec
    void declare(CommandSpec spec) {
        for (Setting setting : EnumSet.complementOf(EnumSet.of(Setting.PHI))) {
            Class<?> type = switch (setting.kind()) {
                case SWITCH -> boolean.class;
                case COUNT -> Integer.class;
                case SHARE, ANGLE, NUMBER, AMOUNT -> Double.class;
            };
            OptionSpec option = OptionSpec.builder(setting.option())
                    .type(type)
                    .paramLabel(setting.placeholder())
                    .description(setting.help())
                    .build();
            declared.put(setting, option);
            spec.addOption(option);
        }
    }

    Settings settings(@Nullable Double phi) {
        Settings.Builder settings = Settings.DEFAULT.toBuilder();
        declared.forEach((setting, option) -> {
            Object value = option.getValue();
            if (value instanceof Number number) {
                settings.set(setting, number);
            } else if (value instanceof Boolean on) {
                settings.turn(setting, on);
            }
        });
        Settings given = settings.method(Planner.method(method))
                .phi(phi)
                .avoided(Sector.parse(String.join(",", avoided)))
                .couchesDeg(couchesDeg)
                .beams(beams.stream().map(FixedBeam::parse).toList())
                .isocenterMm(isocenter == null ? null : Vec3.parse(isocenter, "the isocentre needs x, y and z"))
                .excluded(excluded.stream().map(SettingsOptions::angle).toList())
                .required(required.stream().map(SettingsOptions::angle).toList())
                .without(without.stream().map(Addition::of).collect(Collectors.toSet()))
                .machine(machine == null ? null : MachineFile.find(machine))
                .energy(energy == null ? null : BeamQuality.parse(energy))
                .engine(engine.choice())
                .threads(threads)
                .build();
        return Setting.applying(given);
    }

    static final class MethodIds implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Planner.methods().stream().map(Method::id).iterator();
        }
    }

    private static BeamAngle angle(String text) {
        String[] numbered = text.split("#", 2);
        String[] parts = numbered[0].split("/", 2);
        try {
            return new BeamAngle(
                    Double.parseDouble(parts[0]),
                    parts.length > 1 ? Double.parseDouble(parts[1]) : 0,
                    numbered.length > 1 ? Integer.parseInt(numbered[1].strip()) : 0);
        } catch (NumberFormatException e) {
            throw new BadInputException(
                    "\"" + text + "\" is not a beam; write a gantry angle such as 40, or gantry/couch such as 40/90",
                    e);
        }
    }
}
