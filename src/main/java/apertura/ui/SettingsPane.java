package apertura.ui;

import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Method;
import apertura.model.SavedPlan;
import apertura.model.Sector;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.export.MachinePicker;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Inputs;
import apertura.ui.viewmodel.PlanEntry;
import atlantafx.base.theme.Styles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The method, the angle budget, the limits and the machine's rules. An empty field leaves the choice to the planner. */
final class SettingsPane extends VBox {
    private static final double LEAST_LOG_PHI = -4;

    /** The others wait behind "More". */
    private static final Set<Setting> USUAL = EnumSet.of(
            Setting.MAX_ANGLES,
            Setting.MAX_APERTURES,
            Setting.FRACTIONS,
            Setting.SHIFT,
            Setting.LEAN,
            Setting.TANGENTS,
            Setting.STEREOTACTIC,
            Setting.ARCS,
            Setting.ARC_FROM,
            Setting.ARC_TO,
            Setting.MAX_SECONDS);

    private static final double FIELD_WIDTH = 54;

    private final BooleanProperty more = new SimpleBooleanProperty();
    private final CaseViewModel viewModel;
    private final StringProperty problem = new SimpleStringProperty("");

    SettingsPane(CaseViewModel viewModel, Dialogs dialogs) {
        this.viewModel = viewModel;
        Label achieved = Widgets.styled(Widgets.paragraph(""), "caption");
        achieved.setId("phi-note");
        // Two lines, so that the fields stay put when a message takes its place.
        achieved.setMinHeight(28);
        Widgets.follow(() -> problem.set(""), viewModel.editor().settings());
        Widgets.follow(
                () -> {
                    achieved.setText(problem.get().isEmpty() ? phiNote() : problem.get());
                    achieved.getStyleClass()
                            .setAll("label", "caption", problem.get().isEmpty() ? "note" : Styles.DANGER);
                },
                problem,
                viewModel.editor().settings(),
                viewModel.selected(),
                viewModel.shown().figures());
        TextField phi = field(Setting.PHI);
        phi.setPrefWidth(62);
        DoseSettings dose = new DoseSettings(viewModel);
        VBox form = Widgets.styled(
                new VBox(
                        Widgets.row(label("Delivery"), Widgets.growing(techniquePicker())),
                        Widgets.shownWhen(
                                Widgets.row(label("Method"), Widgets.growing(methodPicker())), applies(Setting.PHI)),
                        Widgets.row(label("Machine"), Widgets.growing(machinePicker(dialogs))),
                        Widgets.shownWhen(
                                Widgets.row(
                                        label("Dose"),
                                        Widgets.growing(dose.enginePicker()),
                                        Widgets.rigid(dose.energyPicker())),
                                dose.apply()),
                        Widgets.shownWhen(
                                Widgets.row(label("Angles Φ"), Widgets.growing(phiSlider(phi)), Widgets.rigid(phi)),
                                applies(Setting.PHI)),
                        achieved,
                        limits(),
                        switches()),
                "form");
        form.disableProperty().bind(viewModel.opened().isNull());
        Action reset = new Action(
                "Default settings",
                Feather.ROTATE_CCW,
                "Go back to the default settings, with every angle free",
                () -> viewModel.editor().set(new Inputs(viewModel.goals(), Settings.DEFAULT)));
        Action all = new Action(
                "More",
                Feather.MORE_HORIZONTAL,
                "Show or hide the settings that are seldom needed",
                () -> more.set(!more.get()));
        Button toggle = all.flatButton();
        toggle.setId("more-settings");
        Button beams = ReviewActions.beams(viewModel, dialogs).iconButton();
        beams.setId("beams-by-hand");
        toggle.textProperty().bind(more.map(shown -> shown ? "Fewer" : "More"));
        getChildren().addAll(Widgets.header("Settings", toggle, beams, reset.iconButton()), form);
        setMinHeight(USE_PREF_SIZE);
    }

    private static Label label(String text) {
        Label label = new Label(text);
        label.setMinWidth(58);
        return label;
    }

    private String phiNote() {
        Figures figures = viewModel.shown().figures().get();
        Optional<SavedPlan> shown = figures == null || figures.estimated()
                ? Optional.empty()
                : viewModel.selectedOwn().map(PlanEntry.Own::saved);
        if (viewModel.settings().arcCount() > 0) {
            return "One full arc, unless you give its ends. It never passes 180°.";
        }
        if (viewModel.settings().fixesAngles()) {
            return viewModel.settings().beams().isEmpty()
                    ? "Tangents have two angles, so Φ has no effect."
                    : "Beams by hand, so Φ has no effect: "
                            + viewModel.settings().beams().stream()
                                    .map(beam -> Decimals.plain(beam.angle().gantryDeg()) + "°")
                                    .collect(Collectors.joining(", "))
                            + ".";
        }
        return "Φ is a price: a smaller one gives fewer angles.\n"
                + shown.flatMap(SavedPlan::aboutPhi)
                        .map(text -> "This plan: " + text + ".")
                        .orElse("Empty: the planner chooses.");
    }

    private ObservableValue<Boolean> applies(Setting setting) {
        return viewModel
                .editor()
                .settings()
                .map(settings -> settings.arcCount() > 0 ? !setting.isForStaticBeams() : !setting.isForArcs());
    }

    /** A setting that has a value is never hidden behind "More". */
    private <T extends Node> T offered(T node, Setting setting) {
        ObservableValue<Boolean> applies = applies(setting);
        return Widgets.shownWhen(
                node,
                Bindings.createBooleanBinding(
                        () -> applies.getValue()
                                && (USUAL.contains(setting)
                                        || more.get()
                                        || viewModel.settings().isOn(setting)),
                        more,
                        viewModel.editor().settings()));
    }

    /** What only the other technique has is dropped, which Undo takes back. */
    private Node techniquePicker() {
        ComboBox<Boolean> picker = new ComboBox<>(FXCollections.observableArrayList(false, true));
        picker.setId("technique");
        picker.setMaxWidth(Double.MAX_VALUE);
        picker.setConverter(Widgets.naming(arc -> arc ? "Arc (VMAT)" : "Step-and-shoot", ""));
        Widgets.follow(
                () -> picker.setValue(viewModel.settings().arcCount() > 0),
                viewModel.editor().settings());
        picker.valueProperty().addListener((property, before, arc) -> {
            if (arc != viewModel.settings().arcCount() > 0) {
                viewModel.editor().changeSettings(settings -> {
                    Stream.of(Setting.values())
                            .filter(arc ? Setting::isForStaticBeams : Setting::isForArcs)
                            .forEach(setting -> settings.set(setting, null));
                    return arc
                            ? settings.turn(Setting.ARC, true)
                                    .method(Method.AUTO)
                                    .beams(List.of())
                                    .required(List.of())
                                    .excluded(List.of())
                            : settings;
                });
            }
        });
        return Widgets.described(picker, "Delivery", "Static beams, or arcs with the leaves moving");
    }

    private Node methodPicker() {
        ComboBox<Method> picker = new ComboBox<>(FXCollections.observableArrayList(Planner.methods()));
        picker.setId("method");
        picker.setConverter(Widgets.naming(Planner::title, ""));
        picker.setMaxWidth(Double.MAX_VALUE);
        Widgets.follow(
                () -> picker.setValue(viewModel.settings().method()),
                viewModel.editor().settings());
        picker.valueProperty()
                .addListener((property, before, method) -> viewModel.editor().changeSettings(s -> s.method(method)));
        return Widgets.described(
                picker,
                "Method",
                "Automatic is the quickest. The others are the published methods, with corrective steps.");
    }

    private Node machinePicker(Dialogs dialogs) {
        MachinePicker picker =
                new MachinePicker(dialogs, "plan-machine", "The machine that must be able to deliver the plan");
        Widgets.follow(
                () -> picker.choose(
                        Objects.requireNonNullElse(viewModel.settings().machine(), Machine.GENERIC)),
                viewModel.editor().settings());
        picker.chosen()
                .addListener((property, before, machine) -> viewModel
                        .editor()
                        .changeSettings(s -> s.machine(Machine.GENERIC.equals(machine) ? null : machine)));
        return picker;
    }

    private Slider phiSlider(TextField phi) {
        Slider slider = Widgets.styled(new Slider(LEAST_LOG_PHI, 0, 0), Styles.SMALL);
        slider.setBlockIncrement(0.25);
        slider.setPrefWidth(60);
        DoubleSupplier set =
                () -> Math.max(LEAST_LOG_PHI, Math.log10(viewModel.settings().effectivePhi()));
        DoubleSupplier pointed = () -> new BigDecimal(Math.pow(10, slider.getValue()))
                .round(new MathContext(2))
                .doubleValue();
        Widgets.follow(
                () -> slider.setValue(set.getAsDouble()), viewModel.editor().settings());
        // A drag is one step to undo, so only its end changes the settings.
        Widgets.follow(
                () -> {
                    if (slider.isValueChanging()) {
                        phi.setText(Decimals.plain(pointed.getAsDouble()));
                    } else if (slider.getValue() != set.getAsDouble()) {
                        viewModel.editor().changeSettings(s -> s.phi(pointed.getAsDouble()));
                    }
                },
                slider.valueProperty(),
                slider.valueChangingProperty());
        return Widgets.described(
                slider, "Angle budget Φ, logarithmic", "From 0.0001 at the left, for the fewest angles, to 1");
    }

    private Node limits() {
        FlowPane fields = new FlowPane(4, 4);
        fields.setPrefWrapLength(5 * FIELD_WIDTH);
        for (Setting setting : Setting.values()) {
            if (setting != Setting.PHI && setting.kind() != Setting.Kind.SWITCH) {
                TextField field = field(setting);
                fields.getChildren().add(offered(captioned(field), setting));
                if (setting == Setting.FRACTIONS) {
                    Widgets.follow(
                            () -> field.setPromptText(fractionsPrompt()),
                            viewModel.opened(),
                            viewModel.editor().goals());
                }
            }
        }
        fields.getChildren()
                .addAll(
                        list(field(
                                "Avoid (°)",
                                "Sectors of gantry angles without a beam, such as 60-120, 240-300",
                                settings -> Sector.format(settings.avoided()),
                                (settings, text) -> settings.avoided(Sector.parse(text)))),
                        list(field(
                                "Couch (°)",
                                "Further couch angles for beams from the CT, such as 45, 315; or the one for arcs",
                                settings -> settings.couchesDeg().stream()
                                        .map(Decimals::plain)
                                        .collect(Collectors.joining(", ")),
                                (settings, text) -> settings.couchesDeg(Pattern.compile("[,; ]+")
                                        .splitAsStream(text.strip())
                                        .filter(part -> !part.isEmpty())
                                        .map(Formats::number)
                                        .toList()))),
                        automatic(field(
                                "Noise (%)",
                                "The Monte Carlo's, in % of the greatest dose. Half as much takes four times as long",
                                DoseSettings::noise,
                                DoseSettings::withNoise)),
                        automatic(field(
                                "Seed",
                                "The Monte Carlo's; the same one gives the same dose",
                                DoseSettings::seed,
                                DoseSettings::withSeed)));
        return fields;
    }

    private Node list(TextField field) {
        field.setPromptText("none");
        return Widgets.shownWhen(
                captioned(field), more.or(field.textProperty().isNotEmpty()).or(field.focusedProperty()));
    }

    private Node automatic(TextField field) {
        Node shown = list(field);
        field.setPromptText("auto");
        return shown;
    }

    private static Node captioned(TextField field) {
        Label caption = Widgets.styled(new Label(field.getAccessibleText()), "caption");
        caption.setLabelFor(field);
        field.setPrefWidth(FIELD_WIDTH);
        return new VBox(1, caption, field);
    }

    private String fractionsPrompt() {
        int stated = viewModel.opened().get() == null
                ? 0
                : viewModel.patientCase().provenance().fractions();
        double prescriptionGy = viewModel.prescriptionGy();
        return stated > 0
                ? Integer.toString(stated)
                : prescriptionGy > 0 ? "≈ " + Math.max(1, Math.round(prescriptionGy / 2)) : "auto";
    }

    private Node switches() {
        FlowPane row = new FlowPane(12, 4);
        for (Setting setting : Setting.values()) {
            if (setting.kind() == Setting.Kind.SWITCH && setting != Setting.ARC) {
                CheckBox box = new CheckBox(setting.label());
                box.setId(setting.key());
                Widgets.follow(
                        () -> box.setSelected(viewModel.settings().isOn(setting)),
                        viewModel.editor().settings());
                box.setOnAction(event -> viewModel.editor().changeSettings(s -> s.turn(setting, box.isSelected())));
                row.getChildren().add(offered(Widgets.described(box, setting.label(), setting.help()), setting));
            }
        }
        return row;
    }

    private static @Nullable Number parse(Setting setting, String text) {
        if (text.isBlank()) {
            return null;
        }
        return setting.kind() == Setting.Kind.COUNT ? Formats.wholeNumber(text) : Formats.number(text);
    }

    private TextField field(Setting setting) {
        TextField field = field(
                setting.label(),
                setting.help(),
                settings -> Optional.ofNullable(settings.get(setting))
                        .map(Decimals::plain)
                        .orElse(""),
                (settings, text) -> settings.set(setting, parse(setting, text)));
        field.setPromptText(setting.kind().absentIsZero() ? "none" : "auto");
        return field;
    }

    /** Checks as the user types. Enter, leaving it or any shortcut takes a valid value and puts back an invalid one. */
    private TextField field(
            String name,
            String help,
            Function<Settings, String> read,
            BiFunction<Settings.Builder, String, Settings.Builder> write) {
        TextField field = Widgets.described(new TextField(), name, help);
        field.setId(
                name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]+", " ").strip().replace(' ', '-'));
        BooleanSupplier valid = Widgets.validate(
                field,
                problem,
                text -> write.apply(viewModel.settings().toBuilder(), text).build());
        Supplier<String> current = () -> read.apply(viewModel.settings());
        Runnable commit = () -> {
            if (!field.getText().equals(current.get()) && valid.getAsBoolean()) {
                viewModel.editor().changeSettings(settings -> write.apply(settings, field.getText()));
            }
            String refusal = field.getText().equals(current.get()) ? "" : problem.get();
            field.setText(current.get());
            if (!refusal.isEmpty()) {
                problem.set(refusal + "; the earlier value stands.");
            }
        };
        Widgets.follow(() -> field.setText(current.get()), viewModel.editor().settings());
        Widgets.commitOnLeaving(field, commit);
        return field;
    }
}
