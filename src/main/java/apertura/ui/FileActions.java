package apertura.ui;

import apertura.ui.chart.DvhPane;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Documents;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.Session;
import javafx.beans.binding.BooleanExpression;
import javafx.stage.FileChooser;
import org.kordamp.ikonli.feather.Feather;

/** The actions that read and write files. */
final class FileActions {
    static final FileChooser.ExtensionFilter CASES = new FileChooser.ExtensionFilter(
            "Cases and saved work", "*.h5", "*.hdf5", "*.mat", "*.bz2", "*.zip", "*.dcm", "*.apertura");

    private static final FileChooser.ExtensionFilter PLANS =
            new FileChooser.ExtensionFilter("Plans and RT Doses", "*.json", "*.dcm");

    final Action open;
    final Action openFolder;
    final Action openSample;
    final Action openSampleDicom;
    final Action anonymise;
    final Action save;
    final Action saveAs;
    final Action saveCase;
    final Action loadPlan;
    final Action savePlan;
    final Action saveDvh;
    final Action quit;

    FileActions(CaseViewModel viewModel, Jobs jobs, Session session, Dialogs dialogs, DvhPane dvh, Runnable quitting) {
        BooleanExpression idle = jobs.busy().not();
        BooleanExpression hasCase = viewModel.opened().isNotNull();
        Documents documents = session.documents();
        open = new Action(
                        "Open…",
                        Feather.FOLDER,
                        "Open a case (Apertura, CERR, matRad or zipped DICOM) or saved work",
                        () -> dialogs.openFile("Open a case or saved work", CASES)
                                .ifPresent(session::open))
                .key("Shortcut+O")
                .when(idle);
        openFolder = new Action(
                        "Open folder…",
                        Feather.FOLDER_PLUS,
                        "Open a DICOM, CORT or PortPy folder",
                        () -> dialogs.folder("Open a DICOM, CORT or PortPy folder")
                                .ifPresent(session::open))
                .key("Shortcut+Shift+O")
                .when(idle);
        openSample = new Action(
                        "Open the sample", Feather.BOX, "Open the pelvis phantom with its goals", session::openSample)
                .when(idle);
        openSampleDicom = sampleDicom(session, dialogs).when(idle);
        anonymise = new Action(
                        "Anonymise",
                        Feather.USER_X,
                        "Drop the patient's name, ID and study from this work and all that is saved from it",
                        session::anonymise)
                .when(idle.and(
                        viewModel.has(opened -> !opened.source().options().anonymise())));
        save = new Action(
                        "Save",
                        Feather.SAVE,
                        "Save the goals, settings and plans, with the case's location",
                        () -> session.save(false))
                .key("Shortcut+S")
                .when(hasCase);
        saveAs = new Action("Save as…", Feather.COPY, "Save the work under another name", () -> session.save(true))
                .key("Shortcut+Shift+S")
                .when(hasCase);
        saveCase = new Action(
                        "Save case as HDF5…",
                        Feather.DATABASE,
                        "Write the case in Apertura's own format, which opens fastest",
                        () -> dialogs.saveFile(
                                        "Save the case", viewModel.patientCase().name(), "h5")
                                .ifPresent(documents::saveCase))
                .when(idle.and(hasCase));
        loadPlan = new Action(
                        "Load plan or RT Dose…",
                        Feather.FILE_PLUS,
                        "Add a plan file, or another system's RT Dose, to the list",
                        () -> dialogs.openFile("Load a plan", PLANS)
                                .ifPresent(path -> documents.loadPlan(path, () -> {})))
                .when(idle.and(hasCase));
        savePlan = new Action(
                        "Save plan…",
                        Feather.FILE_TEXT,
                        "Write the selected plan as a plan file",
                        () -> dialogs.saveFile(
                                        "Save the plan",
                                        viewModel.selectedPlan().name().get(),
                                        "json")
                                .ifPresent(documents::savePlan))
                .key("Shortcut+P")
                .when(idle.and(viewModel.hasOwnPlan()));
        saveDvh = new Action(
                        "Save DVH as PNG…",
                        Feather.IMAGE,
                        "Save the DVH as a picture",
                        () -> dialogs.saveFile(
                                        "Save the DVH", viewModel.patientCase().name() + "-dvh", "png")
                                .ifPresent(path -> documents.write(path, () -> dvh.savePicture(path))))
                .when(viewModel.shown().figures().isNotNull());
        quit = new Action("Quit", Feather.LOG_OUT, "Close Apertura", quitting).key("Shortcut+Q");
    }

    private static Action sampleDicom(Session session, Dialogs dialogs) {
        return new Action(
                "Try the sample as DICOM…",
                Feather.LAYERS,
                "Write the phantom's CT, structures and goals to a new folder, and open them as you would a patient's",
                () -> dialogs.folder("Choose where to put the folder apertura-sample")
                        .ifPresent(session::openSampleAsDicom));
    }
}
