package apertura.evaluation.picture;

import apertura.dose.Dose;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Palette;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.Lattice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides one picture of dose on the anatomy, in the window or in the report.
 *
 * @param throughMm the slice's position
 * @param less a dose to take from the first, whose difference is then shown in its place
 * @param lineWidth in pixels
 */
public record Slice(
        Case patientCase,
        Viewport view,
        double throughMm,
        CtWindow window,
        List<Outlined> structures,
        @Nullable Dose dose,
        @Nullable Dose less,
        DoseScale scale,
        Set<Layer> layers,
        double lineWidth) {
    private static final int WASH_STEPS = 256;

    /** A structure to draw, and its colour. */
    public record Outlined(Structure structure, int rgb) {
        public static Outlined of(Case patientCase, Structure structure) {
            return new Outlined(structure, Palette.of(patientCase, structure));
        }
    }

    /** What can be switched on and off over the anatomy. */
    public enum Layer {
        CONTOURS("Contours"),
        WASH("Colour wash"),
        ISODOSES("Isodose lines"),
        BEAMS("Beam axes"),
        AIR("Dose outside the skin"),
        UNKNOWN("Hatch where dose is unknown");

        public static final Set<Layer> USUAL = Set.of(CONTOURS, WASH, ISODOSES, BEAMS, UNKNOWN);

        public final String title;

        Layer(String title) {
            this.title = title;
        }
    }

    private interface Row {
        void paint(int y, float[] values);
    }

    /** With this many pixels to each of the viewport's. */
    public Raster render(double density) {
        return new Slice(
                        patientCase,
                        view.scaled(density),
                        throughMm,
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
        paintAnatomy(raster);
        if (dose != null) {
            paintDose(raster, dose);
        }
        if (layers.contains(Layer.CONTOURS)) {
            // Largest first, so that the small ones are drawn on top.
            structures.stream()
                    .sorted(Comparator.comparingInt(shown -> -shown.structure.size()))
                    .forEach(shown -> paintOutline(raster, shown));
        }
        return raster;
    }

    private Optional<Section> section(Structure structure) {
        return Section.of(patientCase, structure, view.plane(), throughMm);
    }

    private void paintAnatomy(Raster raster) {
        Ct ct = patientCase.ct();
        if (ct != null) {
            short[] hu = ct.hu();
            view.plane()
                    .cut(ct.grid(), throughMm, voxel -> hu[voxel])
                    .ifPresent(values -> rows(
                            raster, ct.grid(), values, (y, row) -> window.paint(row, raster.argb(), y * row.length)));
            return;
        }
        // Without a CT, tissue grows lighter with each structure that it lies in.
        structures.stream()
                .flatMap(shown -> section(shown.structure).stream())
                .forEach(section -> rows(raster, section.grid(), section.mask(), (y, row) -> {
                    for (int x = 0; x < row.length; x++) {
                        if (row[x] > 0) {
                            raster.blend(x, y, 0x8a939c, 0.3 * row[x]);
                        }
                    }
                }));
    }

    /** A solid line with a dark edge, which shows on any wash. On its own plane a contour is drawn as it was given. */
    private void paintOutline(Raster raster, Outlined shown) {
        List<double[]> pieces = new ArrayList<>();
        Contours contours = shown.structure.contours();
        if (contours == null || view.plane() != Plane.AXIAL) {
            section(shown.structure).ifPresent(section -> section.mask().outline(onto(section.grid(), pieces)));
        } else {
            for (double[] xy : contours.at(throughMm).map(Slab::outlines).orElse(List.of())) {
                for (int to = 0, from = xy.length - 2; to < xy.length; from = to, to += 2) {
                    pieces.add(
                            new double[] {view.x(xy[from]), view.y(xy[from + 1]), view.x(xy[to]), view.y(xy[to + 1])});
                }
            }
        }
        int through = view.plane().through;
        for (Vec3 point : contours == null ? List.<Vec3>of() : contours.pointsMm()) {
            if (Math.abs(Plane.part(point, through) - throughMm)
                    <= 0.501 * Plane.part(Plane.steps(patientCase).spacingMm(), through)) {
                for (double arm : new double[] {-4 * lineWidth, 4 * lineWidth}) {
                    pieces.add(new double[] {
                        view.x(point) - 4 * lineWidth,
                        view.y(point) - arm,
                        view.x(point) + 4 * lineWidth,
                        view.y(point) + arm
                    });
                }
            }
        }
        pieces.forEach(piece -> raster.line(piece, 3.2 * lineWidth, 0x101010, Raster.Stencil.ALL));
        pieces.forEach(piece -> raster.line(piece, 1.5 * lineWidth, shown.rgb, Raster.Stencil.ALL));
    }

    private void paintDose(Raster raster, Dose shown) {
        Dose other = less;
        Grid grid = other != null && other.ownGrid().voxelCc() < shown.ownGrid().voxelCc()
                ? other.ownGrid()
                : shown.ownGrid();
        PlaneValues gy = values(shown, grid);
        if (other != null) {
            float[] subtracted = values(other, grid).values();
            for (int i = 0; i < subtracted.length; i++) {
                gy.values()[i] -= subtracted[i];
            }
        }
        boolean[] patient = patient(raster);
        int[] colours = IntStream.rangeClosed(0, WASH_STEPS)
                .map(step -> scale.rgbAt((double) step / WASH_STEPS))
                .toArray();
        double lowGy = Math.max(scale.lowGy(), Double.MIN_NORMAL);
        double stepsPerGy = WASH_STEPS / (scale.highGy() - lowGy);
        double opacity = layers.contains(Layer.WASH) ? scale.style().opacity() : 0;
        DifferenceScale difference = DifferenceScale.of(scale);
        int hatch = layers.contains(Layer.UNKNOWN) ? (int) Math.max(4, 10 * lineWidth) : 0;
        rows(raster, grid, gy, (y, row) -> {
            for (int x = 0; x < row.length; x++) {
                if (!patient[x + row.length * y]) {
                    continue;
                }
                if (Float.isNaN(row[x])) {
                    if (hatch > 0 && (x + y) % hatch == 0) {
                        raster.blend(x, y, 0xffffff, 0.3);
                    }
                } else if (other != null) {
                    raster.blend(x, y, difference.rgb(row[x]), difference.opacity(row[x]));
                } else if (row[x] >= lowGy) {
                    raster.blend(x, y, colours[Math.min(WASH_STEPS, (int) ((row[x] - lowGy) * stepsPerGy))], opacity);
                }
            }
        });
        if (other == null && layers.contains(Layer.ISODOSES)) {
            scale.isodoses().forEach(isodose -> paintIsodose(raster, grid, gy, isodose, patient));
        }
    }

    /** On the case's own grid, the two nearest planes of voxels give what {@link Dose#between} would, and far quicker. */
    private PlaneValues values(Dose of, Grid grid) {
        Plane plane = view.plane();
        Optional<PlaneValues> nearest =
                grid.equals(of.ownGrid()) && grid.equals(of.patientCase().grid()) && !of.isStored()
                        ? plane.cut(grid, throughMm, of::atVoxel)
                        : Optional.empty();
        double index = Plane.index(grid, plane.through, throughMm);
        double off = index - (double) Math.round(index);
        nearest.filter(near -> Math.abs(off) > 1e-6)
                .ifPresent(near -> plane.cut(
                                grid, Plane.mm(grid, plane.through, index - off + Math.signum(off)), of::atVoxel)
                        .ifPresent(next -> {
                            for (int i = 0; i < near.values().length; i++) {
                                near.values()[i] += Float.isNaN(next.values()[i])
                                        ? 0
                                        : (float) Math.abs(off) * (next.values()[i] - near.values()[i]);
                            }
                        }));
        return nearest.orElseGet(() -> plane.sample(grid, throughMm, of::between));
    }

    /** Thin and dashed, so that it is never taken for a contour. */
    private void paintIsodose(Raster raster, Grid grid, PlaneValues gy, DoseScale.Isodose isodose, boolean[] patient) {
        List<double[]> pieces = new ArrayList<>();
        gy.contour(isodose.gy(), onto(grid, pieces));
        int period = (int) Math.max(5, 7 * lineWidth);
        for (double[] piece : pieces) {
            boolean flat = Math.abs(piece[2] - piece[0]) > Math.abs(piece[3] - piece[1]);
            raster.line(
                    piece,
                    0.9 * lineWidth,
                    isodose.rgb(),
                    (x, y) -> (flat ? x : y) % period < 0.62 * period && patient[x + raster.width() * y]);
        }
    }

    /** The pixels within the skin or a bolus; all of them where the case has no outline. */
    private boolean[] patient(Raster raster) {
        boolean[] inside = new boolean[raster.argb().length];
        Optional<Structure> body = layers.contains(Layer.AIR) ? Optional.empty() : patientCase.body();
        if (body.isEmpty()) {
            Arrays.fill(inside, true);
            return inside;
        }
        Lattice pixels = new Lattice(
                view.acrossMm(0.5),
                view.alongMm(0.5),
                1 / view.pixelsPerMm(),
                1 / view.pixelsPerMm(),
                raster.width(),
                raster.height());
        Stream.concat(
                        body.stream(),
                        patientCase.structures().stream()
                                .filter(s -> s.traits().type().equals(Traits.BOLUS)))
                .forEach(structure -> {
                    Contours contours = structure.contours();
                    if (contours != null && view.plane() == Plane.AXIAL) {
                        contours.at(throughMm)
                                .ifPresent(slab -> pixels.inside(
                                        slab.outlines(), (from, to) -> Arrays.fill(inside, from, to, true)));
                    } else {
                        section(structure)
                                .ifPresent(section -> rows(raster, section.grid(), section.mask(), (y, row) -> {
                                    for (int x = 0; x < row.length; x++) {
                                        inside[x + row.length * y] |= row[x] >= 0.5;
                                    }
                                }));
                    }
                });
        return inside;
    }

    /** Hands over the field's value at each pixel, row by row; NaN where it has none. */
    private void rows(Raster raster, Grid grid, PlaneValues field, Row row) {
        double[] columns = new double[raster.width()];
        Arrays.setAll(columns, x -> Plane.index(grid, view.plane().across, view.acrossMm(x + 0.5)));
        float[] values = new float[columns.length];
        for (int y = 0; y < raster.height(); y++) {
            field.interpolate(columns, Plane.index(grid, view.plane().along, view.alongMm(y + 0.5)), values);
            row.paint(y, values);
        }
    }

    /** Collects a contour's pieces, in pixels. */
    private PlaneValues.Segments onto(Grid grid, List<double[]> pieces) {
        Plane plane = view.plane();
        return (c0, r0, c1, r1) -> pieces.add(new double[] {
            view.x(Plane.mm(grid, plane.across, c0)), view.y(Plane.mm(grid, plane.along, r0)),
            view.x(Plane.mm(grid, plane.across, c1)), view.y(Plane.mm(grid, plane.along, r1))
        });
    }
}
