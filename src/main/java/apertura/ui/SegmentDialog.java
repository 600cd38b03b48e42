package apertura.ui;

import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.Leaf;
import apertura.model.Plan;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Runs;
import atlantafx.base.theme.Styles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.Node;
import javafx.scene.control.ButtonType;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;

/** Edits the monitor units and the leaves of one segment of the selected plan. */
final class SegmentDialog {
    /** Counted from 1. */
    private record Place(int beam, int segment) {}

    private final CaseViewModel viewModel;
    private final Plan plan;
    private final TextField weight = Widgets.described(
            new TextField(), "A fraction", "The segment's monitor units in one fraction; 0 takes it away");
    private final GridPane grid = new GridPane();
    /** Each open pair's y, left tip and right tip; and those of a closed pair at either end, where the machine has one. */
    private final List<List<TextField>> pairs = new ArrayList<>();

    private final StringProperty problem = new SimpleStringProperty("");

    SegmentDialog(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        plan = viewModel.selectedPlan().plan();
    }

    void show(Dialogs dialogs, Runs runs) {
        ComboBox<Place> place = new ComboBox<>();
        place.setId("edited-segment");
        for (int b = 0; b < plan.beams().size(); b++) {
            for (int s = 0; s < plan.beams().get(b).apertures().size(); s++) {
                place.getItems().add(new Place(b + 1, s + 1));
            }
        }
        place.setConverter(Widgets.naming(
                at -> Formats.sentence(plan.beams().get(at.beam - 1).angle().toString()) + ", segment " + at.segment,
                ""));
        place.valueProperty().addListener((property, before, at) -> fill(aperture(at)));
        place.getSelectionModel().selectFirst();
        weight.setId("edited-mu");
        weight.setPrefColumnCount(6);
        weight.textProperty().addListener(text -> check());
        grid.setHgap(6);
        grid.setVgap(2);
        ScrollPane scroll = new ScrollPane(grid);
        scroll.setPrefViewportHeight(260);
        Label fault = Widgets.styled(Widgets.paragraph(""), "caption", Styles.DANGER);
        fault.textProperty().bind(problem);
        ButtonType apply = Dialogs.confirming("Make the plan");
        Dialog<ButtonType> dialog = dialogs.create(
                "Edit a segment of " + viewModel.selectedPlan().name().get(),
                new VBox(
                        10,
                        Widgets.paragraph(
                                "Makes a new plan with this segment changed. A pair whose tips meet is closed."),
                        Widgets.row(
                                Widgets.described(place, "Segment", "The segment to change"),
                                weight,
                                new Label(plan.isComputed() ? "MU a fraction" : "weight a fraction")),
                        scroll,
                        fault),
                apply,
                ButtonType.CANCEL);
        dialog.getDialogPane().lookupButton(apply).disableProperty().bind(problem.isNotEmpty());
        dialog.showAndWait().filter(apply::equals).ifPresent(yes -> {
            Place at = place.getValue();
            boolean same = weight.getText().equals(shownWeight(aperture(at)));
            runs.edit(at.beam, at.segment, same ? null : Double.valueOf(Formats.number(weight.getText())), leaves());
        });
    }

    private Aperture aperture(Place at) {
        return plan.beams().get(at.beam - 1).apertures().get(at.segment - 1);
    }

    private String shownWeight(Aperture aperture) {
        return Decimals.fixed(aperture.weight() / plan.fractions(), 2);
    }

    private void fill(Aperture aperture) {
        pairs.clear();
        grid.getChildren().clear();
        grid.addRow(
                0,
                Stream.of("y (mm)", "Left (mm)", "Right (mm)")
                        .map(heading -> Widgets.styled(new Label(heading), "caption"))
                        .toArray(Node[]::new));
        for (Leaf leaf : withClosedEnds(aperture.leaves())) {
            List<TextField> fields = DoubleStream.of(leaf.yMm(), leaf.leftMm(), leaf.rightMm())
                    .mapToObj(mm -> new TextField(Decimals.plain(mm)))
                    .toList();
            for (TextField field : fields) {
                field.setId("leaf-" + pairs.size() + "-" + fields.indexOf(field));
                field.setPrefWidth(90);
                field.textProperty().addListener(text -> check());
            }
            fields.get(0).setDisable(true);
            pairs.add(fields);
            grid.addRow(pairs.size(), fields.toArray(Node[]::new));
        }
        weight.setText(shownWeight(aperture));
    }

    /** From the top down. */
    private List<Leaf> withClosedEnds(List<Leaf> open) {
        List<Double> edges = plan.isComputed() ? plan.requireMachine().leafBoundariesMm() : List.of();
        DoubleSummaryStatistics range = open.stream().mapToDouble(Leaf::yMm).summaryStatistics();
        Stream<Leaf> closed = IntStream.range(1, edges.size())
                .filter(i -> edges.get(Math.min(edges.size() - 1, i + 1)) > range.getMin()
                        && edges.get(Math.max(0, i - 2)) < range.getMax())
                .mapToObj(i -> new Leaf((edges.get(i - 1) + edges.get(i)) / 2, 0, 0))
                .filter(pair ->
                        open.stream().noneMatch(leaf -> Math.abs(leaf.yMm() - pair.yMm()) < Beamlet.TOLERANCE_MM));
        return Stream.concat(open.stream(), closed)
                .sorted(Comparator.comparingDouble(leaf -> -leaf.yMm()))
                .toList();
    }

    private List<Leaf> leaves() {
        return pairs.stream()
                .map(fields -> new Leaf(
                        Formats.number(fields.get(0).getText()),
                        Formats.number(fields.get(1).getText()),
                        Formats.number(fields.get(2).getText())))
                .toList();
    }

    private void check() {
        try {
            leaves();
            problem.set(Formats.number(weight.getText()) >= 0 ? "" : "Monitor units cannot be negative.");
        } catch (BadInputException e) {
            problem.set(Formats.sentence(e.getMessage() + "."));
        }
    }
}
