package apertura.ui;

import apertura.evaluation.scenario.SetupErrors;
import apertura.io.csv.ShiftLog;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Plan;
import apertura.model.Vec3;
import apertura.planning.refit.Refit;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.Refits;
import apertura.ui.viewmodel.SetupView;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import javafx.application.Platform;
import javafx.beans.binding.BooleanExpression;
import javafx.scene.control.ButtonType;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The actions on set-up errors, and the questions that they ask. */
final class SetupActions {
    final Action errors;
    final Action adapt;
    private final CaseViewModel viewModel;
    private final Dialogs dialogs;
    private final Refits refits;
    private final BooleanExpression canRefit;

    SetupActions(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.dialogs = dialogs;
        refits = new Refits(viewModel, jobs);
        canRefit = jobs.busy().not().and(viewModel.hasGoals()).and(viewModel.hasOwnPlan());
        errors = new Action(
                        "Set-up errors…",
                        Feather.MOVE,
                        "Judge plans with the patient shifted, or refit the weights for that",
                        this::askErrors)
                .key("Shortcut+U")
                .when(viewModel.opened().isNotNull());
        adapt = new Action(
                        "Adapt…",
                        Feather.CALENDAR,
                        "Give the shifts of the fractions delivered, see the dose so far and refit the rest",
                        this::askShifts)
                .when(canRefit);
    }

    private static TextField field(String id, String name, String help, String text) {
        TextField field = Widgets.described(new TextField(text), name, help);
        field.setId(id);
        field.setPrefColumnCount(7);
        return field;
    }

    private static String text(Vec3 mm) {
        List<String> parts = DoubleStream.of(mm.x(), mm.y(), mm.z())
                .mapToObj(Decimals::plain)
                .toList();
        return Set.copyOf(parts).size() == 1 ? parts.get(0) : String.join(" ", parts);
    }

    private static Vec3 deviations(TextField field) {
        return SetupErrors.deviations(
                field.getText().isBlank()
                        ? List.of(0.0)
                        : Pattern.compile("[,;]? +|;")
                                .splitAsStream(field.getText().strip())
                                .map(Formats::number)
                                .toList());
    }

    private void askErrors() {
        SetupView.Asked before = viewModel.setup().asked().get();
        SetupErrors known = before.errors();
        TextField shift = field(
                "shift",
                "Shift in mm",
                "The length of the 15 scenarios' shifts; empty for none",
                before.shiftMm() > 0 ? Decimals.plain(before.shiftMm()) : "");
        CheckBox recompute = Widgets.described(
                new CheckBox("Recompute each scenario"),
                "Recompute",
                "By the dose engine, for its own plans. Otherwise the dose cloud is static.");
        recompute.setSelected(before.recompute());
        recompute.setDisable(
                !viewModel.hasSelected(entry -> entry.is(Plan::isComputed)).get());
        String help = "A standard deviation, or three for x, y and z; empty for none";
        TextField systematic =
                field("systematic", "Systematic error in mm", help, known == null ? "" : text(known.systematicMm()));
        TextField random = field("random", "Random error in mm", help, known == null ? "" : text(known.randomMm()));
        Supplier<SetupView.Asked> typed = () -> new SetupView.Asked(
                shift.getText().isBlank() ? 0 : Formats.number(shift.getText()),
                recompute.isSelected(),
                (systematic.getText() + random.getText()).isBlank()
                        ? null
                        : new SetupErrors(deviations(systematic), deviations(random)));
        Label problem = Widgets.styled(new Label(), "caption", Styles.DANGER);
        ButtonType show = Dialogs.confirming("Show");
        ButtonType forShift = new ButtonType("Refit for the shift");
        ButtonType forCourses = new ButtonType("Refit for courses");
        Dialog<ButtonType> dialog = dialogs.create(
                "Set-up errors",
                new VBox(
                        10,
                        Widgets.paragraph(
                                "The worst case: each goal under 15 shifts of one length, with bands in the DVH. A goal that ends in “nominal” is left out."),
                        Widgets.row(new Label("Shift"), shift, new Label("mm"), recompute),
                        Widgets.paragraph(
                                "The chance: the share of 1000 random courses in which each goal holds, for these standard deviations."),
                        Widgets.row(
                                new Label("Systematic"),
                                systematic,
                                new Label("mm"),
                                new Label("Random"),
                                random,
                                new Label("mm")),
                        problem),
                forShift,
                forCourses,
                show,
                ButtonType.CANCEL);
        Widgets.follow(
                () -> {
                    SetupView.Asked asked = read(typed, problem).orElse(null);
                    dialog.getDialogPane().lookupButton(show).setDisable(asked == null);
                    dialog.getDialogPane()
                            .lookupButton(forShift)
                            .setDisable(asked == null || asked.shiftMm() == 0 || !canRefit.get());
                    dialog.getDialogPane()
                            .lookupButton(forCourses)
                            .setDisable(asked == null || asked.errors() == null || !canRefit.get());
                },
                shift.textProperty(),
                systematic.textProperty(),
                random.textProperty());
        Platform.runLater(shift::requestFocus);
        dialog.showAndWait().filter(button -> !button.equals(ButtonType.CANCEL)).ifPresent(button -> {
            SetupView.Asked asked = typed.get();
            viewModel.setup().asked().set(asked);
            if (button.equals(forShift)) {
                refits.forShift(asked.shiftMm());
            } else if (button.equals(forCourses)) {
                refits.forCourses(Objects.requireNonNull(asked.errors()));
            }
        });
    }

    /** Empty, with the cause in the label, for what cannot be read. */
    static <T> Optional<T> read(Supplier<T> reading, Label problem) {
        try {
            problem.setText("");
            return Optional.of(reading.get());
        } catch (BadInputException e) {
            problem.setText(Formats.sentence(String.valueOf(e.getMessage())));
            return Optional.empty();
        }
    }

    private void askShifts() {
        Plan plan = viewModel.selectedPlan().plan();
        TextArea log = Widgets.described(new TextArea(), "Shifts", "x, y and z in mm, a line for each fraction");
        log.setId("shifts");
        log.setPrefRowCount(8);
        log.setPrefColumnCount(30);
        log.setPromptText("2.5  -1  0.5");
        TextField most = field(
                "fraction-dose",
                "Greatest dose in a fraction",
                "Empty for 110 % of the greatest that was first planned",
                "");
        most.setPromptText("auto");
        record Typed(List<Vec3> shifts, Refit.Limits limits) {}
        Supplier<Typed> typed = () -> {
            List<Vec3> shifts = ShiftLog.parse(log.getText());
            plan.after(shifts);
            return new Typed(
                    shifts,
                    new Refit.Limits(
                            Double.POSITIVE_INFINITY,
                            most.getText().isBlank() ? null : Formats.number(most.getText())));
        };
        Label problem = Widgets.styled(Widgets.paragraph(""), "caption", Styles.DANGER);
        problem.setMinHeight(32);
        ButtonType refit = Dialogs.confirming("Refit the rest");
        Dialog<ButtonType> dialog = dialogs.create(
                "Adapt " + viewModel.selectedPlan().name().get(),
                new VBox(
                        10,
                        Widgets.paragraph(
                                "For each of its " + plan.fractions()
                                        + " fractions that has been given, type or paste a line: how far the patient lay to the left, the back and the head, in mm."),
                        log,
                        Widgets.row(new Label("No voxel gets more than"), most, new Label("Gy a fraction")),
                        problem),
                refit,
                ButtonType.CANCEL);
        Widgets.follow(
                () -> dialog.getDialogPane()
                        .lookupButton(refit)
                        .setDisable(
                                log.getText().isBlank() || read(typed, problem).isEmpty()),
                log.textProperty(),
                most.textProperty());
        Platform.runLater(log::requestFocus);
        dialog.showAndWait()
                .filter(refit::equals)
                .ifPresent(yes -> refits.adapt(typed.get().shifts, typed.get().limits));
    }
}
