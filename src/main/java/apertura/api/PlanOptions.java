package apertura.api;

import apertura.io.machine.MachineFile;
import apertura.model.BadInputException;
import apertura.model.BeamQuality;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.Planner;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The options of {@code apertura plan}. Each method gives a changed copy. */
public final class PlanOptions {
    private final Settings settings;

    private PlanOptions(Settings settings) {
        this.settings = settings;
    }

    /** Those that leave every choice to the planner. */
    public static PlanOptions defaults() {
        return new PlanOptions(Settings.DEFAULT);
    }

    /** Sets an option that takes a number, by its name on the command line: {@code with("max-angles", 7)}. */
    public PlanOptions with(String option, double value) {
        return changed(builder -> builder.set(setting(option, false), value));
    }

    /** Turns on an option that takes no value, by its name on the command line: {@code with("arc")}. */
    public PlanOptions with(String option) {
        return changed(builder -> builder.turn(setting(option, true), true));
    }

    /** As {@code --method}: auto, lcg, coexdurcg, dncg and so on. */
    public PlanOptions withMethod(String name) {
        return changed(builder -> builder.method(Planner.method(name)));
    }

    /** As {@code --machine}: a preset's name, or the path of a machine file. */
    public PlanOptions withMachine(String nameOrFile) {
        return changed(builder -> builder.machine(MachineFile.find(nameOrFile)));
    }

    /** As {@code --energy}: 6, 10 or 6FFF, say. */
    public PlanOptions withEnergy(String label) {
        return changed(builder -> builder.energy(BeamQuality.parse(label)));
    }

    /** As {@code --engine}: pencil or monte-carlo. */
    public PlanOptions withEngine(String name) {
        return changed(builder -> builder.engine(EngineChoice.of(EngineKind.of(name))));
    }

    /** As {@code --threads}. The plan does not depend on it. */
    public PlanOptions withThreads(int count) {
        return changed(builder -> builder.threads(count));
    }

    private PlanOptions changed(UnaryOperator<Settings.Builder> change) {
        return InputException.from(
                () -> new PlanOptions(change.apply(settings.toBuilder()).build()));
    }

    private static Setting setting(String option, boolean isSwitch) {
        List<Setting> offered = Stream.of(Setting.values())
                .filter(setting -> (setting.kind() == Setting.Kind.SWITCH) == isSwitch)
                .toList();
        return offered.stream()
                .filter(setting ->
                        setting.option().equals(option) || setting.option().equals("--" + option))
                .findFirst()
                .orElseThrow(() -> new BadInputException("no option that takes " + (isSwitch ? "no value" : "a number")
                        + " is named \"" + option + "\"; there are: "
                        + offered.stream()
                                .map(setting -> setting.option().substring(2))
                                .collect(Collectors.joining(", "))));
    }

    Settings settings() {
        return Setting.applying(settings);
    }
}
