package apertura.ui.slice;

import apertura.ui.controls.Action;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Looks;
import apertura.ui.viewmodel.Sketching;
import atlantafx.base.controls.Spacer;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanExpression;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Separator;
import javafx.scene.control.Slider;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The tools beside the slices, and the bar that stands above them while a structure is drawn. */
final class Toolbox {
    private static final double WIDEST_MM = 60;

    private final Looks looks;
    private final Sketching sketching;

    Toolbox(Looks looks, Sketching sketching) {
        this.looks = looks;
        this.sketching = sketching;
    }

    /** {@code take} hears of the tool that was clicked, and may first have to open a structure for it. */
    VBox strip(Consumer<Looks.Tool> take, List<Button> places) {
        VBox strip = Widgets.styled(
                new VBox(
                        tool(
                                Looks.Tool.CROSSHAIR,
                                Feather.MOUSE_POINTER,
                                "Crosshair",
                                "Click to move the crosshair",
                                take),
                        tool(
                                Looks.Tool.RULER,
                                Feather.MAXIMIZE_2,
                                "Ruler",
                                "Ruler: drag to measure. The Profile tab shows the dose along the line",
                                take),
                        new Separator(),
                        tool(
                                Looks.Tool.BRUSH,
                                Feather.EDIT_2,
                                "Brush",
                                "Brush: add to the selected structure, or draw a new one",
                                take),
                        tool(
                                Looks.Tool.ERASER,
                                Feather.DELETE,
                                "Eraser",
                                "Eraser: take away from the selected structure",
                                take),
                        tool(
                                Looks.Tool.POLYGON,
                                Feather.HEXAGON,
                                "Polygon",
                                "Polygon: click its corners or drag freehand; a double-click or Enter adds it",
                                take),
                        tool(
                                Looks.Tool.CUT,
                                Feather.SCISSORS,
                                "Cut",
                                "Cut: as the polygon, but it is taken away",
                                take),
                        new Separator()),
                "toolbox");
        strip.getChildren().addAll(places);
        strip.setMinHeight(0);
        return strip;
    }

    private ToggleButton tool(Looks.Tool tool, Feather icon, String name, String help, Consumer<Looks.Tool> take) {
        ToggleButton button =
                Widgets.described(Widgets.styled(new ToggleButton("", new FontIcon(icon)), Styles.FLAT), name, help);
        button.setId(name.toLowerCase(Locale.ROOT));
        button.setOnAction(event -> {
            take.accept(tool);
            button.setSelected(looks.tool().get() == tool);
        });
        Widgets.follow(() -> button.setSelected(looks.tool().get() == tool), looks.tool());
        return button;
    }

    Node drawingBar(Navigation navigation, BooleanExpression idle) {
        Label title = Widgets.styled(new Label(), "strong");
        title.setId("drawing");
        title.textProperty()
                .bind(sketching
                        .draft()
                        .map(draft -> "Drawing " + draft.name() + " · "
                                + Formats.volume(draft.sketch().contours().volumeCc())));
        Slider width = Widgets.described(
                Widgets.styled(new Slider(1, WIDEST_MM, 1), Styles.SMALL),
                "Brush width",
                "The brush's width. On a coronal or sagittal slice, every tool also reaches this deep");
        width.setPrefWidth(80);
        width.setValue(sketching.widthMm().get());
        width.setBlockIncrement(1);
        width.valueProperty()
                .addListener(
                        (property, before, now) -> sketching.widthMm().set((double) Math.round(now.doubleValue())));
        Label mm = Widgets.rigid(new Label());
        mm.textProperty().bind(sketching.widthMm().map(value -> value.intValue() + " mm"));
        HBox bar = Widgets.row(title, new Spacer(), Widgets.rigid(width), mm);
        Stream.of(
                        new Action(
                                        "Interpolate",
                                        Feather.ALIGN_JUSTIFY,
                                        "Fill every empty axial slice between two drawn ones",
                                        sketching::interpolate)
                                .when(idle)
                                .flatButton(),
                        new Action(
                                        "Clear slice",
                                        Feather.X_SQUARE,
                                        "Take the structure off the axial slice at the crosshair",
                                        () -> sketching.clearSlice(
                                                navigation.cursorMm.get().z()))
                                .flatButton(),
                        new Action(
                                        "Done",
                                        Feather.CHECK,
                                        "Put the tools down. Every stroke has been kept already",
                                        () -> looks.tool().set(Looks.Tool.CROSSHAIR))
                                .button())
                .forEach(button -> bar.getChildren().add(Widgets.rigid(button)));
        return Widgets.shownWhen(
                Widgets.styled(bar, "drawing-bar"), sketching.draft().isNotNull());
    }
}
