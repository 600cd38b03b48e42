package apertura.ui.viewmodel;

import apertura.evaluation.DoseView;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.PlanSet;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.planning.run.Monitor;
import apertura.planning.tradeoff.Navigator;
import apertura.workflow.TradeOffs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/** The trade-off set of the open work, and the blend of it that the sliders stand at. While that is on display, no plan is selected. */
public final class Navigating {
    private final CaseViewModel viewModel;
    private final ObjectProperty<@Nullable PlanSet> stored = new SimpleObjectProperty<>();
    private final ObjectProperty<@Nullable TradeOffs> set = new SimpleObjectProperty<>();
    private final ObjectProperty<double[]> valuesGy = new SimpleObjectProperty<>(new double[0]);
    private final ObjectProperty<@Nullable Outlook> outlook = new SimpleObjectProperty<>();
    private final ObjectProperty<Map<Integer, Double>> locksGy = new SimpleObjectProperty<>(Map.of());
    private final BooleanProperty showing = new SimpleBooleanProperty();
    private final BooleanProperty keeping = new SimpleBooleanProperty();
    private final StringProperty notice = new SimpleStringProperty("");
    private final Latest opening = new Latest("set");
    private final Latest moving = new Latest("blend");
    private final Latest pondering = new Latest("prices");
    private final Latest restoring = new Latest("keep");
    private final PauseTransition rest = new PauseTransition(Duration.millis(250));
    private double[] shares = {1};

    /** Where the hand took hold, so that a slider that goes back brings the same blend back. */
    private double @Nullable [] grabbedAt;

    /** Rises whenever what was started for the sliders has lost its point. */
    private int subject;

    /** What lies around the present blend: a reach and a price for each objective, and a way for each missed goal. */
    public record Outlook(
            List<Navigator.Reach> reaches, List<Navigator.Price> prices, List<Navigator.Concession> concessions) {}

    Navigating(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        viewModel.selected().addListener((property, before, now) -> {
            if (now != null) {
                subject++;
                showing.set(false);
            }
        });
        // A set's doses belong to the case as it was, with its structures.
        viewModel.opened().addListener((property, before, now) -> store(stored.get()));
        rest.setOnFinished(event -> ponder());
    }

    /** What is saved with the work. */
    public ReadOnlyObjectProperty<@Nullable PlanSet> stored() {
        return stored;
    }

    /** The same with its doses; null until they are computed. */
    public ReadOnlyObjectProperty<@Nullable TradeOffs> set() {
        return set;
    }

    public ReadOnlyObjectProperty<double[]> valuesGy() {
        return valuesGy;
    }

    /** It follows once the hand rests. */
    public ReadOnlyObjectProperty<@Nullable Outlook> outlook() {
        return outlook;
    }

    public ReadOnlyObjectProperty<Map<Integer, Double>> locksGy() {
        return locksGy;
    }

    /** Whether the blend is on display, and not being kept already. */
    public BooleanExpression canKeep() {
        return showing.and(keeping.not());
    }

    /** What last happened. */
    public ReadOnlyStringProperty notice() {
        return notice;
    }

    /** Takes this set, or none, in place of the present one, and computes its doses. */
    void store(@Nullable PlanSet other) {
        subject++;
        if (showing.get()) {
            showing.set(false);
            viewModel.shown().clear();
        }
        set.set(null);
        outlook.set(null);
        locksGy.set(Map.of());
        stored.set(other);
        notice.set(other == null ? "" : "Computing the set's doses…");
        if (other != null) {
            Case present = viewModel.patientCase();
            opening.run(() -> TradeOffs.of(other, present, Progress.NONE), opened -> {
                if (other.equals(stored.get()) && present.equals(viewModel.patientCase())) {
                    notice.set("");
                    take(opened);
                }
            });
        }
    }

    /** A new set starts at its balanced plan, and one that has only grown stays where it is. */
    private void take(TradeOffs next) {
        if (set.get() == null) {
            shares = next.surface().only(0);
            valuesGy.set(next.surface().valuesGy(next.surface().dose(shares)));
        }
        stored.set(next.surface().set());
        set.set(next);
        rest.playFromStart();
    }

    /** For the present goals and settings. One core is left for the sliders, which work while the set fills. */
    public void build(Jobs jobs) {
        Case patientCase = viewModel.patientCase();
        GoalSet goals = viewModel.goals();
        Settings settings = viewModel.settings().toBuilder()
                .threads(Math.max(1, Runtime.getRuntime().availableProcessors() - 1))
                .build();
        jobs.start(
                "build the set",
                control -> {
                    List<Note> notes = TradeOffs.warnings(patientCase, goals, settings);
                    return TradeOffs.build(
                            patientCase,
                            goals,
                            settings,
                            TradeOffs.USUAL_PLANS,
                            control.monitor(),
                            soFar -> Platform.runLater(() -> {
                                if (patientCase.equals(viewModel.patientCase())) {
                                    grown(soFar, String.join(" ", Note.warnings(notes)));
                                }
                            }));
                },
                built -> jobs.status()
                        .set("The set holds "
                                + Decimals.count(built.surface().set().members().size(), "plan") + " on "
                                + Formats.size(built.pool().plan())));
    }

    private void grown(TradeOffs soFar, String warnings) {
        if (soFar.surface().set().members().size() == 1) {
            store(null);
            notice.set(warnings);
            take(soFar);
            toBalanced();
        } else if (set.get() != null) {
            take(soFar);
        }
    }

    private Navigator navigator() {
        return new Navigator(Objects.requireNonNull(set.get()).surface(), locksGy.get());
    }

    /** The hand takes hold of a slider, or lets go. */
    public void grab(boolean held) {
        grabbedAt = held ? shares : null;
    }

    public void move(int objective, double toGy) {
        Navigator navigator = navigator();
        double[] from = Objects.requireNonNullElse(grabbedAt, shares);
        goTo(() -> navigator.moved(from, objective, toGy));
    }

    public void toBalanced() {
        locksGy.set(Map.of());
        goTo(() -> new double[] {1});
    }

    /** To the blend that meets a missed goal. */
    public void concede(Navigator.Concession concession) {
        locksGy.set(Map.of());
        goTo(() -> Objects.requireNonNull(concession.shares()));
    }

    /** A locked objective gets no worse than it is now. */
    public void lock(int objective, boolean locked) {
        Map<Integer, Double> changed = new HashMap<>(locksGy.get());
        changed.compute(objective, (key, before) -> locked ? Double.valueOf(valuesGy.get()[objective]) : null);
        locksGy.set(changed);
        rest.playFromStart();
    }

    /** If the blend is on display, it is judged anew. */
    boolean showsAgain() {
        if (showing.get()) {
            double[] now = shares;
            goTo(() -> now);
        }
        return showing.get();
    }

    private void goTo(Supplier<double[]> finding) {
        TradeOffs own = Objects.requireNonNull(set.get());
        GoalSet goals = viewModel.goals();
        DoseView view = viewModel.doseView().get();
        int mine = subject;
        rest.stop();
        moving.run(() -> Blend.of(own, finding.get(), goals, view, false), blend -> {
            if (mine == subject) {
                viewModel.selected().set(null);
                showing.set(true);
                shares = blend.shares();
                viewModel.shown().show(blend);
                valuesGy.set(blend.valuesGy());
                rest.playFromStart();
            }
        });
    }

    private void ponder() {
        TradeOffs own = set.get();
        if (own == null) {
            return;
        }
        Navigator navigator = navigator();
        double[] at = shares;
        Inputs inputs = viewModel.editor().inputs().get();
        DoseView view = viewModel.doseView().get();
        record Found(Blend blend, Outlook outlook) {}
        pondering.run(
                () -> {
                    List<Integer> all = IntStream.range(
                                    0, own.surface().objectives().size())
                            .boxed()
                            .toList();
                    return new Found(
                            Blend.of(own, at, inputs.goals(), view, true),
                            new Outlook(
                                    all.stream().map(navigator::reach).toList(),
                                    all.stream()
                                            .map(o -> navigator.price(at, o))
                                            .toList(),
                                    navigator.concessions(at)));
                },
                found -> {
                    if (own.equals(set.get()) && Arrays.equals(at, shares)) {
                        outlook.set(found.outlook);
                        if (showing.get()
                                && inputs.equals(viewModel.editor().inputs().get())
                                && view.equals(viewModel.doseView().get())) {
                            viewModel.shown().show(found.blend);
                        }
                    }
                });
    }

    /** Adds the blend to the plan list, after restoring any goal of the set that it breaks. */
    public void keep() {
        TradeOffs own = Objects.requireNonNull(set.get());
        double[] at = shares;
        Case present = viewModel.patientCase();
        String name = viewModel.freeName("Navigated", true);
        keeping.set(true);
        notice.set("Keeping the blend…");
        record Result(Runs.Judged judged, String said) {}
        restoring.run(
                () -> {
                    try {
                        TradeOffs.Kept kept = own.keep(at, List.of(), Monitor.NONE);
                        return new Result(
                                Runs.Judged.of(name, kept.plan(), Progress.NONE), name + " is " + kept.describe());
                    } finally {
                        Platform.runLater(() -> {
                            keeping.set(false);
                            notice.set("");
                        });
                    }
                },
                result -> {
                    if (present.equals(viewModel.patientCase())) {
                        viewModel.add(result.judged.entry(), result.judged.plan());
                        notice.set(result.said);
                    }
                });
    }
}
