package apertura.ui;

import apertura.cohort.Allowance;
import apertura.cohort.Cohort;
import apertura.cohort.Runner;
import apertura.cohort.Study;
import apertura.io.cases.ImportOptions;
import apertura.io.goals.GoalFile;
import apertura.model.Settings;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Jobs;
import java.util.List;
import java.util.function.Supplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.ButtonType;
import javafx.scene.layout.VBox;
import javafx.stage.FileChooser;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** Plans a folder of cases with the window's settings. */
final class CohortAction {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Dialogs dialogs;

    private enum Goals {
        PRESENT("The present goals"),
        FILE("A protocol file"),
        OWN("Only each case's own");

        private final String title;

        Goals(String title) {
            this.title = title;
        }
    }

    private CohortAction(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.dialogs = dialogs;
    }

    static Action of(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs) {
        return new Action(
                        "Plan a cohort…",
                        Feather.USERS,
                        "Plan every case in a folder with the present settings",
                        new CohortAction(viewModel, jobs, dialogs)::ask)
                .when(jobs.busy().not());
    }

    private void ask() {
        List<Goals> offered = viewModel.goals().isEmpty() ? List.of(Goals.FILE, Goals.OWN) : List.of(Goals.values());
        ObjectProperty<Goals> goals = new SimpleObjectProperty<>(offered.get(0));
        ButtonType go = Dialogs.confirming("Choose the folders…");
        VBox form = new VBox(
                10,
                Widgets.paragraph(
                        "Every case in a folder is planned with the present settings. A case with NAME-goals.txt beside it"
                                + " takes those goals, and the others take:"),
                Widgets.segments(goals, offered, choice -> choice.title, "The goals"),
                Widgets.styled(
                        Widgets.paragraph("You can stop at any time, and go on later with the same folders."),
                        "caption"));
        if (dialogs.create("Plan a cohort", form, go, ButtonType.CANCEL)
                .showAndWait()
                .filter(go::equals)
                .isEmpty()) {
            return;
        }
        switch (goals.get()) {
            case PRESENT ->
                start(() -> new GoalFile(viewModel.patientCase().definitions(), viewModel.goals()).toBytes());
            case FILE ->
                dialogs.openFile(
                                "Choose the protocol",
                                new FileChooser.ExtensionFilter("Goal files", "*.txt", "*.csv", "*.xlsx", "*.json"))
                        .ifPresent(file -> start(() -> GoalFile.checkedBytes(file)));
            case OWN -> start(() -> null);
        }
    }

    private void start(Supplier<byte @Nullable []> goals) {
        byte[] protocol = goals.get();
        Settings settings = viewModel.settings();
        dialogs.folder("Choose the folder of cases")
                .ifPresent(folder -> dialogs.folder("Choose or create the folder for the results")
                        .ifPresent(output -> jobs.start(
                                "plan the cohort",
                                progress -> Cohort.run(
                                        new Study(
                                                folder, output, protocol, settings, ImportOptions.DEFAULT, null, false),
                                        Runner.local(Allowance.USUAL, null),
                                        progress::report),
                                summary -> dialogs.ask(
                                        "The cohort is planned",
                                        Formats.atMost(1500, summary + "\n\n" + String.join("\n", summary.failures()))
                                                .strip(),
                                        ButtonType.OK))));
    }
}
