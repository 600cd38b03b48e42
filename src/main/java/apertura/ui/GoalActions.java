package apertura.ui;

import apertura.evaluation.OfferedPrescriptions;
import apertura.io.goals.Protocol;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Structure;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Documents;
import apertura.ui.viewmodel.Editor;
import apertura.ui.viewmodel.Sketching;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
import javafx.collections.FXCollections;
import javafx.scene.control.ButtonType;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import javafx.stage.FileChooser;
import org.kordamp.ikonli.feather.Feather;

/** The actions that replace or save the goals, and undo. */
final class GoalActions {
    private static final FileChooser.ExtensionFilter GOALS =
            new FileChooser.ExtensionFilter("Goals", "*.txt", "*.csv", "*.tsv", "*.xlsx", "*.xls", "*.json");

    final Documents documents;
    final Action undo;
    final Action redo;
    final Action loadGoals;
    final Action useSuggestedGoals;
    final Action saveGoals;
    final Action usePrescription;
    final List<Action> protocols;

    GoalActions(CaseViewModel viewModel, Documents documents, Sketching sketching, Dialogs dialogs) {
        this.documents = documents;
        BooleanExpression drawing = sketching.draft().isNotNull();
        BooleanExpression hasCase = viewModel.opened().isNotNull();
        Editor editor = viewModel.editor();
        undo = new Action(
                        "Undo",
                        Feather.CORNER_UP_LEFT,
                        "Undo the last stroke while drawing, or else the last change to the goals or settings",
                        () -> (drawing.get() ? (Runnable) sketching::undo : (Runnable) editor::undo).run())
                .key("Shortcut+Z")
                .when(sketching.canUndo().or(editor.canUndo().and(drawing.not())));
        redo = new Action(
                        "Redo",
                        Feather.CORNER_UP_RIGHT,
                        "Redo the change that was undone",
                        () -> (drawing.get() ? (Runnable) sketching::redo : (Runnable) editor::redo).run())
                .key("Shortcut+Shift+Z")
                .when(sketching.canRedo().or(editor.canRedo().and(drawing.not())));
        loadGoals = new Action(
                        "Load goals…",
                        Feather.UPLOAD,
                        "Replace the goals with those of a text, CSV, Excel or PortPy criteria file",
                        () -> dialogs.openFile("Load goals", GOALS).ifPresent(documents::loadGoals))
                .key("Shortcut+L")
                .when(hasCase);
        useSuggestedGoals = new Action(
                        "Use the source's goals",
                        Feather.CORNER_DOWN_RIGHT,
                        "Replace the goals with the objectives that came with the case",
                        documents::useSuggestedGoals)
                .when(viewModel.has(opened ->
                        !opened.patientCase().provenance().suggestedGoals().isEmpty()));
        usePrescription = new Action(
                        "Use the clinic's prescription…",
                        Feather.CORNER_DOWN_RIGHT,
                        "Add the prescription of the selected imported plan to the goals",
                        () -> offerPrescription(viewModel, dialogs))
                .when(viewModel.hasSelected(entry -> entry.clinic()
                        .filter(plan -> !plan.prescriptionsGy().isEmpty())
                        .isPresent()));
        saveGoals = new Action(
                        "Save goals…",
                        Feather.DOWNLOAD,
                        "Write the goals as a text file",
                        () -> dialogs.saveFile(
                                        "Save the goals",
                                        viewModel.patientCase().name() + "-goals",
                                        "txt")
                                .ifPresent(documents::saveGoals))
                .when(viewModel
                        .hasGoals()
                        .or(viewModel.has(
                                opened -> !opened.patientCase().definitions().isEmpty())));
        protocols = Stream.of(Protocol.values())
                .map(protocol -> new Action(
                                protocol.title() + "…",
                                Feather.FILE_TEXT,
                                "Replace the goals, the fractions and the technique with this protocol's",
                                () -> documents.useProtocol(protocol))
                        .when(hasCase))
                .toList();
    }

    /** The target is a guess, so the user confirms it or picks another. */
    private static void offerPrescription(CaseViewModel viewModel, Dialogs dialogs) {
        ClinicPlan plan = viewModel.selectedPlan().clinic().orElseThrow();
        List<Prescription> guesses = OfferedPrescriptions.of(viewModel.patientCase(), plan);
        Map<Double, ComboBox<String>> targets = new LinkedHashMap<>();
        VBox rows = new VBox(8);
        for (double gy : plan.prescriptionsGy().stream()
                .filter(own -> own > 0)
                .distinct()
                .toList()) {
            ComboBox<String> target =
                    new ComboBox<>(FXCollections.observableArrayList(viewModel.openCase().dosedStructures().stream()
                            .map(Structure::name)
                            .toList()));
            guesses.stream().filter(guess -> guess.doseGy() == gy).forEach(guess -> target.setValue(guess.structure()));
            targets.put(gy, target);
            rows.getChildren()
                    .add(Widgets.row(
                            new Label(Decimals.plain(gy) + " Gy to"),
                            Widgets.described(target, "Target", "The structure that is to get this dose")));
        }
        ButtonType add = Dialogs.confirming("Add to the goals");
        dialogs.create("The prescription of " + viewModel.selectedPlan().name().get(), rows, add, ButtonType.CANCEL)
                .showAndWait()
                .filter(add::equals)
                .ifPresent(yes -> {
                    GoalSet goals = viewModel.goals();
                    List<Prescription> all = new ArrayList<>(goals.prescriptions());
                    targets.forEach((gy, target) -> {
                        if (target.getValue() != null) {
                            all.removeIf(old -> Case.nameKey(old.structure()).equals(Case.nameKey(target.getValue())));
                            all.add(new Prescription(target.getValue(), gy));
                        }
                    });
                    viewModel
                            .editor()
                            .setGoals(new GoalSet(
                                            goals.goals(),
                                            all,
                                            plan.fractions() > 0 ? plan.fractions() : goals.fractions(),
                                            List.of(),
                                            goals.biology())
                                    .followingPrescriptions());
                });
    }
}
