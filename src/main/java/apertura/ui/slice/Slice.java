package apertura.ui.slice;

import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.controls.Field;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.DoseMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides one picture. Rendering takes a while and touches no widget.
 *
 * @param structures those to be drawn
 * @param lineWidth in pixels
 */
record Slice(
        Case patientCase,
        Viewport view,
        Vec3 cursorMm,
        CtWindow window,
        List<Structure> structures,
        @Nullable DoseMap dose,
        DoseScale scale,
        Set<Layer> layers,
        double lineWidth) {
    /** What can be switched on and off over the anatomy. */
    enum Layer {
        CONTOURS("Contours"),
        WASH("Colour wash"),
        ISODOSES("Isodose lines"),
        BEAMS("Beam axes");

        final String title;

        Layer(String title) {
            this.title = title;
        }
    }

    private interface Brush {
        void paint(int x, int y, double value);
    }

    /** With this many pixels to each of the viewport's. */
    Raster render(double density) {
        return new Slice(
                        patientCase,
                        view.scaled(density),
                        cursorMm,
                        window,
                        structures,
                        dose,
                        scale,
                        layers,
                        lineWidth * density)
                .render();
    }

    private Raster render() {
        Raster raster = Raster.black((int) Math.ceil(view.width()), (int) Math.ceil(view.height()));
        Grid grid = patientCase.grid();
        Plane plane = view.plane();
        Map<Structure, Field> masks = masks();
        Ct ct = patientCase.ct();
        if (ct != null) {
            plane.cut(ct.grid(), cursorMm, voxel -> ct.hu()[voxel])
                    .ifPresent(hu -> paint(raster, ct.grid(), hu, (x, y, v) -> raster.blend(x, y, window.grey(v), 1)));
        } else {
            // Without a CT, tissue grows lighter with each structure that it lies in.
            Field depth = plane.cut(grid, cursorMm, voxel -> 0).orElseThrow();
            for (Field mask : masks.values()) {
                for (int i = 0; i < mask.values().length; i++) {
                    depth.values()[i] += mask.values()[i];
                }
            }
            paint(raster, grid, depth, (x, y, v) -> raster.blend(x, y, 0xdde6f0, Math.min(0.55, 0.2 * v)));
        }
        if (dose != null) {
            plane.cut(grid, cursorMm, dose.dose()::atVoxel).ifPresent(gy -> paintDose(raster, gy));
        }
        if (layers.contains(Layer.CONTOURS)) {
            masks.forEach((structure, mask) ->
                    mask.outline(pen(raster, 1.7 * lineWidth, Raster.rgb(Ink.of(patientCase, structure)))));
        }
        return raster;
    }

    private Map<Structure, Field> masks() {
        Map<Structure, Field> masks = new LinkedHashMap<>();
        // Largest first, so that the small ones are drawn on top.
        structures.stream()
                .sorted(Comparator.comparingInt(Structure::size).reversed())
                .forEach(structure -> {
                    BitSet inside = new BitSet(patientCase.grid().voxelCount());
                    for (int voxel : structure.voxels()) {
                        inside.set(voxel);
                    }
                    view.plane()
                            .cut(patientCase.grid(), cursorMm, voxel -> inside.get(voxel) ? 1 : 0)
                            .ifPresent(mask -> masks.put(structure, mask));
                });
        return masks;
    }

    private void paintDose(Raster raster, Field gy) {
        if (layers.contains(Layer.WASH)) {
            paint(raster, patientCase.grid(), gy, (x, y, v) -> {
                double share = v / scale.referenceGy();
                if (share >= DoseScale.LOWEST) {
                    raster.blend(x, y, scale.rgb(v), 0.28 + 0.2 * Math.min(1, share));
                }
            });
        }
        if (layers.contains(Layer.ISODOSES)) {
            for (double share : DoseScale.ISODOSES) {
                double level = share * scale.referenceGy();
                gy.contour(level, pen(raster, 0.8 * lineWidth, scale.rgb(level)));
            }
        }
    }

    private void paint(Raster raster, Grid grid, Field field, Brush brush) {
        double[] columns = new double[raster.width()];
        Arrays.setAll(columns, x -> Plane.index(grid, view.plane().across, view.acrossMm(x + 0.5)));
        for (int y = 0; y < raster.height(); y++) {
            double row = Plane.index(grid, view.plane().along, view.alongMm(y + 0.5));
            for (int x = 0; x < columns.length; x++) {
                double value = field.interpolate(columns[x], row);
                if (!Double.isNaN(value)) {
                    brush.paint(x, y, value);
                }
            }
        }
    }

    private Field.Segments pen(Raster raster, double thickness, int rgb) {
        Grid grid = patientCase.grid();
        Plane plane = view.plane();
        return (c0, r0, c1, r1) -> raster.line(
                view.x(Plane.mm(grid, plane.across, c0)),
                view.y(Plane.mm(grid, plane.along, r0)),
                view.x(Plane.mm(grid, plane.across, c1)),
                view.y(Plane.mm(grid, plane.along, r1)),
                thickness,
                rgb);
    }
}
