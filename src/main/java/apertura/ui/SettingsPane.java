package apertura.ui;

import apertura.model.Decimals;
import apertura.model.MachineRules;
import apertura.model.Method;
import apertura.model.RunSummary;
import apertura.model.Settings;
import apertura.ui.controls.Action;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Inputs;
import apertura.ui.viewmodel.PlanEntry;
import atlantafx.base.theme.Styles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The method, the angle budget, the limits and the machine's rules. An empty field leaves the choice to the planner. */
final class SettingsPane extends VBox {
    private static final double LEAST_LOG_PHI = -4;

    private final CaseViewModel viewModel;
    private final StringProperty problem = new SimpleStringProperty("");

    SettingsPane(CaseViewModel viewModel) {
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
                viewModel.selected(),
                viewModel.shown().figures());
        TextField phi = field(
                "Angle budget Φ",
                "The budget for Σ max y, in (0, 1]: the sum over the angles of each one's largest share of the weight. It is a price on angles, not a cap, so a plan may exceed it. Empty: the planner chooses.",
                Settings::phi,
                (settings, text) -> settings.phi(text.isBlank() ? null : Formats.number(text)));
        phi.setPromptText("auto");
        phi.setPrefWidth(62);
        VBox form = Widgets.styled(
                new VBox(
                        Widgets.row(label("Method"), Widgets.growing(methodPicker())),
                        Widgets.row(label("Angles Φ"), Widgets.growing(phiSlider(phi)), Widgets.rigid(phi)),
                        achieved,
                        limits(),
                        interdigitation()),
                "form");
        form.disableProperty().bind(viewModel.opened().isNull());
        Action reset = new Action(
                "Default settings",
                Feather.ROTATE_CCW,
                "Go back to the default settings, with every angle free",
                () -> viewModel.editor().set(new Inputs(viewModel.goals(), Settings.DEFAULT)));
        getChildren().addAll(Widgets.header("Settings", reset.iconButton()), form);
        setMinHeight(USE_PREF_SIZE);
    }

    private static Label label(String text) {
        Label label = new Label(text);
        label.setMinWidth(58);
        return label;
    }

    private String phiNote() {
        PlanEntry entry = viewModel.selected().get();
        Figures figures = viewModel.shown().figures().get();
        RunSummary run = entry == null || figures == null || figures.estimated()
                ? null
                : entry.saved().summary();
        return "A smaller Φ gives fewer beam angles.\n"
                + (run == null
                        ? "It is the budget for the plan's Σ max y."
                        : "This plan: Σ max y = " + Formats.significant(run.sumMaxY()) + " for Φ = "
                                + Formats.significant(run.phi()));
    }

    private Node methodPicker() {
        ComboBox<Method> picker = new ComboBox<>(FXCollections.observableArrayList(Method.values()));
        picker.setId("method");
        picker.setConverter(Widgets.naming(Method::title, ""));
        picker.setMaxWidth(Double.MAX_VALUE);
        Widgets.follow(
                () -> picker.setValue(viewModel.settings().method()),
                viewModel.editor().settings());
        picker.valueProperty()
                .addListener((property, before, method) -> viewModel.editor().changeSettings(s -> s.method(method)));
        return Widgets.described(
                picker, "Method", "Automatic suits most cases. The others are the published methods, for comparison.");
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
        TextField fractions = whole(
                "Fractions",
                "The number of fractions. Empty: the case's own or, failing that, the highest prescription over 2 Gy.",
                Settings::fractions,
                Settings.Builder::fractions);
        Widgets.follow(
                () -> fractions.setPromptText(fractionsPrompt()),
                viewModel.opened(),
                viewModel.editor().goals());
        List<TextField> fields = List.of(
                whole(
                        "Max angles",
                        "The most beam angles that a plan may use",
                        Settings::maxAngles,
                        Settings.Builder::maxAngles),
                whole(
                        "Max apertures",
                        "The most apertures that a plan may use",
                        Settings::maxApertures,
                        Settings.Builder::maxApertures),
                whole(
                        "Iterations",
                        "The number of pricing calls. Empty: the planner stops by itself.",
                        Settings::iterations,
                        Settings.Builder::iterations),
                fractions,
                rule(
                        "Min area (cm²)",
                        "The least open area of an aperture",
                        MachineRules::minAreaCm2,
                        (rules, area) -> new MachineRules(area, rules.minWeight(), rules.noInterdigitation())),
                rule(
                        "Min weight",
                        "The least weight of an aperture over the whole course, in the case's own unit",
                        MachineRules::minWeight,
                        (rules, weight) -> new MachineRules(rules.minAreaCm2(), weight, rules.noInterdigitation())));
        GridPane grid = new GridPane(6, 4);
        for (int i = 0; i < fields.size(); i++) {
            TextField field = fields.get(i);
            Label caption = Widgets.styled(new Label(field.getAccessibleText()), "caption");
            caption.setLabelFor(field);
            field.setPrefWidth(84);
            grid.add(new VBox(1, caption, field), i % 3, i / 3);
        }
        return grid;
    }

    private String fractionsPrompt() {
        int stated = viewModel.opened().get() == null
                ? 0
                : viewModel.patientCase().provenance().fractions();
        double prescriptionGy = viewModel.prescriptionGy();
        return stated > 0
                ? Integer.toString(stated)
                : prescriptionGy > 0 ? Math.max(1, Math.round(prescriptionGy / 2)) + " assumed" : "auto";
    }

    private Node interdigitation() {
        CheckBox box = new CheckBox("No interdigitation");
        Widgets.follow(
                () -> box.setSelected(viewModel.settings().rules().noInterdigitation()),
                viewModel.editor().settings());
        box.setOnAction(event -> {
            MachineRules rules = viewModel.settings().rules();
            viewModel
                    .editor()
                    .changeSettings(
                            s -> s.rules(new MachineRules(rules.minAreaCm2(), rules.minWeight(), box.isSelected())));
        });
        return Widgets.described(
                box, box.getText(), "An aperture's open rows are adjacent, and each overlaps or touches the next");
    }

    private TextField whole(
            String name,
            String help,
            Function<Settings, @Nullable Number> read,
            BiFunction<Settings.Builder, @Nullable Integer, Settings.Builder> write) {
        TextField field = field(
                name,
                help,
                read,
                (settings, text) -> write.apply(settings, text.isBlank() ? null : Formats.wholeNumber(text)));
        field.setPromptText("auto");
        return field;
    }

    private TextField rule(
            String name,
            String help,
            ToDoubleFunction<MachineRules> read,
            BiFunction<MachineRules, Double, MachineRules> write) {
        TextField field = field(
                name,
                help,
                settings -> read.applyAsDouble(settings.rules()) > 0 ? read.applyAsDouble(settings.rules()) : null,
                (settings, text) -> settings.rules(
                        write.apply(viewModel.settings().rules(), text.isBlank() ? 0 : Formats.number(text))));
        field.setPromptText("none");
        return field;
    }

    /** Checks as the user types. Enter, leaving it or any shortcut takes a valid value and puts back an invalid one. */
    private TextField field(
            String name,
            String help,
            Function<Settings, @Nullable Number> read,
            BiFunction<Settings.Builder, String, Settings.Builder> write) {
        TextField field = Widgets.described(new TextField(), name, help);
        field.setId(
                name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]+", " ").strip().replace(' ', '-'));
        BooleanSupplier valid = Widgets.validate(
                field,
                problem,
                text -> write.apply(viewModel.settings().toBuilder(), text).build());
        Supplier<String> current = () -> Optional.ofNullable(read.apply(viewModel.settings()))
                .map(n -> Decimals.plain(n.doubleValue()))
                .orElse("");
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
