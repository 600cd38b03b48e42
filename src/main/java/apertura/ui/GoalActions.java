package apertura.ui;

import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Documents;
import apertura.ui.viewmodel.Editor;
import apertura.ui.viewmodel.Protocol;
import apertura.ui.viewmodel.Sketching;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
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
                                "Replace the goals with this template",
                                () -> documents.useProtocol(protocol))
                        .when(hasCase))
                .toList();
    }
}
