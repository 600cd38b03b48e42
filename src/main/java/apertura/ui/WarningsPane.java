package apertura.ui;

import apertura.model.Vec3;
import apertura.ui.controls.Widgets;
import apertura.ui.slice.SlicePane;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Finding;
import atlantafx.base.controls.Spacer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** All that bears on the case and the shown plan, the gravest first, each with a way to its place. */
final class WarningsPane extends ScrollPane {
    final ObjectProperty<List<Finding>> findings = new SimpleObjectProperty<>(List.of());

    private final SlicePane slices;
    private final Consumer<String> showTab;
    private final VBox rows = Widgets.styled(new VBox(), "warnings");

    WarningsPane(CaseViewModel viewModel, SlicePane slices, Consumer<String> showTab) {
        this.slices = slices;
        this.showTab = showTab;
        rows.setId("warnings");
        setContent(rows);
        setFitToWidth(true);
        setAccessibleText("Warnings");
        // Only the first of a run's estimates changes the list.
        Widgets.follow(
                () -> findings.set(Finding.of(viewModel)),
                viewModel.shown().figures().map(figures -> figures.estimated() ? figures.name() : figures),
                viewModel.setup().notice(),
                viewModel.priorNotices(),
                viewModel.selected(),
                viewModel.opened(),
                viewModel.editor().inputs());
        Widgets.follow(
                () -> rows.getChildren()
                        .setAll(
                                findings.get().isEmpty()
                                        ? List.of(Widgets.muted("Nothing to report on this case and plan."))
                                        : findings.get().stream().map(this::row).toList()),
                findings);
    }

    /** Without the notes. */
    static long count(List<Finding> findings) {
        return findings.stream()
                .filter(finding -> finding.kind() != Finding.Kind.NOTE)
                .count();
    }

    private Node row(Finding finding) {
        FontIcon icon = new FontIcon(
                switch (finding.kind()) {
                    case CHANGED -> Feather.REFRESH_CW;
                    case MISSED -> Feather.X_CIRCLE;
                    case WARNING -> Feather.ALERT_TRIANGLE;
                    case NOTE -> Feather.INFO;
                });
        Label text = Widgets.paragraph(finding.text());
        text.setGraphic(icon);
        HBox row = Widgets.styled(Widgets.row(text), finding.kind().name().toLowerCase(Locale.ROOT));
        if (finding.kind() != Finding.Kind.NOTE) {
            row.getChildren().add(link(finding));
        }
        return row;
    }

    Hyperlink link(Finding finding) {
        Supplier<Optional<Vec3>> place = finding.place();
        String tab = finding.kind() == Finding.Kind.CHANGED ? "Goals" : finding.isAboutBeams() ? "Beams" : "Case";
        Hyperlink link = Widgets.rigid(new Hyperlink(place != null ? "Go there" : "See " + tab));
        link.setOnAction(place != null ? event -> slices.goTo(place) : event -> showTab.accept(tab));
        return link;
    }

    /** One line for the Goals tab, whose table shows the missed goals itself: the gravest of the rest, and how many follow. */
    Node banner(Node remedies) {
        HBox banner = Widgets.styled(Widgets.row(), "notice");
        Widgets.follow(
                () -> {
                    List<Finding> grave = findings.get().stream()
                            .filter(finding ->
                                    finding.kind() == Finding.Kind.CHANGED || finding.kind() == Finding.Kind.WARNING)
                            .toList();
                    banner.getChildren().clear();
                    if (!grave.isEmpty()) {
                        Label text = Widgets.described(
                                new Label(grave.get(0).text(), new FontIcon(Feather.ALERT_TRIANGLE)),
                                "Warning",
                                grave.get(0).text());
                        text.setId("notice");
                        banner.getChildren()
                                .addAll(
                                        text,
                                        new Spacer(),
                                        grave.get(0).kind() == Finding.Kind.CHANGED ? remedies : link(grave.get(0)));
                    }
                    if (grave.size() > 1) {
                        Hyperlink more = Widgets.rigid(new Hyperlink(grave.size() - 1 + " more"));
                        more.setOnAction(event -> showTab.accept("Warnings"));
                        banner.getChildren().add(more);
                    }
                },
                findings);
        banner.setMinHeight(USE_PREF_SIZE);
        return Widgets.shownWhen(banner, Bindings.isNotEmpty(banner.getChildren()));
    }
}
