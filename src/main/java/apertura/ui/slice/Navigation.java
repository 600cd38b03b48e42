package apertura.ui.slice;

import apertura.evaluation.picture.CtWindow;
import apertura.evaluation.picture.Plane;
import apertura.evaluation.picture.Slice;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;

/** Where the three slices cross, and how they are shown. */
final class Navigation {
    /** Always the centre of a voxel of {@link Plane#steps}, so that each slice shows the case's own values. */
    final ObjectProperty<Vec3> cursorMm = new SimpleObjectProperty<>(new Vec3(0, 0, 0));

    final ObjectProperty<CtWindow> window = new SimpleObjectProperty<>(CtWindow.SOFT_TISSUE);
    final ObjectProperty<Set<Slice.Layer>> layers = new SimpleObjectProperty<>(Slice.Layer.USUAL);
    final ObjectProperty<Plane> large = new SimpleObjectProperty<>(Plane.AXIAL);

    /** That of the large slice, which two doses side by side share. */
    final ObjectProperty<Zoom> zoom = new SimpleObjectProperty<>(Zoom.NONE);

    /** Whether the slices show the dose less that of the compared plan. */
    final BooleanProperty difference = new SimpleBooleanProperty();

    /** Whether the compared plan's dose takes the place of the two small slices. */
    final BooleanProperty sideBySide = new SimpleBooleanProperty();

    /** How far a view is enlarged and moved from the one that shows the whole patient. */
    record Zoom(double factor, Vec3 panMm) {
        static final Zoom NONE = new Zoom(1, new Vec3(0, 0, 0));
    }

    /** For another patient. */
    void reset() {
        window.set(CtWindow.SOFT_TISSUE);
        layers.set(Slice.Layer.USUAL);
        difference.set(false);
        sideBySide.set(false);
    }

    /** Goes to the voxel nearest to the point. */
    void moveTo(Grid grid, Vec3 pointMm) {
        cursorMm.set(grid.centreMm(grid.nearestVoxel(pointMm)));
    }

    void step(Grid grid, Plane plane, int slices) {
        moveTo(grid, cursorMm.get().minus(plane.point(0, 0, -slices * Plane.part(grid.spacingMm(), plane.through))));
    }

    void show(Slice.Layer layer, boolean shown) {
        layers.set(Stream.of(Slice.Layer.values())
                .filter(other -> other == layer ? shown : layers.get().contains(other))
                .collect(Collectors.toUnmodifiableSet()));
    }
}
