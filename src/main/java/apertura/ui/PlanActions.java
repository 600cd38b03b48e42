package apertura.ui;

import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.tradeoff.TradeOffPane;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.PlanEntry;
import apertura.ui.viewmodel.Runs;
import java.util.List;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanExpression;
import org.kordamp.ikonli.feather.Feather;

/** The actions that make and manage plans. */
final class PlanActions {
    final Action optimise;
    final Action stop;
    final Action abandon;
    final Action continuePlan;
    final Action reweight;
    final Action normalise;
    final Action recompute;
    final Action spare;
    final Action sweep;
    final Action ideal;
    final Action compare;
    final Action changes;
    final Action rename;
    final Action restore;
    final Action delete;
    final SetupActions setup;
    final ReviewActions review;

    PlanActions(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs, Consumer<Consumer<TradeOffPane>> inTradeOff) {
        Runs runs = new Runs(viewModel, jobs);
        setup = new SetupActions(viewModel, jobs, dialogs);
        review = new ReviewActions(viewModel, jobs, dialogs, runs);

        PlanDialogs ask = new PlanDialogs(viewModel, dialogs);
        BooleanExpression ready = jobs.busy().not().and(viewModel.hasGoals());
        // On a case without beams or a CT it can be pressed, to be told why it cannot be done.
        BooleanExpression unplannable = jobs.busy()
                .not()
                .and(viewModel.has(opened -> !opened.patientCase().isPlannable()));
        BooleanExpression hasPlan = jobs.busy()
                .not()
                .and(viewModel.hasSelected(
                        entry -> entry.is(plan -> plan.delivered().isEmpty())));
        optimise = new Action("Optimise", Feather.PLAY, "Make a new plan for the goals and settings", runs::optimise)
                .key("F5")
                .when(ready.or(unplannable));
        stop = new Action("Stop", Feather.SQUARE, "Stop the work in hand; a run keeps its best plan", jobs::stop)
                .key("Shift+F5")
                .when(jobs.busy());
        abandon = abandon(jobs);
        continuePlan = new Action(
                        "Continue",
                        Feather.FAST_FORWARD,
                        "Go on from the selected plan, with the present goals and settings",
                        runs::continueSelected)
                .key("F6")
                .when(ready.and(hasPlan));
        reweight = new Action(
                        "Reweight",
                        Feather.SLIDERS,
                        "Keep the selected plan's shapes and fit only its weights to the present goals",
                        runs::reweightSelected)
                .key("F7")
                .when(ready.and(viewModel.hasOwnPlan()));
        normalise = new Action(
                        "Normalise…",
                        Feather.MAXIMIZE_2,
                        "Scale the selected plan, for example to a target's D95",
                        () -> ask.normalise(runs))
                .key("F8")
                .when(hasPlan);
        recompute = new Action(
                        "Recompute",
                        Feather.REFRESH_CW,
                        "Give the selected plan the case's present densities",
                        runs::recomputeSelected)
                .when(jobs.busy().not().and(viewModel.isOutdated()));
        spare = new Action(
                        "Spare an organ…",
                        Feather.SHIELD,
                        "Plan again from the selected plan with an organ spared more or less",
                        () -> ask.spare(runs))
                .key("F4")
                .when(ready.and(hasPlan));
        sweep = new Action("Run Φ sweep", Feather.TRENDING_DOWN, "Plan once for each of several angle budgets", () -> {
                    inTradeOff.accept(TradeOffPane::showAngles);
                    runs.sweep();
                })
                .key("F9")
                .when(ready.and(unplannable.not()));
        ideal = ideal(viewModel, runs).when(ready.and(hasPlan));
        compare = compare(viewModel);
        rename = rename(viewModel, ask);
        changes = changes(viewModel, inTradeOff);
        restore = new Action(
                        "Restore its goals and settings",
                        Feather.ROTATE_CCW,
                        "Go back to the goals and settings that the selected plan was made with",
                        () -> viewModel.restoreInputs(viewModel.selectedPlan()))
                .when(viewModel.hasOwnPlan());
        delete = new Action("Delete…", Feather.TRASH_2, "Delete the selected plan", ask::delete)
                .when(jobs.busy().not().and(viewModel.hasSelected(PlanEntry::isRemovable)));
    }

    static Action abandon(Jobs jobs) {
        return new Action(
                        "Abandon",
                        Feather.X,
                        "End the work in hand now, and keep nothing. Stop keeps a run's best plan, and waits for its dose",
                        jobs::abandon)
                .key("Shortcut+Shift+F5")
                .when(jobs.busy());
    }

    private static Action changes(CaseViewModel viewModel, Consumer<Consumer<TradeOffPane>> inTradeOff) {
        return new Action(
                        "Show what changed",
                        Feather.LIST,
                        "List what got better and worse from the compared plan to the selected one",
                        () -> inTradeOff.accept(TradeOffPane::showChanges))
                .when(viewModel.compared().isNotNull());
    }

    private static Action rename(CaseViewModel viewModel, PlanDialogs ask) {
        return new Action("Rename…", Feather.EDIT_2, "Rename the selected plan", ask::rename)
                .key("Shortcut+R")
                .when(viewModel.hasOwnPlan());
    }

    private static Action compare(CaseViewModel viewModel) {
        return new Action(
                        "Compare with previous",
                        Feather.COLUMNS,
                        "Show the plan before the selected one dashed",
                        viewModel::toggleComparison)
                .key("Shortcut+K")
                .ticked(viewModel.compared().isNotNull())
                .when(Bindings.size(viewModel.plans()).greaterThan(1));
    }

    private static Action ideal(CaseViewModel viewModel, Runs runs) {
        return new Action(
                        "Ideal fluence",
                        Feather.STAR,
                        "Show, dashed, what free beamlet weights reach on the selected plan's angles",
                        () -> toggleIdeal(viewModel, runs))
                .key("Shortcut+I")
                .ticked(viewModel.idealShown());
    }

    private static void toggleIdeal(CaseViewModel viewModel, Runs runs) {
        if (viewModel.idealShown().get()) {
            viewModel.compare(null);
        } else {
            runs.showIdeal();
        }
    }

    /** What can be done with the selected plan. */
    List<Action> onSelected() {
        return List.of(
                continuePlan,
                spare,
                reweight,
                setup.errors,
                setup.adapt,
                normalise,
                recompute,
                ideal,
                compare,
                changes,
                rename,
                restore,
                delete);
    }
}
