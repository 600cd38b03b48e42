package apertura.ui.tradeoff;

import apertura.model.Decimals;
import apertura.planning.tradeoff.Navigator;
import apertura.planning.tradeoff.Objective;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Navigating;
import apertura.workflow.TradeOffs;
import atlantafx.base.theme.Styles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;

/** A slider for each objective, beside the goals that the blend misses and the price of the slider in hand. */
final class SlidersPane extends GridPane {
    private final CaseViewModel viewModel;
    private final Navigating navigating;
    private final VBox rows = Widgets.styled(new VBox(), "tab-tools");
    private final VBox side = Widgets.styled(new VBox(4), "tab-tools");
    private final List<ObjectiveSlider> sliders = new ArrayList<>();
    private final IntegerProperty inHand = new SimpleIntegerProperty();
    private List<Objective> objectives = List.of();

    SlidersPane(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        navigating = viewModel.navigating();
        side.setId("blend-notes");
        Widgets.divide(this, 58, 42);
        addRow(0, scrolling(rows), scrolling(side));
        Widgets.follow(
                this::follow, navigating.set(), navigating.valuesGy(), navigating.outlook(), navigating.locksGy());
        Widgets.follow(
                this::describe,
                navigating.set(),
                navigating.outlook(),
                navigating.notice(),
                navigating.canKeep(),
                inHand,
                viewModel.shown().figures(),
                viewModel.editor().goals());
    }

    private static ScrollPane scrolling(Node content) {
        ScrollPane scroll = new ScrollPane(content);
        scroll.setFitToWidth(true);
        return scroll;
    }

    private void follow() {
        TradeOffs set = navigating.set().get();
        List<Objective> now = set == null ? List.of() : set.surface().objectives();
        if (!now.equals(objectives) || rows.getChildren().isEmpty()) {
            objectives = now;
            sliders.clear();
            inHand.set(0);
            for (Objective objective : now) {
                int index = sliders.size();
                sliders.add(new ObjectiveSlider(viewModel, index, objective, () -> inHand.set(index)));
            }
            rows.getChildren()
                    .setAll(
                            now.isEmpty()
                                    ? List.of(Widgets.muted("Build a set, and each organ and target gets a slider."))
                                    : sliders);
        }
        sliders.forEach(ObjectiveSlider::follow);
    }

    private void describe() {
        List<Node> lines = new ArrayList<>();
        TradeOffs set = navigating.set().get();
        Figures figures = viewModel.shown().figures().get();
        Navigating.Outlook outlook = navigating.outlook().get();
        if (set != null && figures != null && viewModel.selected().get() == null) {
            lines.add(Widgets.styled(
                    new Label(figures.metCount() + "/" + figures.results().size() + " goals met"), "strong"));
            Stream.concat(figures.results().stream(), figures.implied().stream())
                    .filter(result -> !result.met())
                    .forEach(result -> lines.add(Widgets.styled(
                            Widgets.paragraph("✗ " + result.goal().structure() + " " + Formats.condition(result.goal())
                                    + ": " + Formats.value(result)),
                            Styles.DANGER)));
        }
        if (!navigating.notice().get().isEmpty()) {
            lines.add(Widgets.paragraph(navigating.notice().get()));
        }
        if (set != null && !set.pool().saved().goals().asksTheSameAs(viewModel.goals())) {
            lines.add(Widgets.styled(
                    Widgets.paragraph("The goals have changed since the set was built. Keep restores the set's own."),
                    Styles.WARNING));
        }
        if (set != null && outlook != null && inHand.get() < outlook.prices().size()) {
            List<Objective> all = set.surface().objectives();
            Navigator.Reach reach = outlook.reaches().get(inHand.get());
            lines.add(Widgets.paragraph(all.get(inHand.get()).name() + " reaches from "
                    + Decimals.fixed(reach.bestGy(), 1) + " to " + Decimals.fixed(reach.worstGy(), 1) + " Gy. "
                    + Formats.sentence(outlook.prices().get(inHand.get()).describe(all)) + "."));
            outlook.concessions().forEach(concession -> lines.add(line(concession)));
        }
        side.getChildren().setAll(lines);
    }

    private Node line(Navigator.Concession concession) {
        Label text = Widgets.paragraph(concession.toString());
        if (concession.shares() == null) {
            return text;
        }
        Hyperlink go = new Hyperlink("Go there");
        go.setOnAction(event -> navigating.concede(concession));
        return Widgets.row(text, Widgets.rigid(go));
    }
}
