package apertura.ui.export;

import apertura.delivery.Delivery;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.files.AtomicFile;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseStyle;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.PlanEntry;
import apertura.ui.viewmodel.SetupView;
import apertura.workflow.ExportPlan;
import apertura.workflow.OpenPlan;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import org.kordamp.ikonli.feather.Feather;

/** The Export action, and the selected plan's delivery figures on its own machine or the one last exported for. */
public final class Exports {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Dialogs dialogs;
    private final ObjectProperty<Choices> last = new SimpleObjectProperty<>(Choices.FIRST);

    public Exports(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.dialogs = dialogs;
        // One patient's machine and choices are not another's.
        viewModel.opened().map(OpenCase::source).addListener((property, before, now) -> last.set(Choices.FIRST));
    }

    /** Only a plan of the list can be exported; the ideal fluence is none. */
    public Action action() {
        return new Action(
                        "Export…",
                        Feather.SHARE,
                        "Write the selected plan as DICOM RT, a PDF report or CSV tables",
                        this::export)
                .key("Shortcut+E")
                .when(jobs.busy().not().and(viewModel.hasOwnPlan()));
    }

    public Action structuresAction() {
        return new Action(
                        "Export structures…",
                        Feather.SHARE,
                        "Write the structures as a DICOM RT Structure Set, without a plan",
                        this::exportStructures)
                .when(jobs.busy().not().and(viewModel.opened().isNotNull()));
    }

    private void exportStructures() {
        Case opened = viewModel.patientCase();
        AnatomyChoice anatomy = new AnatomyChoice(opened, last.get(), new SimpleBooleanProperty(true));
        ButtonType confirm = Dialogs.confirming("Export…");
        if (dialogs.create("Export the structures as DICOM", anatomy, confirm, ButtonType.CANCEL)
                .showAndWait()
                .filter(confirm::equals)
                .isPresent()) {
            Case patientCase = anatomy.anonymise() ? opened.anonymised() : anatomy.copy() ? opened.detached() : opened;
            place(Choices.FIRST, "")
                    .ifPresent(export -> jobs.start(
                            "export the structures",
                            progress -> export.writeAnatomy(patientCase, true, progress),
                            files -> report(export, files)));
        }
    }

    private void report(Export export, int files) {
        jobs.status().set("Exported " + Decimals.count(files, "file") + " to " + export.path());
    }

    /** For the status line. It is empty during a run. */
    public Label figures() {
        Label label = new Label();
        label.setId("delivery");
        Tooltip detail = Widgets.tooltip("");
        label.setTooltip(detail);
        Forecast forecast = new Forecast(Exports::brief);
        Widgets.follow(
                () -> {
                    Figures figures = viewModel.shown().figures().get();
                    Plan plan = viewModel.shown().plan().get();
                    if (figures == null || figures.estimated() || plan == null) {
                        forecast.clear();
                    } else {
                        forecast.update(viewModel.patientCase(), plan, machine());
                    }
                },
                viewModel.shown().figures(),
                last);
        Widgets.follow(
                () -> {
                    String machine = machine().name();
                    String refusal = forecast.refusal().get();
                    label.setText(refusal.isEmpty() ? forecast.summary().get() : "Not deliverable on " + machine);
                    detail.setText(
                            refusal.isEmpty()
                                    ? "Monitor units and estimated time for one fraction on the machine " + machine
                                            + "; choose another under Export"
                                    : refusal);
                },
                forecast.summary(),
                forecast.refusal());
        return label;
    }

    private Machine machine() {
        return viewModel
                .selectedOwn()
                .flatMap(own -> own.saved().machine())
                .orElse(last.get().machine());
    }

    private static String brief(Delivery delivery) {
        return Decimals.fixed(delivery.mu(), 0) + (delivery.calibrated() ? " MU · " : " MU (nominal) · ")
                + Decimals.fixed(delivery.seconds() / 60, 1) + " min";
    }

    private void export() {
        Case patientCase = viewModel.patientCase();
        PlanEntry entry = viewModel.selectedPlan();
        String name = entry.name().get();
        // With the present goals, so that the export says what the window shows.
        GoalSet goals = viewModel.goals();
        Supplier<OpenPlan> plan = viewModel.openSelected();
        DoseStyle style = viewModel.looks().style().get();
        SetupView.Asked setup = viewModel.setup().asked().get();
        new ExportDialog(dialogs, patientCase, entry, last.get()).ask().ifPresent(choices -> {
            last.set(choices);
            place(choices, name)
                    .ifPresent(export -> jobs.start(
                            "export " + name,
                            progress -> export.write(
                                    new ExportPlan(
                                                    choices.machine(),
                                                    choices.anonymise(),
                                                    choices.copyAnatomy(),
                                                    choices.format() == Format.PDF ? setup.shiftMm() : 0,
                                                    setup.recompute() && entry.is(Plan::isComputed))
                                            .prepare(plan.get(), name, goals, progress)
                                            .styled(style),
                                    true,
                                    progress),
                            files -> report(export, files)));
        });
    }

    /** Empty unless the place is free or the user has agreed to replace what is there. */
    private Optional<Export> place(Choices choices, String name) {
        Format format = choices.format();
        if (!format.isFolder()) {
            Optional<Path> file = dialogs.saveFile("Export the report", choices.anonymise() ? "report" : name, "pdf");
            file.ifPresent(path ->
                    AtomicFile.checkDistinct(path, viewModel.openCase().source().path()));
            return file.map(path -> new Export(format, path));
        }
        ButtonType replace = Dialogs.confirming("Replace");
        return dialogs.folder("Choose or create the folder to export to")
                .map(folder -> {
                    Export export = new Export(format, folder);
                    export.checkSpares(viewModel.openCase().source()::parts);
                    return export;
                })
                .filter(export -> !export.replaces()
                        || dialogs.ask(
                                        "Replace the earlier export?",
                                        export.path() + " already holds one. Other files there are kept.",
                                        replace,
                                        ButtonType.CANCEL)
                                .equals(replace));
    }
}
