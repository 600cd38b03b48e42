package apertura.ui.export;

import apertura.io.machine.MachineFile;
import apertura.io.machine.Preset;
import apertura.model.BadInputException;
import apertura.model.Machine;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Jobs;
import java.util.Arrays;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.layout.HBox;
import javafx.stage.FileChooser;
import org.kordamp.ikonli.feather.Feather;

/** The presets, and a button that adds a machine from a file. */
public final class MachinePicker extends HBox {
    private static final FileChooser.ExtensionFilter MACHINES =
            new FileChooser.ExtensionFilter("Machine files", "*.json");

    private final ComboBox<Machine> box = new ComboBox<>();

    public MachinePicker(Dialogs dialogs, String id, String help) {
        super(4);
        setAlignment(Pos.CENTER_LEFT);
        Arrays.stream(Preset.values()).map(Preset::machine).forEach(box.getItems()::add);
        box.setId(id);
        box.setMaxWidth(Double.MAX_VALUE);
        box.setPrefWidth(120);
        box.setConverter(Widgets.naming(MachinePicker::describe, ""));
        Action load = new Action("Load…", Feather.FOLDER, "Load a machine file", () -> load(dialogs));
        Button button = load.iconButton();
        button.setId(id + "-load");
        getChildren().addAll(Widgets.growing(Widgets.described(box, "Machine", help)), Widgets.rigid(button));
    }

    public ReadOnlyObjectProperty<Machine> chosen() {
        return box.valueProperty();
    }

    public void choose(Machine machine) {
        if (!box.getItems().contains(machine)) {
            box.getItems().add(machine);
        }
        box.setValue(machine);
    }

    private void load(Dialogs dialogs) {
        dialogs.openFile("Load a machine file", MACHINES).ifPresent(path -> {
            try {
                choose(MachineFile.read(path));
            } catch (BadInputException e) {
                dialogs.error("Cannot load the machine", Jobs.explain(e));
            }
        });
    }

    private static String describe(Machine machine) {
        return Arrays.stream(Preset.values())
                .filter(preset -> preset.machine().equals(machine))
                .map(Preset::description)
                .findFirst()
                .orElse(machine.name() + ", from a file");
    }
}
