package apertura.structures;

import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Formula;
import apertura.model.Grid;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.polygonize.Polygonizer;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** A formula over contours, worked out plane by plane with polygons, so that no grid coarsens the result. */
final class ContourAlgebra {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final Geometry EMPTY = FACTORY.createPolygon();
    /** How far a margin's outline may stray from the true one. */
    private static final double ERROR_MM = 0.02;

    private static final double SPECK_MM2 = 1e-4;

    private final Case patientCase;
    private final List<Slab> planes;

    private ContourAlgebra(Case patientCase, List<Slab> planes) {
        this.patientCase = patientCase;
        this.planes = planes;
    }

    static Contours contours(Case patientCase, Formula formula, List<Structure> operands) {
        List<Slab> planes = WorkingPlanes.of(patientCase, operands, reachMm(formula));
        List<Geometry> areas = new ContourAlgebra(patientCase, planes).areas(formula);
        List<Slab> slabs = new ArrayList<>();
        for (int p = 0; p < planes.size(); p++) {
            List<double[]> outlines = outlines(areas.get(p));
            if (!outlines.isEmpty()) {
                slabs.add(new Slab(
                        planes.get(p).zMm(),
                        planes.get(p).lowMm(),
                        planes.get(p).highMm(),
                        outlines));
            }
        }
        return Shapes.contours(slabs, List.of(), false);
    }

    private static double reachMm(Formula formula) {
        if (formula instanceof Formula.Combination both) {
            return Math.max(reachMm(both.left()), reachMm(both.right()));
        }
        return formula instanceof Formula.Margin margin ? reachMm(margin.of()) + Math.max(0, margin.mm()) : 0;
    }

    private List<Geometry> areas(Formula formula) {
        if (formula instanceof Formula.Combination both) {
            List<Geometry> left = areas(both.left());
            List<Geometry> right = areas(both.right());
            int operation = switch (both.operator()) {
                case UNION -> OverlayNG.UNION;
                case OVERLAP -> OverlayNG.INTERSECTION;
                case DIFFERENCE -> OverlayNG.DIFFERENCE;
            };
            return each(p -> overlay(left.get(p), right.get(p), operation));
        }
        if (formula instanceof Formula.Margin margin) {
            List<Geometry> of = areas(margin.of()).stream()
                    .map(area -> DouglasPeuckerSimplifier.simplify(area, ERROR_MM))
                    .toList();
            return each(p -> margin.mm() >= 0 ? grown(of, p, margin.mm()) : shrunk(of, p, -margin.mm()));
        }
        Contours contours = formula instanceof Formula.Named named
                ? patientCase.structure(named.name()).contours()
                : null;
        if (contours != null) {
            return each(p -> contours.at(planes.get(p).zMm())
                    .map(slab -> evenOdd(slab.outlines()))
                    .orElse(EMPTY));
        }
        BitSet voxels = Definitions.voxels(patientCase, formula);
        return each(p -> squares(voxels, planes.get(p).zMm()));
    }

    private List<Geometry> each(IntFunction<Geometry> area) {
        return IntStream.range(0, planes.size()).parallel().mapToObj(area).toList();
    }

    /**
     * A ball reaches less far sideways on planes further away. An outermost contour reaches from its end face; the
     * others from their own plane, since the corners of their slabs are no part of the organ.
     */
    private Geometry grown(List<Geometry> areas, int p, double mm) {
        List<Geometry> parts = new ArrayList<>(List.of(EMPTY));
        for (int q = 0; q < planes.size(); q++) {
            boolean outermost = q != p && areas.get(q + Integer.signum(p - q)).isEmpty();
            double awayMm = awayMm(p, q, outermost);
            if (!areas.get(q).isEmpty() && (awayMm < mm - 1e-6 || q == p)) {
                parts.add(buffer(areas.get(q), Math.sqrt(mm * mm - awayMm * awayMm)));
            }
        }
        return polygons(OverlayNGRobust.union(parts));
    }

    private Geometry shrunk(List<Geometry> areas, int p, double mm) {
        double z = planes.get(p).zMm();
        if (z - planes.get(0).lowMm() < mm - 1e-6
                || planes.get(planes.size() - 1).highMm() - z < mm - 1e-6) {
            return EMPTY;
        }
        Geometry core = areas.get(p);
        for (int q = 0; q < planes.size() && !core.isEmpty(); q++) {
            double awayMm = awayMm(p, q, q != p && areas.get(q).isEmpty());
            if (awayMm < mm - 1e-6) {
                core = overlay(
                        core, buffer(areas.get(q), -Math.sqrt(mm * mm - awayMm * awayMm)), OverlayNG.INTERSECTION);
            }
        }
        return core;
    }

    private double awayMm(int from, int to, boolean toFace) {
        Slab other = planes.get(to);
        return Math.abs(planes.get(from).zMm() - (!toFace ? other.zMm() : to > from ? other.lowMm() : other.highMm()));
    }

    private static Geometry buffer(Geometry area, double mm) {
        // A chord over the angle a lies r a² / 8 inside its arc.
        int chordsInQuarter = (int) Math.ceil(Math.PI / 2 * Math.sqrt(Math.abs(mm) / (8 * ERROR_MM)));
        BufferParameters round = new BufferParameters(Math.max(8, chordsInQuarter));
        round.setSimplifyFactor(Math.min(0.01, ERROR_MM / Math.max(ERROR_MM, Math.abs(mm))));
        return BufferOp.bufferOp(area, mm, round);
    }

    private static Geometry overlay(Geometry left, Geometry right, int operation) {
        return polygons(OverlayNGRobust.overlay(left, right, operation));
    }

    /** Without the lines and points that are left where two areas only touch. */
    private static Geometry polygons(Geometry geometry) {
        return FACTORY.createMultiPolygon(IntStream.range(0, geometry.getNumGeometries())
                .mapToObj(geometry::getGeometryN)
                .filter(part -> part instanceof Polygon && part.getArea() > SPECK_MM2)
                .toArray(Polygon[]::new));
    }

    private static Geometry evenOdd(List<double[]> outlines) {
        Geometry area = EMPTY;
        for (double[] xy : outlines) {
            Coordinate[] ring = IntStream.rangeClosed(0, xy.length / 2)
                    .mapToObj(i -> new Coordinate(xy[2 * i % xy.length], xy[2 * i % xy.length + 1]))
                    .toArray(Coordinate[]::new);
            Polygon polygon = FACTORY.createPolygon(ring);
            area = overlay(area, polygon.isValid() ? polygon : mended(ring), OverlayNG.SYMDIFFERENCE);
        }
        return area;
    }

    /** A keyhole or a figure of eight is no valid polygon: of the faces that its line encloses, the odd ones count. */
    private static Geometry mended(Coordinate[] ring) {
        Polygonizer faces = new Polygonizer();
        faces.add(OverlayNGRobust.union(FACTORY.createLineString(ring)));
        Geometry all = faces.getGeometry();
        List<Geometry> inside = new ArrayList<>(List.of(EMPTY));
        for (int f = 0; f < all.getNumGeometries(); f++) {
            Geometry face = all.getGeometryN(f);
            if (!face.isEmpty()
                    && PointLocation.isInRing(face.getInteriorPoint().getCoordinate(), ring)) {
                inside.add(face);
            }
        }
        return polygons(OverlayNGRobust.union(inside));
    }

    private Geometry squares(BitSet voxels, double zMm) {
        Grid grid = patientCase.grid();
        Vec3 origin = grid.originMm();
        Vec3 spacing = grid.spacingMm();
        int first = grid.voxelAt(new Vec3(origin.x(), origin.y(), zMm));
        List<Geometry> runs = new ArrayList<>(List.of(EMPTY));
        for (int iy = 0; first >= 0 && iy < grid.ny(); iy++) {
            BitSet row = voxels.get(first + iy * grid.nx(), first + (iy + 1) * grid.nx());
            for (int from = row.nextSetBit(0); from >= 0; from = row.nextSetBit(row.nextClearBit(from))) {
                runs.add(FACTORY.toGeometry(new Envelope(
                        origin.x() + (from - 0.5) * spacing.x(),
                                origin.x() + (row.nextClearBit(from) - 0.5) * spacing.x(),
                        origin.y() + (iy - 0.5) * spacing.y(), origin.y() + (iy + 0.5) * spacing.y())));
            }
        }
        return polygons(OverlayNGRobust.union(runs));
    }

    private static List<double[]> outlines(Geometry area) {
        Geometry rings = DouglasPeuckerSimplifier.simplify(area, ERROR_MM / 10).getBoundary();
        List<double[]> outlines = new ArrayList<>();
        for (int r = 0; r < rings.getNumGeometries(); r++) {
            Coordinate[] ring = rings.getGeometryN(r).getCoordinates();
            if (ring.length > 3) {
                // To a ten-thousandth of a millimetre, which DICOM's decimals hold exactly.
                outlines.add(IntStream.range(0, 2 * ring.length - 2)
                        .mapToDouble(i -> Math.rint(1e4 * ring[i / 2].getOrdinate(i % 2)) / 1e4)
                        .toArray());
            }
        }
        return outlines;
    }
}
