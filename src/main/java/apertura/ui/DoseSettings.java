package apertura.ui;

import apertura.model.BeamQuality;
import apertura.model.Decimals;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;

/** The dose engine and the energy of a plan whose beams are computed from the CT. */
final class DoseSettings {
    private final CaseViewModel viewModel;

    /** The pickers are being filled from the settings, so their changes are not the user's. */
    private boolean showing;

    DoseSettings(CaseViewModel viewModel) {
        this.viewModel = viewModel;
    }

    /** Whether they have any effect, or hold a value that the user should see. */
    ObservableValue<Boolean> apply() {
        return Bindings.createBooleanBinding(
                () -> {
                    Settings settings = viewModel.settings();
                    return (viewModel.opened().get() != null
                                    && viewModel.patientCase().beams().isEmpty())
                            || settings.isOn(Setting.COMPUTE)
                            || settings.energy() != null
                            || !settings.engine().equals(EngineChoice.AUTOMATIC);
                },
                viewModel.opened(),
                viewModel.editor().settings());
    }

    Node enginePicker() {
        ComboBox<Optional<EngineKind>> picker = new ComboBox<>();
        picker.getItems().add(Optional.empty());
        Stream.of(EngineKind.values()).map(Optional::of).forEach(picker.getItems()::add);
        picker.setId("engine");
        picker.setMaxWidth(Double.MAX_VALUE);
        picker.setPrefWidth(110);
        picker.setConverter(Widgets.naming(
                kind -> kind.map(own -> Formats.sentence(own.title())).orElse("Automatic"), ""));
        show(() -> picker.setValue(
                Optional.ofNullable(viewModel.settings().engine().engine())));
        picker.valueProperty()
                .addListener((property, before, kind) -> change(
                        settings -> settings.engine(kind.map(EngineChoice::of).orElse(EngineChoice.AUTOMATIC))));
        return Widgets.described(
                picker,
                "Dose engine",
                "Automatic takes the Monte Carlo for a target in lung, and otherwise the quicker pencil beam");
    }

    ComboBox<BeamQuality> energyPicker() {
        ComboBox<BeamQuality> picker = new ComboBox<>();
        picker.setId("energy");
        picker.setPrefWidth(92);
        show(() -> {
            BeamQuality asked = viewModel.settings().energy();
            picker.getItems()
                    .setAll(Stream.concat(
                                    machine().dosimetry().available().stream().map(MachineBeam::quality),
                                    Stream.of(usualEnergy(), asked))
                            .filter(Objects::nonNull)
                            .distinct()
                            .toList());
            picker.setValue(asked != null ? asked : usualEnergy());
        });
        picker.valueProperty()
                .addListener((property, before, energy) ->
                        change(settings -> settings.energy(usualEnergy().equals(energy) ? null : energy)));
        return Widgets.described(picker, "Energy", "Which of the machine's beams the plan gets");
    }

    private Machine machine() {
        return Objects.requireNonNullElse(viewModel.settings().machine(), Machine.GENERIC);
    }

    private BeamQuality usualEnergy() {
        return machine().usualEnergy();
    }

    private void show(Runnable filling) {
        Widgets.follow(
                () -> {
                    showing = true;
                    filling.run();
                    showing = false;
                },
                viewModel.editor().settings());
    }

    private void change(UnaryOperator<Settings.Builder> change) {
        if (!showing) {
            viewModel.editor().changeSettings(change);
        }
    }

    static String noise(Settings settings) {
        return Optional.ofNullable(settings.engine().noisePercent())
                .map(Decimals::plain)
                .orElse("");
    }

    static String seed(Settings settings) {
        return Objects.toString(settings.engine().seed(), "");
    }

    static Settings.Builder withNoise(Settings.Builder settings, String text) {
        EngineChoice now = settings.build().engine();
        return settings.engine(new EngineChoice(
                now.engine(), text.isBlank() ? null : Double.valueOf(Formats.number(text)), now.seed()));
    }

    static Settings.Builder withSeed(Settings.Builder settings, String text) {
        EngineChoice now = settings.build().engine();
        return settings.engine(new EngineChoice(
                now.engine(), now.noisePercent(), text.isBlank() ? null : Integer.valueOf(Formats.wholeNumber(text))));
    }
}
