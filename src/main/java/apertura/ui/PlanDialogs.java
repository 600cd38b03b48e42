package apertura.ui;

import apertura.model.Decimals;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.Unit;
import apertura.model.Vec3;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.PlanEntry;
import apertura.ui.viewmodel.Runs;
import apertura.workflow.Normalise;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.collections.FXCollections;
import javafx.scene.control.ButtonType;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;

/** The questions that the actions on a plan ask. */
final class PlanDialogs {
    private static final List<Metric> METRICS = List.of(
            dose(98), dose(95), dose(50), dose(2), Metric.Statistic.MEAN, Metric.Statistic.MIN, Metric.Statistic.MAX);

    private final CaseViewModel viewModel;
    private final Dialogs dialogs;

    PlanDialogs(CaseViewModel viewModel, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.dialogs = dialogs;
    }

    private static Metric dose(double percent) {
        return new Metric.DoseAtVolume(percent, Unit.PERCENT);
    }

    void rename() {
        PlanEntry entry = viewModel.selectedPlan();
        TextField name = Widgets.described(new TextField(entry.name().get()), "Name", "The plan's new name");
        ButtonType rename = Dialogs.confirming("Rename");
        Dialog<ButtonType> dialog = dialogs.create("Rename the plan", name, rename, ButtonType.CANCEL);
        dialog.getDialogPane()
                .lookupButton(rename)
                .disableProperty()
                .bind(name.textProperty().map(String::isBlank));
        Platform.runLater(name::requestFocus);
        dialog.showAndWait()
                .filter(rename::equals)
                .ifPresent(yes -> entry.name().set(name.getText().strip()));
    }

    void delete() {
        PlanEntry entry = viewModel.selectedPlan();
        ButtonType delete = Dialogs.confirming("Delete");
        if (dialogs.ask("Delete " + entry.name().get() + "?", "This cannot be undone.", delete, ButtonType.CANCEL)
                .equals(delete)) {
            viewModel.remove(entry);
        }
    }

    void spare(Runs runs) {
        List<Structure> targets = viewModel.goals().targets(viewModel.patientCase()).stream()
                .map(Target::structure)
                .toList();
        ComboBox<Structure> organ =
                new ComboBox<>(FXCollections.observableArrayList(viewModel.openCase().dosedStructures().stream()
                        .filter(structure -> !targets.contains(structure))
                        .toList()));
        organ.setId("spared-organ");
        organ.setConverter(Widgets.naming(Structure::name, ""));
        organ.getSelectionModel()
                .select(Math.max(
                        0,
                        organ.getItems().indexOf(viewModel.looks().structure().get())));
        ButtonType more = Dialogs.confirming("Spare more");
        ButtonType less = new ButtonType("Spare less");
        dialogs.create(
                        "Spare an organ",
                        new VBox(
                                10,
                                Widgets.paragraph(
                                        "Makes a new plan on the same angles. The goals still come first; the organ gains or loses against the other organs and the fall-off."),
                                Widgets.described(organ, "Organ", "The organ to spare more or less")),
                        more,
                        less,
                        ButtonType.CANCEL)
                .showAndWait()
                .filter(button -> !button.equals(ButtonType.CANCEL) && organ.getValue() != null)
                .ifPresent(button -> {
                    viewModel.looks().structure().set(organ.getValue());
                    runs.spare(organ.getValue(), button.equals(more) ? 1 : -1);
                });
    }

    void normalise(Runs runs) {
        List<Target> targets = viewModel.goals().targets(viewModel.patientCase());
        ComboBox<Structure> structure = new ComboBox<>(
                FXCollections.observableArrayList(viewModel.openCase().dosedStructures()));
        structure.setConverter(Widgets.naming(Structure::name, ""));
        ComboBox<Metric> metric = new ComboBox<>(FXCollections.observableArrayList(METRICS));
        metric.setValue(dose(95));
        TextField gy = new TextField();
        gy.setPrefColumnCount(5);
        structure
                .valueProperty()
                .addListener((property, before, chosen) -> targets.stream()
                        .filter(target -> target.structure().equals(chosen))
                        .forEach(target -> gy.setText(Decimals.plain(target.prescriptionGy()))));
        structure.setValue(
                targets.isEmpty() ? structure.getItems().get(0) : targets.get(0).structure());
        Label problem = Widgets.styled(new Label(), "caption", Styles.DANGER);
        BooleanSupplier valid =
                Widgets.validate(gy, problem.textProperty(), text -> new Prescription("", Formats.number(text)));
        CheckBox atPoint = new CheckBox("At this point instead (mm)");
        atPoint.setId("normalise-at-point");
        Vec3 isocentre = Normalise.isocenterMm(viewModel.selectedPlan().plan(), viewModel.patientCase());
        TextField point =
                Widgets.described(new TextField(isocentre.inText()), "Point", "x, y and z; at first the isocentre");
        point.disableProperty().bind(atPoint.selectedProperty().not());
        structure.disableProperty().bind(atPoint.selectedProperty());
        metric.disableProperty().bind(atPoint.selectedProperty());
        Function<String, Vec3> place = text -> Vec3.parse(text, "the point needs x, y and z");
        BooleanSupplier placed = Widgets.validate(point, problem.textProperty(), place);
        ButtonType normalise = Dialogs.confirming("Normalise");
        Dialog<ButtonType> dialog = dialogs.create(
                "Normalise " + viewModel.selectedPlan().name().get(),
                new VBox(
                        10,
                        Widgets.paragraph("Makes a new plan with every weight scaled by one factor, so that"),
                        Widgets.row(
                                Widgets.described(structure, "Structure", "The structure to normalise on"),
                                Widgets.described(metric, "Figure", "The figure of its dose to fix"),
                                new Label("="),
                                Widgets.described(gy, "Dose in Gy", "The dose over the whole course"),
                                new Label("Gy")),
                        Widgets.row(atPoint, Widgets.growing(point)),
                        problem),
                normalise,
                ButtonType.CANCEL);
        Widgets.follow(
                () -> dialog.getDialogPane()
                        .lookupButton(normalise)
                        .setDisable(!valid.getAsBoolean() || !placed.getAsBoolean()),
                gy.textProperty(),
                point.textProperty());
        dialog.showAndWait().filter(normalise::equals).ifPresent(yes -> {
            if (atPoint.isSelected()) {
                runs.normalise(place.apply(point.getText()), Formats.number(gy.getText()));
            } else {
                runs.normalise(structure.getValue(), metric.getValue(), Formats.number(gy.getText()));
            }
        });
    }
}
