package apertura.ui.course;

import apertura.evaluation.DoseView;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseKind;
import apertura.model.Weighting;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Courses;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Jobs;
import apertura.workflow.GivenDoses;
import apertura.workflow.Register;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import javafx.stage.FileChooser;
import org.kordamp.ikonli.feather.Feather;

/** The actions of the Course menu. */
public final class CourseActions {
    private static final FileChooser.ExtensionFilter DICOM = new FileChooser.ExtensionFilter("DICOM", "*.dcm");

    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Dialogs dialogs;
    private final Courses courses;

    public CourseActions(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.dialogs = dialogs;
        courses = new Courses(viewModel, jobs);
    }

    /** In the menu's groups. */
    public List<List<Action>> groups() {
        BooleanExpression ready = jobs.busy().not().and(viewModel.has(opened -> true));
        BooleanExpression hasSum =
                ready.and(viewModel.hasSelected(entry -> !entry.parts().isEmpty()));
        ObjectProperty<DoseView> view = viewModel.doseView();
        return List.of(
                List.of(
                        new Action(
                                        "Add up doses…",
                                        Feather.PLUS_SQUARE,
                                        "Add plans and RT Doses, each with its own fractions",
                                        this::sum)
                                .when(ready),
                        new Action(
                                        "Earlier doses…",
                                        Feather.CLOCK,
                                        "Choose the doses on top of which plans are made and judged",
                                        this::priors)
                                .when(ready),
                        new Action(
                                        "Load a dose from another CT…",
                                        Feather.LAYERS,
                                        "Place an earlier RT Dose by a rigid registration",
                                        this::fromAnotherCt)
                                .when(ready)),
                List.of(
                        kind("Show physical dose", DoseKind.PHYSICAL),
                        kind("Show EQD2…", DoseKind.EQD2),
                        kind("Show BED…", DoseKind.BED),
                        new Action(
                                        "Show with the earlier doses",
                                        Feather.EYE,
                                        "Add the earlier doses to the DVH and the slices",
                                        () -> view.set(new DoseView(
                                                view.get().usual(), !view.get().cumulative())))
                                .ticked(view.map(DoseView::cumulative))),
                List.of(
                        new Action(
                                        "Save the sum as RT Dose…",
                                        Feather.SAVE,
                                        "In the kind of dose that is shown",
                                        () -> dialogs.saveFile("Save the sum", "sum", "dcm")
                                                .ifPresent(path -> courses.saveSelected(path, false)))
                                .when(hasSum),
                        new Action(
                                        "Save the sum's report…",
                                        Feather.FILE_TEXT,
                                        "Goals, DVHs and slices, in the kind of dose that is shown",
                                        () -> dialogs.saveFile("Save the report", "sum", "pdf")
                                                .ifPresent(path -> courses.saveSelected(path, true)))
                                .when(hasSum)));
    }

    private Action kind(String text, DoseKind kind) {
        return new Action(text, Feather.EYE, "The kind of dose in the DVH and on the slices", () -> show(kind))
                .ticked(viewModel.doseView().map(view -> view.usual().kind() == kind));
    }

    private void show(DoseKind kind) {
        DoseView now = viewModel.doseView().get();
        (kind == DoseKind.PHYSICAL ? Optional.of(Weighting.PHYSICAL) : askAlphaBeta(kind, now.usual()))
                .ifPresent(weighting -> viewModel.doseView().set(new DoseView(weighting, now.cumulative())));
    }

    private Optional<Weighting> askAlphaBeta(DoseKind kind, Weighting now) {
        TextField field = Widgets.described(
                new TextField(Decimals.plain(now.isPhysical() ? DoseView.USUAL_ALPHA_BETA_GY : now.alphaBetaGy())),
                "Alpha/beta",
                "In Gy");
        field.setId("alpha-beta");
        StringProperty problem = new SimpleStringProperty("");
        Function<String, Weighting> reading = text -> Weighting.of(kind, Formats.number(text));
        BooleanSupplier valid = Widgets.validate(field, problem, reading);
        VBox body = new VBox(
                10,
                Widgets.paragraph(
                        "A structure with a line such as \"alpha/beta 2 Gy\" among the goals keeps its own. On the slices, the smallest such structure decides where they overlap."),
                Widgets.row(new Label("α/β of all other tissue (Gy)"), field));
        return DosePicker.confirmed(dialogs, "Show " + kind, body, "Show", problem, valid)
                ? Optional.of(reading.apply(field.getText()))
                : Optional.empty();
    }

    private void sum() {
        new DosePicker(courses.candidates(), candidate -> false)
                .ask(
                        dialogs,
                        "Add up doses",
                        "The sum joins the plan list. For EQD2 and BED each dose is converted with its own fractions, which are never guessed.",
                        "Add up")
                .filter(chosen -> !chosen.isEmpty())
                .ifPresent(courses::addSum);
    }

    private void priors() {
        new DosePicker(courses.candidates(), Courses.Candidate::isPrior)
                .ask(
                        dialogs,
                        "Earlier doses",
                        "Goals on targets hold for the new dose alone, and all others for the sum with these. State a recovery among the goals, as in \"recovery 25%\".",
                        "Use")
                .ifPresent(courses::setPriors);
    }

    private void fromAnotherCt() {
        dialogs.openFile("Choose the earlier RT Dose", DICOM)
                .ifPresent(dose -> courses.addFromAnotherCt(dose, frame -> register(dose, frame)));
    }

    private void register(Path dose, String frame) {
        Case patientCase = viewModel.patientCase();
        ButtonType file = new ButtonType("Registration file…");
        ButtonType bones = Dialogs.confirming("Register its CT…");
        ButtonType answer = dialogs.ask(
                "The dose lies on another CT",
                "Choose the clinic's rigid DICOM registration, or the folder of the dose's own CT to register it on the bones.",
                file,
                bones,
                ButtonType.CANCEL);
        if (answer.equals(file)) {
            dialogs.openFile("Choose the registration", DICOM)
                    .ifPresent(path -> jobs.start(
                            "read " + path.getFileName(),
                            progress -> GivenDoses.registrations(path, patientCase),
                            found -> courses.add(dose, found)));
        } else if (answer.equals(bones)) {
            dialogs.folder("Choose the earlier CT")
                    .ifPresent(folder -> jobs.start(
                            "register the CT",
                            progress ->
                                    Register.of(patientCase, folder, progress).forFrame(frame),
                            found -> new RegistrationDialog(found)
                                    .ask(dialogs)
                                    .ifPresent(accepted -> courses.add(dose, List.of(accepted)))));
        }
    }
}
