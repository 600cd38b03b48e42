package apertura.ui.tradeoff;

import apertura.model.Decimals;
import apertura.planning.tradeoff.Navigator;
import apertura.planning.tradeoff.Objective;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Navigating;
import apertura.workflow.TradeOffs;
import java.util.Map;
import javafx.geometry.Pos;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.VBox;
import javafx.scene.shape.Rectangle;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** One objective: its name, its slider over a bar that shows its reach, its value and its lock. */
final class ObjectiveSlider extends HBox {
    /** The thumb's centre stays this far from the slider's ends. */
    private static final double THUMB_PIXELS = 8;

    private static final double KEY_STEP_GY = 0.25;

    private final Navigating navigating;
    private final int index;
    private final Slider slider = new Slider();
    private final Rectangle reach = Widgets.styled(new Rectangle(0, 3), "reach");
    private final Label value = new Label();
    private final ToggleButton lock = Widgets.styled(new ToggleButton("", new FontIcon(Feather.UNLOCK)), "compare");
    private boolean following;
    private boolean held;

    /** {@code touched} hears when the user turns to this slider. */
    ObjectiveSlider(CaseViewModel viewModel, int index, Objective objective, Runnable touched) {
        this.index = index;
        navigating = viewModel.navigating();
        Label name = Widgets.described(
                new Label(objective.name()),
                objective.name(),
                objective.name() + (objective.sign() > 0 ? ": less is better" : ": more is better"));
        name.setMinWidth(150);
        name.setPrefWidth(150);
        Widgets.described(slider, objective.name(), "The bar under it is what the set reaches under the locks")
                .setId("objective-" + index);
        slider.setBlockIncrement(KEY_STEP_GY);
        slider.addEventFilter(MouseEvent.MOUSE_PRESSED, event -> hold(true));
        slider.addEventFilter(MouseEvent.MOUSE_RELEASED, event -> hold(false));
        slider.valueProperty().addListener((property, before, now) -> {
            if (!following) {
                touched.run();
                navigating.move(index, now.doubleValue());
            }
        });
        slider.widthProperty().addListener((property, before, now) -> follow());
        setOnMouseEntered(event -> touched.run());
        value.setMinWidth(54);
        value.setAlignment(Pos.CENTER_RIGHT);
        Widgets.described(lock, "Lock " + objective.name(), "Let it get no worse than it is now")
                .setId("lock-" + index);
        lock.setOnAction(event -> navigating.lock(index, lock.isSelected()));
        Pane track = new Pane(reach);
        track.setPrefWidth(0);
        getChildren().addAll(name, Widgets.growing(new VBox(slider, track)), value, Widgets.rigid(lock));
        setSpacing(6);
        setAlignment(Pos.CENTER_LEFT);
    }

    private void hold(boolean now) {
        held = now;
        navigating.grab(now);
        follow();
    }

    /** Takes the view-model's state. A thumb that is held stays under the hand. */
    void follow() {
        TradeOffs set = navigating.set().get();
        if (set == null || index >= navigating.valuesGy().get().length) {
            return;
        }
        double gy = navigating.valuesGy().get()[index];
        Navigator.Reach whole = new Navigator(set.surface(), Map.of()).reach(index);
        following = true;
        if (!held) {
            slider.setMin(Math.min(gy, Math.min(whole.bestGy(), whole.worstGy())));
            slider.setMax(Math.max(gy, Math.max(whole.bestGy(), whole.worstGy())));
            slider.setValue(gy);
        }
        following = false;
        slider.setDisable(slider.getMax() - slider.getMin() < 0.01);
        value.setText(Decimals.fixed(gy, 1) + " Gy");
        lock.setSelected(navigating.locksGy().get().containsKey(index));
        ((FontIcon) lock.getGraphic()).setIconCode(lock.isSelected() ? Feather.LOCK : Feather.UNLOCK);
        Navigating.Outlook outlook = navigating.outlook().get();
        Navigator.Reach within = outlook == null ? whole : outlook.reaches().get(index);
        reach.setX(Math.min(pixel(within.bestGy()), pixel(within.worstGy())));
        reach.setWidth(Math.abs(pixel(within.bestGy()) - pixel(within.worstGy())));
    }

    private double pixel(double gy) {
        double share = (gy - slider.getMin()) / Math.max(1e-9, slider.getMax() - slider.getMin());
        return THUMB_PIXELS + Math.max(0, Math.min(1, share)) * Math.max(0, slider.getWidth() - 2 * THUMB_PIXELS);
    }
}
