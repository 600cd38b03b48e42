package apertura.ui.slice;

import apertura.dose.Dose;
import apertura.evaluation.picture.PlaneValues;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Palette;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.DoseMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides one picture. Rendering takes a while and touches no widget.
 *
 * @param structures those to be drawn
 * @param less a dose to take from the first, whose difference is then shown in its place
 * @param lineWidth in pixels
 */
record Slice(
        Case patientCase,
        Viewport view,
        Vec3 cursorMm,
        CtWindow window,
        List<Structure> structures,
        @Nullable DoseMap dose,
        @Nullable DoseMap less,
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
                        less,
                        scale,
                        layers,
                        lineWidth * density)
                .render();
    }

    private Raster render() {
        Raster raster = Raster.black((int) Math.ceil(view.width()), (int) Math.ceil(view.height()));
        Grid grid = patientCase.grid();
        Plane plane = view.plane();
        // Largest first, so that the small ones are drawn on top.
        List<Section> sections = structures.stream()
                .sorted(Comparator.comparingInt(Structure::size).reversed())
                .flatMap(structure -> Section.of(patientCase, structure, plane, cursorMm).stream())
                .toList();
        Ct ct = patientCase.ct();
        if (ct != null) {
            plane.cut(ct.grid(), cursorMm, voxel -> ct.hu()[voxel])
                    .ifPresent(hu -> paint(raster, ct.grid(), hu, (x, y, v) -> raster.blend(x, y, window.grey(v), 1)));
        } else {
            // Without a CT, tissue grows lighter with each structure that it lies in.
            plane.cut(grid, cursorMm, voxel -> 0).ifPresent(depth -> {
                for (Section section : sections) {
                    for (int i = 0; i < depth.values().length; i++) {
                        depth.values()[i] += section.mask().values()[i];
                    }
                }
                paint(raster, grid, depth, (x, y, v) -> raster.blend(x, y, 0xdde6f0, Math.min(0.55, 0.2 * v)));
            });
        }
        if (dose != null) {
            paintDose(raster, dose.dose());
        }
        if (layers.contains(Layer.CONTOURS)) {
            sections.forEach(section -> paintOutline(raster, section));
            structures.forEach(structure -> paintMarkers(raster, structure));
        }
        return raster;
    }

    /** On its own plane a contour is drawn as it was given. */
    private void paintOutline(Raster raster, Section section) {
        int rgb = Raster.rgb(Ink.of(patientCase, section.structure()));
        Contours contours = section.structure().contours();
        if (contours == null || view.plane() != Plane.AXIAL) {
            section.mask().outline(pen(raster, section.grid(), 1.7 * lineWidth, rgb));
            return;
        }
        for (double[] xy : contours.at(cursorMm.z()).map(Slab::outlines).orElse(List.of())) {
            for (int to = 0, from = xy.length - 2; to < xy.length; from = to, to += 2) {
                raster.line(
                        view.x(xy[from]),
                        view.y(xy[from + 1]),
                        view.x(xy[to]),
                        view.y(xy[to + 1]),
                        1.7 * lineWidth,
                        rgb);
            }
        }
    }

    private void paintMarkers(Raster raster, Structure structure) {
        Contours contours = structure.contours();
        int through = view.plane().through;
        for (Vec3 point : contours == null ? List.<Vec3>of() : contours.pointsMm()) {
            if (Math.abs(Plane.part(point.minus(cursorMm), through))
                    <= 0.501 * Plane.part(Navigation.grid(patientCase).spacingMm(), through)) {
                for (double arm : new double[] {-4 * lineWidth, 4 * lineWidth}) {
                    raster.line(
                            view.x(point) - 4 * lineWidth,
                            view.y(point) - arm,
                            view.x(point) + 4 * lineWidth,
                            view.y(point) + arm,
                            1.7 * lineWidth,
                            Raster.rgb(Ink.of(patientCase, structure)));
                }
            }
        }
    }

    private void paintDose(Raster raster, Dose shown) {
        Grid grid = shown.isStored() ? Navigation.grid(patientCase) : patientCase.grid();
        if (less != null) {
            Dose other = less.dose();
            DifferenceScale colours = DifferenceScale.of(scale);
            view.plane()
                    .cut(grid, cursorMm, voxel -> shown.at(grid.centreMm(voxel)) - other.at(grid.centreMm(voxel)))
                    .ifPresent(gy -> paint(
                            raster, grid, gy, (x, y, v) -> raster.blend(x, y, colours.rgb(v), colours.opacity(v))));
        } else {
            view.plane()
                    .cut(grid, cursorMm, shown.isStored() ? voxel -> shown.at(grid.centreMm(voxel)) : shown::atVoxel)
                    .ifPresent(gy -> paintDose(raster, grid, gy));
        }
    }

    private void paintDose(Raster raster, Grid grid, PlaneValues gy) {
        if (layers.contains(Layer.WASH)) {
            paint(raster, grid, gy, (x, y, v) -> {
                double share = v / scale.referenceGy();
                if (share >= DoseScale.LOWEST) {
                    raster.blend(x, y, scale.rgb(v), 0.28 + 0.2 * Math.min(1, share));
                }
            });
        }
        if (layers.contains(Layer.ISODOSES)) {
            for (double share : Palette.ISODOSES) {
                double level = share * scale.referenceGy();
                gy.contour(level, pen(raster, grid, 0.8 * lineWidth, scale.rgb(level)));
            }
        }
    }

    private void paint(Raster raster, Grid grid, PlaneValues field, Brush brush) {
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

    private PlaneValues.Segments pen(Raster raster, Grid grid, double thickness, int rgb) {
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
