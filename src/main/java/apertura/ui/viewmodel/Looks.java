package apertura.ui.viewmodel;

import apertura.model.DoseStyle;
import apertura.model.Structure;
import apertura.model.Vec3;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.jspecify.annotations.Nullable;

/** How the user looks at the case: what the slices, the profile and the lists have in common. */
public final class Looks {
    private final ObjectProperty<DoseStyle> style = new SimpleObjectProperty<>(DoseStyle.USUAL);
    private final ObjectProperty<@Nullable Structure> structure = new SimpleObjectProperty<>();
    private final ObjectProperty<@Nullable Ruler> ruler = new SimpleObjectProperty<>();
    private final ObjectProperty<Tool> tool = new SimpleObjectProperty<>(Tool.CROSSHAIR);

    /** A line that was drawn on a slice. */
    public record Ruler(Vec3 fromMm, Vec3 toMm) {
        public double lengthMm() {
            return toMm.minus(fromMm).length();
        }

        /** At this share of the way. */
        public Vec3 at(double share) {
            return fromMm.plus(toMm.minus(fromMm).times(share));
        }
    }

    /** What the left mouse button does on a slice. */
    public enum Tool {
        CROSSHAIR,
        RULER,
        BRUSH,
        ERASER,
        POLYGON,
        CUT;

        public boolean draws() {
            return this != CROSSHAIR && this != RULER;
        }

        public boolean takesCorners() {
            return this == POLYGON || this == CUT;
        }

        public boolean removes() {
            return this == ERASER || this == CUT;
        }
    }

    Looks() {}

    public ObjectProperty<DoseStyle> style() {
        return style;
    }

    /** The one that is selected in the list. */
    public ObjectProperty<@Nullable Structure> structure() {
        return structure;
    }

    public ObjectProperty<@Nullable Ruler> ruler() {
        return ruler;
    }

    public ObjectProperty<Tool> tool() {
        return tool;
    }

    void reset() {
        style.set(DoseStyle.USUAL);
        structure.set(null);
        ruler.set(null);
        tool.set(Tool.CROSSHAIR);
    }
}
