package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.evaluation.scenario.Chances;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.DvhBand;
import apertura.evaluation.scenario.Scenarios;
import apertura.evaluation.scenario.SetupErrors;
import apertura.evaluation.scenario.Shift;
import apertura.evaluation.scenario.WorstCase;
import apertura.model.BadInputException;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.workflow.NamedDose;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;

/** The shown plan under set-up errors: what is asked, and the figures, which follow in the background. */
public final class SetupView {
    private final CaseViewModel viewModel;
    private final ObjectProperty<Asked> asked = new SimpleObjectProperty<>(Asked.NOTHING);
    private final ObjectProperty<Picture> picture = new SimpleObjectProperty<>(Picture.PLANNED);
    private final ObjectProperty<@Nullable Shifted> shifted = new SimpleObjectProperty<>();
    private final ObjectProperty<@Nullable Map<Goal, Chances.Chance>> chances = new SimpleObjectProperty<>();
    private final ObjectProperty<@Nullable Pictured> pictured = new SimpleObjectProperty<>();
    private final StringProperty notice = new SimpleStringProperty("");
    private final StringProperty pending = new SimpleStringProperty("");
    private final Latest judging = new Latest("set-up errors");
    private final Latest picturing = new Latest("voxel-wise dose");
    /** Rises with each change of subject; results that were started for an earlier one are dropped. */
    private final AtomicInteger subject = new AtomicInteger();

    /**
     * What to judge by.
     *
     * @param shiftMm 0 for no scenarios
     * @param recompute by the dose engine, for the plans that are its own
     * @param errors null for no courses
     */
    public record Asked(
            double shiftMm, boolean recompute, @Nullable SetupErrors errors) {
        public static final Asked NOTHING = new Asked(0, false, null);

        public Asked {
            Shift.scenarios(shiftMm);
        }
    }

    /** The goals' worst cases and the structures' bands. */
    public record Shifted(Scenarios scenarios, Map<Goal, WorstCase> goals, List<DvhBand> bands) {}

    /** Which dose the slices show. */
    public enum Picture {
        PLANNED("Planned dose"),
        LEAST("Least dose in any scenario"),
        GREATEST("Greatest dose in any scenario"),
        GIVEN("Dose so far");

        private final String title;

        Picture(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }
    }

    /** A dose that the slices show in place of the planned one. */
    public record Pictured(Picture kind, DoseMap dose) {}

    SetupView(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        asked.addListener((property, before, now) -> judge());
        // The figures change with the plan, its name and the goals.
        viewModel.shown().figures().addListener((property, before, now) -> judge());
        picture.addListener((property, before, now) -> draw());
    }

    public ObjectProperty<Asked> asked() {
        return asked;
    }

    public ObjectProperty<Picture> picture() {
        return picture;
    }

    /** Null while they are off or not yet known. */
    public ReadOnlyObjectProperty<@Nullable Shifted> shifted() {
        return shifted;
    }

    public ReadOnlyObjectProperty<@Nullable Map<Goal, Chances.Chance>> chances() {
        return chances;
    }

    /** Null where the slices show the planned dose. */
    public ReadOnlyObjectProperty<@Nullable Pictured> pictured() {
        return pictured;
    }

    /** Warnings, a line each, or why there are no figures. */
    public ReadOnlyStringProperty notice() {
        return notice;
    }

    /** The work in hand; empty for none. */
    public ReadOnlyStringProperty pending() {
        return pending;
    }

    void reset() {
        asked.set(Asked.NOTHING);
        picture.set(Picture.PLANNED);
    }

    private @Nullable Course course() {
        NamedDose judged = viewModel.shown().judged();
        return judged == null ? null : judged.course(Progress.NONE);
    }

    public boolean offers(Picture kind) {
        Course course = course();
        return kind == Picture.PLANNED
                || (kind == Picture.GIVEN ? course != null && course.given() != null : shifted.get() != null);
    }

    private void judge() {
        int mine = subject.incrementAndGet();
        shifted.set(null);
        chances.set(null);
        pending.set("");
        notice.set("");
        draw();
        NamedDose named = viewModel.shown().judged();
        Figures figures = viewModel.shown().figures().get();
        Asked now = asked.get();
        if (named == null || figures == null || figures.estimated()) {
            return;
        }
        List<Goal> goals =
                figures.results().stream().map(GoalResult::goal).distinct().toList();
        Plan plan = viewModel.shown().plan().get();

        Progress whileWanted = new Pending(mine, subject, "", pending);
        if (now.shiftMm() > 0 || now.errors() != null) {
            pending.set("Judging the set-up errors…");
            judging.run(() -> {
                try {
                    if (now.shiftMm() > 0) {
                        shift(
                                mine,
                                named.scenarios(
                                        now.shiftMm(),
                                        now.recompute() && plan != null && plan.isComputed(),
                                        whileWanted),
                                goals,
                                whileWanted);
                    }
                    SetupErrors errors = now.errors();
                    if (errors != null) {
                        Map<Goal, Chances.Chance> found = new Chances(
                                        named.course(whileWanted),
                                        errors,
                                        named.fractions(),
                                        Chances.COURSES,
                                        Chances.REPORT_SEED)
                                .judge(goals, whileWanted).stream()
                                        .collect(Collectors.toMap(Chances.Chance::goal, chance -> chance));
                        publish(mine, () -> chances.set(found));
                    }
                } catch (BadInputException | CancellationException e) {
                    publish(mine, () -> notice.set(Formats.sentence(String.valueOf(e.getMessage())) + "."));
                } finally {
                    publish(mine, () -> pending.set(""));
                }
            });
        }
    }

    /** The goals' worst cases are shown as soon as they are known, and the bands later. */
    private void shift(int mine, Scenarios scenarios, List<Goal> goals, Progress progress) {
        Map<Goal, WorstCase> worst = scenarios.judge(goals, progress).stream()
                .collect(Collectors.toMap(found -> found.nominal().goal(), found -> found));
        String warnings = String.join("\n", scenarios.warnings(goals));
        publish(mine, () -> {
            shifted.set(new Shifted(scenarios, worst, List.of()));
            notice.set(warnings);
            draw();
        });
        List<DvhBand> bands = scenarios.bands(progress);
        publish(mine, () -> shifted.set(new Shifted(scenarios, worst, bands)));
    }

    private void draw() {
        Picture kind = picture.get();
        Course course = course();
        DoseMap planned = viewModel.shown().dose().get();
        Shifted now = shifted.get();
        pictured.set(null);
        if (kind == Picture.PLANNED || !offers(kind) || course == null || planned == null) {
            return;
        }
        int mine = subject.get();
        picturing.run(() -> {
            Dose dose = kind == Picture.GIVEN || now == null
                    ? Objects.requireNonNull(course.given())
                    : kind == Picture.LEAST
                            ? now.scenarios().least()
                            : now.scenarios().greatest();
            Pictured drawn = new Pictured(kind, planned.with(dose));
            publish(mine, () -> pictured.set(picture.get() == kind ? drawn : pictured.get()));
        });
    }

    private void publish(int mine, Runnable change) {
        Platform.runLater(() -> {
            if (mine == subject.get()) {
                change.run();
            }
        });
    }
}
