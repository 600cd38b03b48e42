package apertura.ui.slice;

import apertura.model.Case;
import apertura.model.Ct;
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
    /** Always the centre of a voxel of {@link #grid}, so that each slice shows the case's own values. */
    final ObjectProperty<Vec3> cursorMm = new SimpleObjectProperty<>(new Vec3(0, 0, 0));

    final ObjectProperty<CtWindow> window = new SimpleObjectProperty<>(CtWindow.SOFT_TISSUE);
    final ObjectProperty<Set<Slice.Layer>> layers = new SimpleObjectProperty<>(Set.of(Slice.Layer.values()));
    final ObjectProperty<Plane> large = new SimpleObjectProperty<>(Plane.AXIAL);

    /** Whether the slices show the dose less that of the compared plan. */
    final BooleanProperty difference = new SimpleBooleanProperty();

    /** What the slices step through: the CT's voxels where the case is drawn on them, and else the dose's. */
    static Grid grid(Case patientCase) {
        Ct ct = patientCase.ct();
        boolean drawn = patientCase.beams().isEmpty()
                || patientCase.structures().stream().anyMatch(s -> s.contours() != null);
        return ct != null && drawn ? ct.grid() : patientCase.grid();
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
