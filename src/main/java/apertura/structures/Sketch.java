package apertura.structures;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Definition;
import apertura.model.Formula;
import apertura.model.Progress;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;

/** A structure while it is drawn. Each change gives a new sketch, which shares the slices that it leaves alone. */
public final class Sketch {
    /** One against the next, with or without outlines. */
    private final List<Slab> planes;

    /** Each plane's area in mm², so that a stroke need not measure the whole structure. */
    private final double[] areasMm2;

    private Sketch(List<Slab> planes, @Nullable Sketch before) {
        this.planes = planes;
        areasMm2 = IntStream.range(0, planes.size())
                .mapToDouble(p -> before != null && before.planes.get(p).equals(planes.get(p))
                        ? before.areasMm2[p]
                        : Scanlines.areaMm2(planes.get(p).outlines()))
                .toArray();
    }

    public static Sketch empty(Case patientCase) {
        return new Sketch(WorkingPlanes.forDrawing(patientCase, List.of()), null);
    }

    /** Voxels become their outlines. */
    public static Sketch of(Case patientCase, Structure structure) {
        if (structure.isMarker()) {
            throw new BadInputException(structure.name() + " is a point, and has no outline to edit");
        }
        Contours contours = structure.contours();
        BitSet voxels = contours == null ? Masks.of(structure.voxels()) : new BitSet();
        return new Sketch(
                WorkingPlanes.forDrawing(patientCase, List.of(structure)).stream()
                        .map(plane -> contours == null
                                ? plane.with(Areas.outlines(Areas.squares(patientCase.grid(), voxels, plane.zMm())))
                                : contours.at(plane.zMm())
                                        .map(slab -> plane.with(slab.outlines()))
                                        .orElse(plane))
                        .toList(),
                null);
    }

    /** Where a field, which is smooth between the points of a lattice, exceeds a level within the patient's outline. */
    public static Sketch above(Case patientCase, Lattice lattice, ToDoubleFunction<Vec3> field, double level) {
        Sketch body =
                patientCase.body().map(outline -> of(patientCase, outline)).orElse(null);
        return new Sketch(
                (body == null ? empty(patientCase) : body)
                        .planes.parallelStream()
                                .map(plane -> {
                                    Geometry area = Isolines.of(
                                            lattice,
                                            cell -> field.applyAsDouble(
                                                            new Vec3(lattice.xMm(cell), lattice.yMm(cell), plane.zMm()))
                                                    - level);
                                    return plane.with(Areas.outlines(
                                            body == null || area.isEmpty()
                                                    ? area
                                                    : Areas.overlay(
                                                            area,
                                                            Areas.evenOdd(plane.outlines()),
                                                            OverlayNG.INTERSECTION)));
                                })
                                .toList(),
                null);
    }

    public Sketch plus(Stroke stroke) {
        return with(stroke, OverlayNG.UNION);
    }

    public Sketch minus(Stroke stroke) {
        return with(stroke, OverlayNG.DIFFERENCE);
    }

    private Sketch with(Stroke stroke, int operation) {
        List<Geometry> covered = stroke.on(planes);
        return new Sketch(
                IntStream.range(0, planes.size())
                        .mapToObj(p -> covered.get(p).isEmpty()
                                ? planes.get(p)
                                : planes.get(p).with(Areas.outlines(Areas.overlay(area(p), covered.get(p), operation))))
                        .toList(),
                this);
    }

    /** Without anything on the axial slice at this z. */
    public Sketch cleared(double zMm) {
        return new Sketch(
                planes.stream()
                        .map(plane -> plane.lowMm() <= zMm && zMm < plane.highMm() ? plane.with(List.of()) : plane)
                        .toList(),
                this);
    }

    /** With every empty slice between two drawn ones filled. */
    public Sketch interpolated(Progress progress) {
        List<Slab> filled = new ArrayList<>(planes);
        int[] drawn = IntStream.range(0, planes.size())
                .filter(p -> !area(p).isEmpty())
                .toArray();
        for (int d = 1; d < drawn.length; d++) {
            progress.report("Interpolating", (double) d / drawn.length);
            if (drawn[d] - drawn[d - 1] > 1) {
                Between between = new Between(area(drawn[d - 1]), area(drawn[d]));
                double lowMm = planes.get(drawn[d - 1]).zMm();
                for (int p = drawn[d - 1] + 1; p < drawn[d]; p++) {
                    double share = (planes.get(p).zMm() - lowMm)
                            / (planes.get(drawn[d]).zMm() - lowMm);
                    filled.set(p, planes.get(p).with(Areas.outlines(between.at(share))));
                }
            }
        }
        return new Sketch(List.copyOf(filled), this);
    }

    private Geometry area(int plane) {
        return Areas.evenOdd(planes.get(plane).outlines());
    }

    public Contours contours() {
        double mm3 = IntStream.range(0, planes.size())
                .mapToDouble(p -> areasMm2[p] * planes.get(p).thicknessMm())
                .sum();
        return new Contours(
                planes.stream().filter(plane -> !plane.outlines().isEmpty()).toList(), List.of(), mm3 / 1000, false);
    }

    /** As a definition that keeps the type and the density of the structure that it replaces, if any. */
    public Definition definition(String name, Traits traits) {
        return new Definition.Shape(
                name,
                new Formula.Drawn(
                        new Traits(null, traits.type().replaceAll("\\W", "_"), traits.density()),
                        PackedSlabs.pack(contours().slabs())));
    }
}
