package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.evaluation.picture.Slice;
import apertura.evaluation.picture.Viewport;
import apertura.io.goals.GoalFiles;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.slice.SlicePane;
import apertura.ui.viewmodel.Inputs;
import apertura.ui.viewmodel.Preferences;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import javafx.scene.control.ListView;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.BeforeEach;

/** A laptop's window with a quick plan in it, and the steps on its slices. */
abstract class PlannedWindow extends WindowDriver {
    @BeforeEach
    void onALaptop() {
        Preferences preferences = new Preferences(folder.resolve("user"));
        Map.of("window.width", 1280, "window.height", 720, "window.maximised", 0)
                .forEach(preferences::putNumber);
        preferences.save();
    }

    void plan(String goals, String name) {
        Fx.run(() -> viewModel
                .editor()
                .set(new Inputs(
                        GoalFiles.parse(goals),
                        Settings.DEFAULT.toBuilder().iterations(6).build())));
        robot.clickOn("#optimise");
        awaitExact(name);
    }

    void planned() throws TimeoutException {
        show(coarseCase());
        tab("Goals");
        plan("PTV70: V70 >= 95%\nPTV56: V56 >= 95%\nRectum: Dmean <= 50 Gy", "Plan 1");
    }

    void tab(String name) {
        robot.clickOn(robot.lookup(".tab-label")
                .match(node -> ((Labeled) node).getText().startsWith(name))
                .queryLabeled());
    }

    Slice slice(String query, Predicate<Slice> wanted) {
        Node view = robot.lookup(query).query();
        Fx.await("the picture", () -> view.getUserData() instanceof Slice slice && wanted.test(slice));
        return (Slice) Fx.get(view::getUserData);
    }

    Slice large() {
        return slice(".large-slice", slice -> true);
    }

    Point2D onScreen(double xMm, double yMm) {
        Viewport view = large().view();
        return Fx.get(() -> robot.lookup(".large-slice").query().localToScreen(view.x(xMm), view.y(yMm)));
    }

    void drag(double x0, double y0, double x1, double y1) {
        robot.moveTo(onScreen(x0, y0))
                .press(MouseButton.PRIMARY)
                .moveTo(onScreen(x1, y1))
                .release(MouseButton.PRIMARY);
    }

    void select(String structure) {
        Fx.run(() -> {
            ListView<Structure> list = robot.lookup("#structures").queryListView();
            list.scrollTo(viewModel.patientCase().structure(structure));
            list.layout();
        });
        robot.clickOn(robot.from(robot.lookup("#structures").<Node>query())
                .lookup(structure)
                .match(WindowDriver::isShowing)
                .<Node>query());
        assertEquals(structure, Fx.get(() -> viewModel.looks().structure().get().name()));
    }

    void type(String field, String text) {
        Fx.run(() -> robot.lookup(field).queryTextInputControl().setText(text));
    }

    Vec3 cursorMm() {
        return robot.lookup("#slices").<SlicePane>query().cursorMm();
    }
}
