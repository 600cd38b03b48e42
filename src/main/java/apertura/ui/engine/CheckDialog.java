package apertura.ui.engine;

import apertura.evaluation.check.Gamma;
import apertura.evaluation.check.GammaMap;
import apertura.evaluation.check.SecondCheck;
import apertura.io.dicom.CheckedDoseFile;
import apertura.io.files.AtomicFile;
import apertura.io.pdf.CheckReport;
import apertura.io.workspace.CaseSource;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Note;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Jobs;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TableView;
import javafx.scene.image.ImageView;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The result of a second check: the pass rate, the gamma map plane by plane, and each structure's figures. */
record CheckDialog(Dialogs dialogs, SecondCheck check, String planName, String planUid, CaseSource source) {
    private static final double MAP_WIDTH = 400;
    private static final double MAP_HEIGHT = 270;

    void show() {
        Label summary = Widgets.styled(Widgets.paragraph(String.join(" ", check.summary())), "strong");
        summary.setId("check-summary");
        Label notes = Widgets.styled(Widgets.paragraph(Note.join(" ", check.notes())), "caption");
        Stream.of(summary, notes).forEach(label -> label.setMinHeight(Region.USE_PREF_SIZE));
        HBox middle = new HBox(12, Widgets.growing(table()));
        Gamma gamma = check.gamma();
        if (gamma != null) {
            middle.getChildren().add(0, map(gamma));
        }
        Node saving = Widgets.row(
                saving("Save RT Dose…", "dcm", path -> CheckedDoseFile.write(check, planUid, path)),
                saving("Save report…", "pdf", path -> CheckReport.write(check, planName, path)));
        Dialog<ButtonType> dialog = dialogs.create(
                "Second check of " + planName, new VBox(10, summary, middle, notes, saving), ButtonType.CLOSE);
        ((Region) dialog.getDialogPane().getContent()).setPrefWidth(gamma == null ? 560 : 980);
        dialog.getDialogPane().setStyle("-fx-max-width: infinity");
        dialog.show();
    }

    private Node saving(String title, String extension, Consumer<Path> writing) {
        return new Action(
                        title,
                        Feather.SAVE,
                        title,
                        () -> dialogs.saveFile(title, planName + "-check", extension)
                                .ifPresent(path -> {
                                    try {
                                        AtomicFile.checkDistinct(
                                                path, source.parts().toArray(Path[]::new));
                                        writing.accept(path);
                                    } catch (BadInputException e) {
                                        dialogs.error("Cannot save " + path.getFileName(), Jobs.explain(e));
                                    }
                                }))
                .button();
    }

    private Node table() {
        TableView<List<String>> table =
                Widgets.table("check-structures", "Apertura's dose, and what it has more than the plan's own");
        List<String> heads = SecondCheck.Row.HEADS;
        table.getColumns().add(Widgets.textColumn(heads.get(0), 120, cells -> cells.get(0)));
        IntStream.range(1, heads.size())
                .filter(c -> c % 2 == 1 || check.gamma() != null)
                .forEach(c -> table.getColumns()
                        .add(Widgets.numberColumn(heads.get(c), c % 2 == 1 ? 76 : 52, cells -> cells.get(c))));
        check.structures().forEach(row -> table.getItems().add(row.cells()));
        table.getStyleClass().add("framed");
        table.setPrefHeight(MAP_HEIGHT);
        return table;
    }

    private Node map(Gamma gamma) {
        ImageView view = new ImageView();
        view.setPreserveRatio(true);
        view.setFitWidth(MAP_WIDTH);
        view.setFitHeight(MAP_HEIGHT);
        view.setAccessibleText("The gamma map");
        Label place = Widgets.rigid(new Label());
        Slider plane = Widgets.described(
                new Slider(0, gamma.reference().grid().nz() - 1, gamma.worstPlane()),
                "Plane",
                "The axial plane of the gamma map");
        plane.setBlockIncrement(1);
        Widgets.follow(
                () -> {
                    GammaMap map = GammaMap.of(check, gamma, (int) Math.round(plane.getValue()));
                    WritableImage image = new WritableImage(map.columns(), map.rows());
                    int[] opaque = Arrays.stream(map.pixels())
                            .map(rgb -> 0xff000000 | rgb)
                            .toArray();
                    image.getPixelWriter()
                            .setPixels(
                                    0,
                                    0,
                                    map.columns(),
                                    map.rows(),
                                    PixelFormat.getIntArgbInstance(),
                                    opaque,
                                    0,
                                    map.columns());
                    view.setImage(image);
                    place.setText("z = " + Decimals.fixed(map.zMm(), 1) + " mm");
                },
                plane.valueProperty());
        VBox box = new VBox(
                4,
                view,
                Widgets.row(Widgets.growing(plane), place),
                Widgets.styled(Widgets.paragraph(GammaMap.LEGEND), "caption"));
        box.setPrefWidth(MAP_WIDTH);
        return Widgets.rigid(box);
    }
}
