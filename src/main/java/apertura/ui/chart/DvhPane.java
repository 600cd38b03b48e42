package apertura.ui.chart;

import apertura.dose.Dvh;
import apertura.io.files.AtomicFile;
import apertura.model.Unit;
import apertura.ui.controls.Action;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.OpenCase;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import javafx.beans.InvalidationListener;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.scene.text.Text;
import javax.imageio.ImageIO;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The DVH with its tools. */
public final class DvhPane extends VBox {
    private final CaseViewModel viewModel;
    private final ObjectProperty<Unit> unit = new SimpleObjectProperty<>(Unit.PERCENT);
    private final ObjectProperty<@Nullable Rectangle2D> zoom = new SimpleObjectProperty<>();

    public DvhPane(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        this.viewModel = viewModel;
        DvhChart chart = new DvhChart(viewModel, ink, unit, zoom);
        Widgets.follow(() -> zoom.set(null), unit, viewModel.opened().map(OpenCase::source));
        Widgets.follow(
                chart::repaint,
                unit,
                zoom,
                viewModel.opened(),
                viewModel.editor().goals(),
                viewModel.shown().figures(),
                viewModel.setup().shifted(),
                viewModel.shown().pending(),
                viewModel.comparison().changes());
        viewModel.hidden().addListener((InvalidationListener) hidden -> chart.repaint());
        getChildren().add(Widgets.growing(chart));
    }

    /** Completes the pane with its title row, which holds these buttons beside its own. */
    public void addHeader(Button setupErrors, Button savePicture) {
        Button whole = new Action(
                        "Whole DVH",
                        Feather.MAXIMIZE,
                        "Show the whole DVH. To zoom, scroll or drag a box.",
                        () -> zoom.set(null))
                .when(zoom.isNotNull())
                .iconButton();
        Node units = Widgets.segments(
                unit, List.of(Unit.PERCENT, Unit.CC), Unit::symbol, "Show volumes as a share or in cc");
        getChildren().add(0, Widgets.header("DVH", setupErrors, units, whole, savePicture));
    }

    /** The chart as it stands, on white and with a legend. */
    public void savePicture(Path file) {
        DvhChart chart = new DvhChart(viewModel, new SimpleObjectProperty<>(Ink.LIGHT), unit, zoom);
        chart.setPrefSize(1000, 640);
        VBox legend = new VBox(6, caption(viewModel.patientCase().name()));
        Figures figures = viewModel.shown().figures().get();
        for (Dvh dvh : figures == null ? List.<Dvh>of() : figures.dvhs()) {
            if (!viewModel.hidden().contains(dvh.structure())) {
                HBox entry = new HBox(
                        6,
                        Widgets.swatch(Ink.of(viewModel.patientCase(), dvh.structure())),
                        caption(dvh.structure().name()));
                entry.setAlignment(Pos.CENTER_LEFT);
                legend.getChildren().add(entry);
            }
        }
        legend.getChildren().add(caption("Research use only"));
        legend.setPadding(new Insets(24, 16, 16, 4));
        HBox page = new HBox(chart, legend);
        page.setStyle("-fx-background-color: white");
        AtomicFile.write(file, png(new Scene(page).snapshot(null)));
    }

    private static Text caption(String words) {
        Text text = new Text(words);
        text.setStyle("-fx-font: 12px Inter; -fx-fill: #24292f");
        return text;
    }

    private static byte[] png(Image image) {
        int width = (int) image.getWidth();
        int height = (int) image.getHeight();
        int[] argb = new int[width * height];
        image.getPixelReader().getPixels(0, 0, width, height, PixelFormat.getIntArgbInstance(), argb, 0, width);
        BufferedImage copy = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        copy.setRGB(0, 0, width, height, argb, 0, width);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            ImageIO.write(copy, "png", bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
