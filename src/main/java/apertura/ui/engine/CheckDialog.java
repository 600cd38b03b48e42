package apertura.ui.engine;

import apertura.evaluation.check.CheckResult;
import apertura.evaluation.check.Gamma;
import apertura.evaluation.check.GammaMap;
import apertura.evaluation.check.PointCheck;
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
import atlantafx.base.theme.Styles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

/** The result of a second check: the verdict, each beam's dose at a point, each structure's figures and, while it is fresh, the gamma map. */
record CheckDialog(Dialogs dialogs, CheckResult result) {
    private static final double MAP_WIDTH = 400;
    private static final double MAP_HEIGHT = 270;
    private static final double TABLE_HEIGHT = 170;

    /** Of a check that was kept. */
    void show() {
        show(Optional.empty(), new HBox());
    }

    /** The plan's UID is empty if it has none. */
    void show(SecondCheck check, String planUid, CaseSource source) {
        show(
                Optional.ofNullable(check.gamma()).map(gamma -> map(check, gamma)),
                Widgets.row(
                        saving("Save RT Dose…", "dcm", source, path -> CheckedDoseFile.write(check, planUid, path)),
                        saving(
                                "Save report…",
                                "pdf",
                                source,
                                path -> CheckReport.write(check, result.planName(), path))));
    }

    private void show(Optional<Node> map, Node saving) {
        Label warnings = Widgets.styled(
                Widgets.paragraph(String.join(" ", Note.warnings(result.notes()))), "caption", Styles.DANGER);
        warnings.setManaged(!warnings.getText().isEmpty());
        Label summary = Widgets.styled(Widgets.paragraph(String.join(" ", result.summary())), "strong");
        summary.setId("check-summary");
        Label notes = Widgets.styled(
                Widgets.paragraph(Note.join(
                        " ",
                        result.notes().stream()
                                .filter(note -> !note.isWarning())
                                .toList())),
                "caption");
        Stream.of(warnings, summary, notes).forEach(label -> label.setMinHeight(Region.USE_PREF_SIZE));
        HBox middle = new HBox(
                12,
                Widgets.growing(new VBox(
                        4,
                        Widgets.styled(new Label(result.point().title()), "caption"),
                        table(
                                "check-beams",
                                "Each beam's dose at a point",
                                PointCheck.HEADS,
                                result.point().rows()),
                        table(
                                "check-structures",
                                "Apertura's dose, and what it has more than the plan's own",
                                SecondCheck.Row.HEADS,
                                result.structures()))));
        map.ifPresent(node -> middle.getChildren().add(0, node));
        Dialog<ButtonType> dialog = dialogs.create(
                "Second check of " + result.planName(),
                new VBox(10, warnings, summary, middle, notes, saving),
                ButtonType.CLOSE);
        ((Region) dialog.getDialogPane().getContent()).setPrefWidth(map.isEmpty() ? 640 : 1020);
        dialog.getDialogPane().setStyle("-fx-max-width: infinity");
        dialog.show();
    }

    private Node saving(String title, String extension, CaseSource source, Consumer<Path> writing) {
        return new Action(
                        title,
                        Feather.SAVE,
                        title,
                        () -> dialogs.saveFile(title, result.planName() + "-check", extension)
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

    /** A column that is empty throughout is left out. */
    private static Node table(String id, String name, List<String> heads, List<List<String>> rows) {
        TableView<List<String>> table = Widgets.table(id, name);
        table.getColumns().add(Widgets.textColumn(heads.get(0), 130, cells -> cells.get(0)));
        IntStream.range(1, heads.size())
                .filter(c -> rows.stream().anyMatch(cells -> !cells.get(c).isEmpty()))
                .forEach(c -> table.getColumns()
                        .add(Widgets.numberColumn(
                                heads.get(c), 22 + 6.5 * heads.get(c).length(), cells -> cells.get(c))));
        table.getItems().addAll(rows);
        table.getStyleClass().add("framed");
        table.setPrefHeight(TABLE_HEIGHT);
        return table;
    }

    private static Node map(SecondCheck check, Gamma gamma) {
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
