package apertura.ui;

import apertura.evaluation.Statistics;
import apertura.model.Decimals;
import apertura.model.Structure;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.StructureFigures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** Each structure's standard figures, with the compared plan's beneath them. */
final class StatisticsPane extends VBox {
    private static final PseudoClass REFERENCE = PseudoClass.getPseudoClass("reference");

    private final CaseViewModel viewModel;

    /** A structure without dose has no figures. */
    private record Row(
            Structure structure,
            String plan,
            boolean reference,
            @Nullable StructureFigures figures) {}

    StatisticsPane(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        TableView<Row> table = Widgets.table("statistics", "Statistics");
        table.setPlaceholder(
                Widgets.muted("Statistics appear when a run has ended; they are computed on every voxel."));
        TableColumn<Row, Structure> structure = Widgets.column(
                "Structure", 150, row -> new ReadOnlyObjectWrapper<>(row.reference ? null : row.structure));
        structure.setCellFactory(column -> Widgets.structureCell(viewModel));
        TableColumn<Row, String> plan = Widgets.textColumn("Plan", 150, Row::plan);
        plan.visibleProperty().bind(viewModel.reference().figures().isNotNull());
        TableColumn<Row, String> coverage = Widgets.textColumn("Dose data", 110, this::coverage);

        table.getColumns()
                .addAll(List.of(
                        structure,
                        plan,
                        Widgets.numberColumn(
                                "Volume",
                                90,
                                row -> Formats.volume(viewModel.patientCase().volumeCc(row.structure))),
                        coverage,
                        dose("Min", Statistics::minGy),
                        dose("Mean", Statistics::meanGy),
                        dose("Max", Statistics::maxGy),
                        dose("D98", Statistics::d98Gy),
                        dose("D95", Statistics::d95Gy),
                        dose("D50", Statistics::d50Gy),
                        dose("D2", Statistics::d2Gy),
                        index("Conformity", StructureFigures::conformity),
                        index("Homogeneity", figures -> figures.statistics().homogeneity())));
        table.setRowFactory(view -> {
            TableRow<Row> line = new TableRow<>();
            line.itemProperty()
                    .addListener((property, before, row) ->
                            line.pseudoClassStateChanged(REFERENCE, row != null && row.reference));
            return line;
        });
        Widgets.follow(
                () -> {
                    table.getItems().setAll(rows());
                    coverage.setVisible(table.getItems().stream()
                            .anyMatch(row -> !coverage(row).isEmpty()));
                },
                viewModel.shown().statistics(),
                viewModel.comparison().changes());
        Label key = Widgets.styled(
                new Label(
                        "Doses are the plan's own, unconverted. Conformity: Paddick's index on 95 % of the prescription, with higher targets as wanted, 1 at best. Homogeneity: (D2 − D98) / D50, 0 at best."),
                "caption",
                "tab-tools");
        getChildren().addAll(table, key);
    }

    private String coverage(Row row) {
        return row.figures != null
                ? OpenCase.coverage(row.figures.coveredShare())
                : row.structure.size() == 0 ? viewModel.openCase().coverage(row.structure) : "no dose";
    }

    private List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        if (!viewModel.shown().statistics().get().isEmpty()) {
            for (Structure structure : viewModel.patientCase().structures()) {
                rows.add(row(structure, viewModel.shown(), false));
                viewModel.comparison().displays().stream()
                        .map(display -> row(structure, display, true))
                        .filter(other -> other.figures != null)
                        .forEach(rows::add);
            }
        }
        return rows;
    }

    private static Row row(Structure structure, Display display, boolean reference) {
        Figures figures = display.figures().get();
        StructureFigures found = display.statistics().get().stream()
                .filter(one -> one.structure().equals(structure))
                .findFirst()
                .orElse(null);
        return new Row(structure, figures == null ? "" : figures.name(), reference, found);
    }

    private static TableColumn<Row, String> dose(String title, ToDoubleFunction<Statistics> gy) {
        return Widgets.numberColumn(
                title,
                78,
                row -> row.figures == null
                        ? "–"
                        : Decimals.fixed(gy.applyAsDouble(row.figures.statistics()), 1) + " Gy");
    }

    private static TableColumn<Row, String> index(String title, ToDoubleFunction<StructureFigures> index) {
        return Widgets.numberColumn(title, 110, row -> {
            double value =
                    row.figures != null && row.figures.isTarget() ? index.applyAsDouble(row.figures) : Double.NaN;
            return Double.isFinite(value) ? Decimals.fixed(value, 2) : "";
        });
    }
}
