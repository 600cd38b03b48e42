package apertura.structures;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.polygonize.Polygonizer;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** Outlines as JTS polygons, and back. */
final class Areas {
    static final GeometryFactory FACTORY = new GeometryFactory();
    static final Geometry EMPTY = FACTORY.createPolygon();

    private static final double SPECK_MM2 = 1e-4;

    /** A point that changes an outline by less than this is left out. */
    private static final double NEEDLESS_MM = 0.002;

    private Areas() {}

    static Geometry overlay(Geometry left, Geometry right, int operation) {
        return polygons(OverlayNGRobust.overlay(left, right, operation));
    }

    static Geometry union(List<Geometry> parts) {
        return parts.isEmpty() ? EMPTY : polygons(OverlayNGRobust.union(parts));
    }

    /** Without the lines and points that are left where two areas only touch. */
    private static Geometry polygons(Geometry geometry) {
        return FACTORY.createMultiPolygon(IntStream.range(0, geometry.getNumGeometries())
                .mapToObj(geometry::getGeometryN)
                .filter(part -> part instanceof Polygon && part.getArea() > SPECK_MM2)
                .toArray(Polygon[]::new));
    }

    /** What an odd number of the outlines surround. */
    static Geometry evenOdd(List<double[]> outlines) {
        if (outlines.size() != 1) {
            int half = outlines.size() / 2;
            return outlines.isEmpty()
                    ? EMPTY
                    : overlay(
                            evenOdd(outlines.subList(0, half)),
                            evenOdd(outlines.subList(half, outlines.size())),
                            OverlayNG.SYMDIFFERENCE);
        }
        Coordinate[] ring = ring(outlines.get(0));
        Polygon polygon = FACTORY.createPolygon(ring);
        // A keyhole or a figure of eight is no valid polygon.
        return polygon.isValid()
                ? polygons(polygon)
                : faces(List.of(FACTORY.createLineString(ring)), point -> PointLocation.isInRing(point, ring));
    }

    static Coordinate[] ring(double[] xy) {
        return IntStream.rangeClosed(0, xy.length / 2)
                .mapToObj(i -> new Coordinate(xy[2 * i % xy.length], xy[2 * i % xy.length + 1]))
                .toArray(Coordinate[]::new);
    }

    /** Of the faces that the lines enclose, those with a point that passes the test. */
    static Geometry faces(List<Geometry> lines, Predicate<Coordinate> inside) {
        Polygonizer faces = new Polygonizer();
        faces.add(OverlayNGRobust.union(lines));
        Geometry all = faces.getGeometry();
        return union(IntStream.range(0, all.getNumGeometries())
                .mapToObj(all::getGeometryN)
                .filter(face ->
                        !face.isEmpty() && inside.test(face.getInteriorPoint().getCoordinate()))
                .toList());
    }

    /** The voxels of the grid's plane that holds this z. */
    static Geometry squares(Grid grid, BitSet voxels, double zMm) {
        Vec3 origin = grid.originMm();
        Vec3 spacing = grid.spacingMm();
        int first = grid.voxelAt(new Vec3(origin.x(), origin.y(), zMm));
        List<Geometry> runs = new ArrayList<>();
        for (int iy = 0; first >= 0 && iy < grid.ny(); iy++) {
            BitSet row = voxels.get(first + iy * grid.nx(), first + (iy + 1) * grid.nx());
            for (int from = row.nextSetBit(0); from >= 0; from = row.nextSetBit(row.nextClearBit(from))) {
                runs.add(FACTORY.toGeometry(new Envelope(
                        origin.x() + (from - 0.5) * spacing.x(),
                        origin.x() + (row.nextClearBit(from) - 0.5) * spacing.x(),
                        origin.y() + (iy - 0.5) * spacing.y(),
                        origin.y() + (iy + 0.5) * spacing.y())));
            }
        }
        return union(runs);
    }

    static List<double[]> outlines(Geometry area) {
        Geometry rings = DouglasPeuckerSimplifier.simplify(area, NEEDLESS_MM).getBoundary();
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
