package apertura.ui;

import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.Plan;
import apertura.ui.controls.Action;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Jobs;
import atlantafx.base.controls.Spacer;
import atlantafx.base.theme.Styles;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.binding.StringExpression;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;

/** The foot of the window: the work in hand, the plan on display, and the warning that is always in view. */
final class StatusLine extends HBox {
    static final String RESEARCH_ONLY = "Research use only, not a medical device";

    StatusLine(CaseViewModel viewModel, Jobs jobs, Label delivery) {
        // Only a known fraction gets a bar: an endless animation would take a core from the planner.
        ProgressBar bar = Widgets.styled(new ProgressBar(), Styles.SMALL);
        bar.setAccessibleText("Progress");
        bar.setPrefWidth(140);
        bar.progressProperty().bind(Bindings.max(0, jobs.progress()));
        Widgets.shownWhen(bar, jobs.busy().and(jobs.progress().greaterThanOrEqualTo(0)));
        StringExpression background = Bindings.createStringBinding(
                viewModel::background,
                viewModel.shown().pending(),
                viewModel.setup().pending(),
                viewModel.comparison().changes());
        BooleanExpression live = Bindings.createBooleanBinding(
                () -> isLive(viewModel), viewModel.shown().figures());
        Button cancel = new Action("Cancel", Feather.X, "Cancel the work in hand", () -> {
                    if (jobs.busy().get()) {
                        jobs.stop();
                    } else {
                        viewModel.cancelBackground();
                    }
                })
                .button();
        Button abandon = PlanActions.abandon(jobs).button();
        Widgets.shownWhen(abandon, jobs.busy().and(live.or(jobs.finishing())));
        Widgets.shownWhen(
                cancel,
                jobs.busy()
                        .or(background.isNotEmpty())
                        .and(abandon.visibleProperty().not()));
        Label clock = Widgets.shownWhen(
                Widgets.rigid(Widgets.muted("")), jobs.busy().and(jobs.seconds().greaterThan(0)));
        clock.textProperty().bind(jobs.seconds().map(seconds -> seconds + " s"));
        Label status = new Label();
        status.setId("status");
        status.textProperty()
                .bind(Bindings.when(jobs.busy().or(background.isEmpty()))
                        .then(jobs.status())
                        .otherwise(background));
        status.setTooltip(Widgets.tooltip(""));
        status.getTooltip().textProperty().bind(status.textProperty());
        Label plan = Widgets.rigid(new Label());
        Widgets.follow(() -> plan.setText(summary(viewModel)), viewModel.shown().figures());
        getStyleClass().addAll("status-line", "row");
        getChildren()
                .addAll(
                        Widgets.rigid(bar),
                        Widgets.rigid(cancel),
                        Widgets.rigid(abandon),
                        status,
                        clock,
                        new Spacer(),
                        plan,
                        Widgets.rigid(delivery),
                        Widgets.rigid(Widgets.muted(RESEARCH_ONLY)));
    }

    private static boolean isLive(CaseViewModel viewModel) {
        Figures figures = viewModel.shown().figures().get();
        return figures != null && figures.estimated();
    }

    private static String summary(CaseViewModel viewModel) {
        Figures figures = viewModel.shown().figures().get();
        Plan plan = viewModel.shown().plan().get();
        ClinicPlan clinic = viewModel.shown().clinic().get();
        if (figures == null || figures.estimated()) {
            return "";
        }
        String met = figures.metCount() + "/" + figures.results().size() + " goals met";
        if (clinic != null) {
            return Stream.of(
                            figures.results().isEmpty() ? "" : met,
                            clinic.mu() > 0 ? Decimals.fixed(clinic.mu(), 0) + " MU" : "",
                            clinic.fractions() > 0 ? Decimals.count(clinic.fractions(), "fraction") : "")
                    .filter(part -> !part.isEmpty())
                    .collect(Collectors.joining(" · "));
        }
        return plan == null ? "" : Formats.size(plan) + " · " + met;
    }
}
