package apertura.ui;

import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamQuality;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.FixedBeam;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.PlanEntry;
import atlantafx.base.theme.Styles;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The beams that the user sets by hand, and the plan's isocentre. */
final class BeamsDialog {
    private static final List<String> HEADINGS =
            List.of("Gantry (°)", "Couch (°)", "Collimator (°)", "Energy (MV)", "Isocentre (mm)");
    private static final String ISOCENTRE = "an isocentre needs x, y and z";

    private final CaseViewModel viewModel;
    private final Dialogs dialogs;
    private final GridPane grid = new GridPane();
    /** A field under each heading, for each beam. */
    private final List<List<TextField>> rows = new ArrayList<>();

    private final TextField isocentre =
            Widgets.described(new TextField(), "Isocentre", "x, y and z in DICOM's patient coordinates");
    private final StringProperty problem = new SimpleStringProperty("");

    BeamsDialog(CaseViewModel viewModel, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.dialogs = dialogs;
    }

    void show() {
        grid.setHgap(6);
        grid.setVgap(4);
        isocentre.setId("isocentre");
        isocentre.setPromptText("the middle of the targets");
        isocentre.setText(text(viewModel.settings().isocenterMm()));
        isocentre.textProperty().addListener(text -> check());
        list(viewModel.settings().beams());
        Button add =
                new Action("Add a beam", Feather.PLUS, "Add a beam, opposed to the last", this::addOpposed).button();
        add.setId("add-beam");
        ScrollPane scroll = new ScrollPane(grid);
        scroll.setPrefViewportHeight(210);

        Label fault = Widgets.styled(Widgets.paragraph(""), "caption", Styles.DANGER);
        fault.textProperty().bind(problem);
        ButtonType use = Dialogs.confirming("Use these beams");
        Dialog<ButtonType> dialog = dialogs.create(
                "Beams by hand",
                new VBox(
                        10,
                        Widgets.paragraph(
                                "The next plan has these beams and no others. With none, the planner chooses. An empty field takes the plan's own value."),
                        scroll,
                        Widgets.row(add, source()),
                        Widgets.row(new Label("The plan's isocentre (mm)"), Widgets.growing(isocentre)),
                        fault),
                use,
                ButtonType.CANCEL);
        dialog.getDialogPane().setPrefWidth(620);
        dialog.getDialogPane().lookupButton(use).disableProperty().bind(problem.isNotEmpty());
        dialog.showAndWait()
                .filter(use::equals)
                .ifPresent(yes -> viewModel.editor().changeSettings(this::typed));
    }

    /** The plans whose beams can be taken over: a clinic's, and our own step-and-shoot ones. */
    private Node source() {
        MenuButton button = new MenuButton("Take from a plan");
        button.setId("take-beams");
        Case patientCase = viewModel.patientCase();
        for (PlanEntry entry : viewModel.plans()) {
            if (entry.is(plan -> !plan.isArc())
                    || entry.clinic().filter(plan -> !plan.beams().isEmpty()).isPresent()) {
                MenuItem item = new MenuItem(entry.name().get());
                item.setMnemonicParsing(false);
                item.setOnAction(event -> attempt(() -> list(entry.clinic()
                        .map(plan -> FixedBeam.of(plan, patientCase.patient().position()))
                        .orElseGet(() -> FixedBeam.of(entry.plan())))));
                button.getItems().add(item);
            }
        }
        button.setDisable(button.getItems().isEmpty());
        return button;
    }

    private void list(List<FixedBeam> beams) {
        rows.clear();
        beams.forEach(this::add);
        layOut();
    }

    private void addOpposed() {
        attempt(() -> {
            add(new FixedBeam(new BeamAngle(
                    rows.isEmpty()
                            ? 0
                            : (beam(rows.get(rows.size() - 1)).angle().gantryDeg() + 180) % 360,
                    0)));
            layOut();
        });
    }

    private void add(FixedBeam beam) {
        List<String> texts = List.of(
                Decimals.plain(beam.angle().gantryDeg()),
                Decimals.plain(beam.angle().couchDeg()),
                Optional.ofNullable(beam.collimatorDeg()).map(Decimals::plain).orElse(""),
                Objects.toString(beam.energy(), ""),
                text(beam.isocenterMm()));
        rows.add(IntStream.range(0, texts.size())
                .mapToObj(column -> {
                    TextField field = Widgets.described(
                            new TextField(texts.get(column)), HEADINGS.get(column), HEADINGS.get(column));
                    field.setPrefWidth(column + 1 == texts.size() ? 170 : 78);
                    field.textProperty().addListener(text -> check());
                    return field;
                })
                .toList());
    }

    private void layOut() {
        grid.getChildren().clear();
        grid.addRow(
                0,
                HEADINGS.stream()
                        .map(heading -> Widgets.styled(new Label(heading), "caption"))
                        .toArray(Node[]::new));
        for (List<TextField> row : rows) {
            int line = rows.indexOf(row) + 1;
            IntStream.range(0, row.size()).forEach(column -> row.get(column).setId("beam-" + line + "-" + column));
            Button remove = new Action("Remove", Feather.TRASH_2, "Remove this beam", () -> {
                        rows.remove(row);
                        layOut();
                    })
                    .iconButton();
            remove.setId("remove-beam-" + line);
            grid.addRow(line, Stream.concat(row.stream(), Stream.of(remove)).toArray(Node[]::new));
        }
        check();
    }

    private static String text(@Nullable Vec3 mm) {
        return mm == null ? "" : mm.inText();
    }

    private static FixedBeam beam(List<TextField> row) {
        IntFunction<String> text = column -> row.get(column).getText().strip();
        return new FixedBeam(
                new BeamAngle(
                        Formats.number(text.apply(0)), text.apply(1).isEmpty() ? 0 : Formats.number(text.apply(1))),
                text.apply(2).isEmpty() ? null : Double.valueOf(Formats.number(text.apply(2))),
                text.apply(3).isEmpty() ? null : BeamQuality.parse(text.apply(3)),
                text.apply(4).isEmpty() ? null : Vec3.parse(text.apply(4), ISOCENTRE));
    }

    /** Beams by hand leave no angle to require or exclude. */
    private Settings.Builder typed(Settings.Builder settings) {
        settings.beams(rows.stream().map(BeamsDialog::beam).toList())
                .isocenterMm(isocentre.getText().isBlank() ? null : Vec3.parse(isocentre.getText(), ISOCENTRE));
        return rows.isEmpty()
                ? settings
                : settings.required(List.of()).excluded(List.of()).couchesDeg(List.of());
    }

    private void check() {
        attempt(() -> typed(viewModel.settings().toBuilder()).build());
    }

    private void attempt(Runnable reading) {
        try {
            problem.set("");
            reading.run();
        } catch (BadInputException e) {
            problem.set(Formats.sentence(e.getMessage() + "."));
        }
    }
}
