package apertura.ui.slice;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;

/** Where the three slices cross, and how they are shown. */
final class Navigation {
    /** Always the centre of a dose voxel, so that each slice shows the case's own values. */
    final ObjectProperty<Vec3> cursorMm = new SimpleObjectProperty<>(new Vec3(0, 0, 0));

    final ObjectProperty<CtWindow> window = new SimpleObjectProperty<>(CtWindow.SOFT_TISSUE);
    final ObjectProperty<Set<Slice.Layer>> layers = new SimpleObjectProperty<>(Set.of(Slice.Layer.values()));
    final ObjectProperty<Plane> large = new SimpleObjectProperty<>(Plane.AXIAL);

    /** Goes to the voxel nearest to the point. */
    void moveTo(Grid grid, Vec3 pointMm) {
        cursorMm.set(grid.centreMm(grid.index(
                nearest(grid, 0, grid.nx(), pointMm),
                nearest(grid, 1, grid.ny(), pointMm),
                nearest(grid, 2, grid.nz(), pointMm))));
    }

    private static int nearest(Grid grid, int axis, int size, Vec3 pointMm) {
        return (int) Math.max(0, Math.min(size - 1, Math.round(Plane.index(grid, axis, Plane.part(pointMm, axis)))));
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
