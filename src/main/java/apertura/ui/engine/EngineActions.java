package apertura.ui.engine;

import apertura.dose.Aiming;
import apertura.dose.BeamSet;
import apertura.evaluation.check.CheckResult;
import apertura.evaluation.check.Gamma;
import apertura.evaluation.check.PointCheck;
import apertura.evaluation.check.SecondCheck;
import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.hdf5.BeamSetFile;
import apertura.io.machine.Preset;
import apertura.io.pdf.CommissionReport;
import apertura.io.workspace.CaseSource;
import apertura.model.BadInputException;
import apertura.model.BeamQuality;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.export.MachinePicker;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.PlanEntry;
import apertura.workflow.Commission;
import apertura.workflow.ComputeBeams;
import apertura.workflow.OpenPlan;
import apertura.workflow.Recalculate;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The actions of the Dose menu. */
public final class EngineActions {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Dialogs dialogs;

    /** That of the last check. */
    private double tolerancePercent = PointCheck.USUAL_TOLERANCE_PERCENT;

    public EngineActions(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.dialogs = dialogs;
    }

    public List<Action> all() {
        BooleanExpression idle = jobs.busy().not();
        return List.of(
                new Action(
                                "Second check…",
                                Feather.CHECK_SQUARE,
                                "Recompute the selected plan's dose from the CT, and compare it with the plan's own",
                                this::check)
                        .when(idle.and(viewModel.hasSelected(entry -> entry.clinic()
                                .map(plan -> !plan.beams().isEmpty())
                                .orElse(entry.own().isPresent())))),
                new Action(
                                "Show the check",
                                Feather.LIST,
                                "Show what the second check found whose dose is selected",
                                () -> new CheckDialog(
                                                dialogs,
                                                viewModel.selectedPlan().check().orElseThrow())
                                        .show())
                        .when(viewModel.hasSelected(entry -> entry.check().isPresent())),
                new Action(
                                "Commission a beam…",
                                Feather.DROPLET,
                                "Fit a beam model to a folder of water-tank measurements",
                                this::commission)
                        .when(idle),
                new Action(
                                "Save case with beamlets…",
                                Feather.GRID,
                                "Compute beamlet matrices for the targets, for an optimiser of your own",
                                this::beamlets)
                        .when(idle.and(viewModel.hasGoals())));
    }

    private MachinePicker picker(Machine first) {
        MachinePicker picker = new MachinePicker(dialogs, "engine-machine", "The machine's leaves and beam");
        picker.choose(first);
        return picker;
    }

    /** Fields with their labels, under an explanation. */
    private boolean confirmed(String headline, String explanation, String verb, Map<String, Node> fields) {
        GridPane grid = new GridPane(12, 8);
        new TreeMap<>(fields).forEach((label, field) -> {
            grid.addRow(grid.getRowCount(), Widgets.rigid(new Label(label)), field);
            GridPane.setHgrow(field, Priority.ALWAYS);
        });
        ButtonType confirm = Dialogs.confirming(verb);
        return dialogs.create(headline, new VBox(10, Widgets.paragraph(explanation), grid), confirm, ButtonType.CANCEL)
                .showAndWait()
                .filter(confirm::equals)
                .isPresent();
    }

    /** Empty if the user cancels, or has typed what cannot be used. */
    private Optional<Recalculate> askHowToCheck(PlanEntry entry) {
        String name = entry.name().get();
        ClinicPlan theirs = entry.clinic().orElse(null);
        MachinePicker picker = picker(
                theirs != null
                        ? Preset.withLeavesOf(theirs).machine()
                        : entry.saved().machine().orElse(Machine.GENERIC));
        ObjectProperty<Gamma.Criteria> criteria = new SimpleObjectProperty<>(Gamma.Criteria.USUAL);
        Node choice = Widgets.segments(
                criteria,
                List.of(
                        new Gamma.Criteria(3, 3),
                        Gamma.Criteria.USUAL,
                        new Gamma.Criteria(2, 2),
                        new Gamma.Criteria(1, 1)),
                Gamma.Criteria::toString,
                "Gamma's criteria");
        Calculation own = entry.own().map(plan -> plan.saved().calculation()).orElse(Calculation.PENCIL);
        ObjectProperty<EngineKind> engine =
                new SimpleObjectProperty<>(own.engine().other());
        TextField noise = Widgets.described(
                new TextField(Decimals.plain(Calculation.USUAL_NOISE_PERCENT)),
                "Noise",
                "The Monte Carlo's, in % of the greatest dose. Twice as much takes a quarter of the time");
        noise.setId("check-noise");
        noise.disableProperty().bind(engine.isEqualTo(EngineKind.PENCIL));
        TextField tolerance = Widgets.described(
                new TextField(Decimals.plain(tolerancePercent)),
                "Tolerance",
                "How far the point dose of a beam, or of all, may differ, in %");
        tolerance.setId("check-tolerance");
        Map<String, Node> fields = Map.of(
                "Machine",
                picker,
                "Gamma",
                choice,
                "Noise (%)",
                noise,
                "Tolerance (%)",
                tolerance,
                "Engine",
                Widgets.segments(
                        engine,
                        List.of(EngineKind.values()),
                        kind -> Formats.sentence(kind.title()),
                        "The engine that checks"));
        if (!confirmed(
                "Second check of " + name,
                "Apertura computes the dose from the leaves and the CT, and compares it with the plan's own.",
                "Compute",
                fields)) {
            return Optional.empty();
        }
        try {
            Double noisePercent = noise.isDisabled() ? null : Double.valueOf(Formats.number(noise.getText()));
            SecondCheck.Criteria chosen = new SecondCheck.Criteria(criteria.get(), Formats.number(tolerance.getText()));
            tolerancePercent = chosen.tolerancePercent();
            return Optional.of(new Recalculate(
                    picker.chosen().get(), new EngineChoice(engine.get(), noisePercent, null), true, chosen));
        } catch (BadInputException e) {
            dialogs.error("Cannot check " + name, Jobs.explain(e));
            return Optional.empty();
        }
    }

    private void check() {
        PlanEntry entry = viewModel.selectedPlan();
        askHowToCheck(entry).ifPresent(recalculate -> check(entry, recalculate));
    }

    private void check(PlanEntry entry, Recalculate recalculate) {
        Case patientCase = viewModel.patientCase();
        String name = entry.name().get();
        ClinicPlan theirs = entry.clinic().orElse(null);
        Supplier<OpenPlan> ours = theirs == null ? viewModel.openSelected() : null;
        jobs.start(
                "check " + name,
                progress -> ours != null
                        ? recalculate.of(ours.get(), null, progress)
                        : recalculate.of(patientCase, entry.clinic().orElseThrow(), progress),
                check -> {
                    CheckResult result = CheckResult.of(check, name, entry.fractions());
                    viewModel.addRecomputed(entry, result);
                    new CheckDialog(dialogs, result)
                            .show(
                                    check,
                                    theirs == null ? "" : theirs.uid(),
                                    viewModel.openCase().source());
                });
    }

    private void commission() {
        TextField name = Widgets.described(new TextField("Linac 1"), "Name", "The machine's name");
        TextField energy = Widgets.described(
                new TextField(), "Energy", "Such as 6, 10 or 6FFF. It is needed where the files give none or several");
        energy.setPromptText("as in the files");
        MachinePicker picker = picker(Machine.GENERIC);
        if (!confirmed(
                "Commission a beam",
                "Choose a folder with one beam's depth doses or TPRs, output factors and profiles, as PTW .mcc,"
                        + " IBA ASCII, CSV or plain tables. A machine file and a report are written. To add a beam to a machine, load its file here.",
                "Choose the folder…",
                Map.of("Name", name, "Machine", picker, "Energy", energy))) {
            return;
        }
        Machine base = picker.chosen().get();
        String title = name.getText().strip();
        String label = energy.getText();
        dialogs.folder("Choose the folder of measurements")
                .ifPresent(folder -> dialogs.saveFile("Save the machine", title, "json")
                        .ifPresent(path -> jobs.start(
                                "commission " + title,
                                progress -> commission(folder, label, base, title, path, progress),
                                text -> dialogs.ask("The beam is fitted", text, ButtonType.OK))));
    }

    private static String commission(
            Path folder, String energy, Machine base, String name, Path path, Progress progress) {
        Path report = CommissionReport.beside(path);
        FileContent.REPORT.checkReplaceable(report);
        Commission made = Commission.of(
                List.of(folder),
                energy.isBlank() ? new BeamQuality(0, false) : BeamQuality.parse(energy),
                base,
                name,
                null,
                progress);
        progress.report("Writing the machine", 1);
        made.write(path, report);
        return Stream.of(
                        made.summary(),
                        made.fit().warnings(),
                        List.of("Wrote " + path + " and " + report + ". Load it wherever a machine is chosen."))
                .flatMap(List::stream)
                .collect(Collectors.joining("\n\n"));
    }

    private void beamlets() {
        Case patientCase = viewModel.patientCase();
        GoalSet goals = viewModel.goals();
        CaseSource source = viewModel.openCase().source();
        MachinePicker picker =
                picker(Objects.requireNonNullElse(viewModel.settings().machine(), Machine.GENERIC));
        ObjectProperty<Double> stepDeg = new SimpleObjectProperty<>(BeamSet.Choice.USUAL_STEP_DEG);
        ObjectProperty<Double> beamletMm = new SimpleObjectProperty<>(Aiming.USUAL_BEAMLET_MM);
        if (!confirmed(
                "Save the case with beamlets",
                "The matrices are for other programs. Apertura plans without them.",
                "Save…",
                Map.of(
                        "Machine", picker,
                        "Angles",
                                Widgets.segments(
                                        stepDeg,
                                        List.of(40.0, 20.0, 10.0, 5.0),
                                        deg -> "every " + Decimals.plain(deg) + "°",
                                        "The gantry angles"),
                        "Beamlets",
                                Widgets.segments(
                                        beamletMm,
                                        List.of(10.0, 5.0, 2.5),
                                        mm -> Decimals.plain(mm) + " mm",
                                        "A beamlet's width")))) {
            return;
        }
        Machine machine = picker.chosen().get();
        BeamSet.Choice choice =
                new BeamSet.Choice(BeamSet.Choice.every(stepDeg.get()), false, List.of(0.0), beamletMm.get());
        dialogs.saveFile("Save the case with beamlets", patientCase.name() + "-beams", "h5")
                .ifPresent(path -> jobs.start(
                        "save " + path.getFileName(),
                        progress -> {
                            AtomicFile.checkDistinct(path, source.parts().toArray(Path[]::new));
                            BeamSet beams = ComputeBeams.of(patientCase, goals, machine, choice, progress);
                            BeamSetFile.write(beams, path, progress);
                            return ("Saved " + path + ". " + String.join(" ", beams.warnings())).strip();
                        },
                        jobs.status()::set));
    }
}
