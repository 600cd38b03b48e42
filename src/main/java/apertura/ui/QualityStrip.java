package apertura.ui;

import apertura.evaluation.quality.Quality;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.Vec3;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import atlantafx.base.theme.Styles;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.FlowPane;

/** The selected plan's quality and implied goals, in a line or two under the goal table. */
final class QualityStrip extends FlowPane {
    private final CaseViewModel viewModel;
    private final Consumer<Vec3> goTo;

    QualityStrip(CaseViewModel viewModel, Consumer<Vec3> goTo) {
        super(14, 0);
        this.viewModel = viewModel;
        this.goTo = goTo;
        setId("quality");
        getStyleClass().add("quality");
        setMinHeight(USE_PREF_SIZE);
        Widgets.follow(
                this::fill, viewModel.shown().figures(), viewModel.comparison().changes());
        Widgets.shownWhen(this, Bindings.isNotEmpty(getChildren()));
    }

    private void fill() {
        getChildren().clear();
        Figures figures = viewModel.shown().figures().get();
        Quality quality = figures == null ? null : figures.quality();
        if (figures == null || quality == null) {
            return;
        }
        String levels = quality.levels().stream()
                .map(level -> Decimals.fixed(level.conformity(), 2)
                        + (quality.levels().size() > 1 ? " at " + Decimals.plain(level.prescriptionGy()) + " Gy" : ""))
                .collect(Collectors.joining(", "));
        add(
                "Conformity " + levels,
                "Paddick's index of the 95 % isodose, 1 at best. Targets with a higher prescription count as wanted.");
        add(
                "Gradient " + quality.figures().get("Gradient index"),
                "The volume at half the lowest prescription over that at the whole of it. Lower is steeper.");
        add("Homogeneity " + quality.figures().get("Homogeneity"), "(D2 − D98) / D50 of the highest target, 0 at best");
        Quality.FarSpot far = quality.far();
        if (far != null) {
            Hyperlink link = new Hyperlink("Hottest away from targets " + Decimals.fixed(far.doseGy(), 1) + " Gy ("
                    + Decimals.fixed(100 * far.share(), 0) + " %)");
            link.setId("far-spot");
            link.setOnAction(event -> goTo.accept(far.atMm()));
            getChildren()
                    .add(Widgets.described(
                            link,
                            link.getText(),
                            "The hottest 1 cc more than " + Decimals.plain(Quality.FAR_MM)
                                    + " mm from every target. Click to see it."));
        }
        for (GoalResult result : figures.implied()) {
            Label label = add(
                    (result.met() ? "✓" : "✗") + " Implied: " + result.goal().structure() + " "
                            + Formats.condition(result.goal()) + " (" + Decimals.fixed(result.value(), 1) + " Gy)",
                    "The planner adds this goal where you state none of its kind");
            label.getStyleClass().add(result.met() ? Styles.SUCCESS : Styles.DANGER);
        }
        viewModel.comparison().displays().stream()
                .flatMap(display -> Stream.ofNullable(display.figures().get()))
                .filter(other -> other.quality() != null)
                .forEach(other -> add(
                                Formats.atMost(24, other.name()) + ": " + Formats.quality(other),
                                "A compared plan's goals met, and its conformity, gradient and homogeneity indices")
                        .getStyleClass()
                        .add(Styles.TEXT_MUTED));
    }

    private Label add(String text, String help) {
        Label label = Widgets.described(new Label(text), text, help);
        getChildren().add(label);
        return label;
    }
}
