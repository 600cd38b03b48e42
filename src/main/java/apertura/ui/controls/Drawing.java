package apertura.ui.controls;

import java.util.List;
import java.util.Optional;
import javafx.animation.AnimationTimer;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.geometry.VPos;
import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import javafx.scene.paint.Color;
import javafx.scene.shape.StrokeLineCap;
import javafx.scene.shape.StrokeLineJoin;
import javafx.scene.text.Font;
import javafx.scene.text.Text;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** A canvas that fills its place and is painted at most once a frame. */
public abstract class Drawing extends Region {
    private final Canvas canvas = new Canvas();
    private final ObservableValue<Ink> ink;
    private final Font font = Font.font("Inter", 11);
    private final Text ruler = new Text();
    private @Nullable Point2D pointer;
    private boolean stale;

    /** Paints in the same frame as the widgets, without a layout pass, which would climb to the root of the window. */
    private final AnimationTimer nextFrame = new AnimationTimer() {
        @Override
        public void handle(long now) {
            stop();
            if (getScene() != null) {
                layoutChildren();
            }
        }
    };

    protected Drawing(String name, ObservableValue<Ink> ink) {
        this.ink = ink;
        ruler.setFont(font);
        canvas.setManaged(false);
        getChildren().add(canvas);
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        setAccessibleText(name);
        setMinSize(60, 60);
        setPrefSize(200, 150);
        repaintOn(ink, sceneProperty());
        addEventHandler(MouseEvent.ANY, event -> {
            if (event.getEventType() != MouseEvent.MOUSE_EXITED_TARGET) {
                boolean gone = event.getEventType() == MouseEvent.MOUSE_EXITED;
                pointer = gone ? null : new Point2D(event.getX(), event.getY());
                repaint();
            }
        });
    }

    protected abstract void paint(GraphicsContext g, double width, double height);

    public final void repaint() {
        stale = true;
        nextFrame.start();
    }

    protected final void repaintOn(ObservableValue<?>... sources) {
        Widgets.follow(this::repaint, sources);
    }

    protected final Ink ink() {
        return ink.getValue();
    }

    /** Where the pointer is, while it is over the drawing. */
    protected final Optional<Point2D> pointer() {
        return Optional.ofNullable(pointer);
    }

    @Override
    protected final void layoutChildren() {
        if (stale || canvas.getWidth() != getWidth() || canvas.getHeight() != getHeight()) {
            stale = false;
            canvas.setWidth(getWidth());
            canvas.setHeight(getHeight());
            GraphicsContext g = canvas.getGraphicsContext2D();
            // Covering it all also drops the commands that a hidden canvas has not drawn.
            g.setFill(ink().paper());
            g.fillRect(0, 0, getWidth(), getHeight());
            g.save();
            g.setFont(font);
            g.setTextBaseline(VPos.CENTER);
            g.setLineJoin(StrokeLineJoin.BEVEL);
            g.setLineCap(StrokeLineCap.BUTT);
            if (getWidth() > 0 && getHeight() > 0) {
                paint(g, getWidth(), getHeight());
            }
            g.restore();
        }
    }

    protected final double widthOf(String text) {
        ruler.setText(text);
        return ruler.getLayoutBounds().getWidth();
    }

    /** Centred on y. */
    protected static void text(GraphicsContext g, String text, double x, double y, TextAlignment align, Color colour) {
        g.setFill(colour);
        g.setTextAlign(align);
        g.fillText(text, x, y);
    }

    /** What an empty pane says. */
    protected final void hint(GraphicsContext g, String text) {
        text(g, text, getWidth() / 2, getHeight() / 2, TextAlignment.CENTER, ink().muted());
    }

    /** A line of a readout, with the colour of what it speaks of. */
    public record Line(String text, @Nullable Color mark) {}

    /** A box of lines beside a point, kept inside the drawing. */
    protected final void readout(GraphicsContext g, Point2D at, List<Line> all) {
        List<Line> lines = all.subList(0, (int) Math.max(0, Math.min(all.size(), (getHeight() - 14) / 16)));
        double width = 16
                + lines.stream()
                        .mapToDouble(line -> widthOf(line.text) + (line.mark == null ? 0 : 14))
                        .max()
                        .orElse(0);
        double height = 10 + 16 * lines.size();
        double x =
                Math.round(Math.max(2, at.getX() + 16 + width < getWidth() ? at.getX() + 16 : at.getX() - 16 - width));
        double y = Math.round(Math.max(2, Math.min(getHeight() - height - 2, at.getY() - height / 2)));
        g.setLineDashes();
        g.setLineWidth(1);
        g.setFill(Ink.faded(ink().paper(), 0.97));
        g.fillRoundRect(x, y, width, height, 8, 8);
        g.setStroke(Ink.faded(ink().muted(), 0.6));
        g.strokeRoundRect(x + 0.5, y + 0.5, width, height, 8, 8);
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            double middle = y + 13 + 16 * i;
            if (line.mark != null) {
                g.setFill(line.mark);
                g.fillRoundRect(x + 8, middle - 4, 8, 8, 3, 3);
            }
            text(g, line.text, x + (line.mark == null ? 8 : 22), middle, TextAlignment.LEFT, ink().text());
        }
    }
}
