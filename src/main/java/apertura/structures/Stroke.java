package apertura.structures;

import apertura.model.Slab;
import apertura.model.Vec3;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * What a brush or a polygon covers on a slice.
 *
 * @param normal the axis that the slice lies across, with 0 for x
 * @param widthMm the brush's; on a coronal or a sagittal slice, also how deep a stroke or a polygon reaches
 * @param closed the points are a polygon's corners, and not a brush's path
 */
public record Stroke(int normal, List<Vec3> pointsMm, double widthMm, boolean closed) {
    public Stroke {
        pointsMm = List.copyOf(pointsMm);
    }

    /** For each of the planes, what it covers there. */
    List<Geometry> on(List<Slab> planes) {
        Geometry area = inSlice();
        Vec3 first = pointsMm.get(0);
        return planes.stream()
                .map(plane -> normal != 2
                        ? strips(area, plane.zMm(), normal == 0 ? first.x() : first.y())
                        : plane.lowMm() <= first.z() && first.z() < plane.highMm() ? area : Areas.EMPTY)
                .toList();
    }

    private Geometry inSlice() {
        Coordinate[] path = pointsMm.stream()
                .map(p -> new Coordinate(normal == 0 ? p.y() : p.x(), normal == 2 ? p.y() : p.z()))
                .toArray(Coordinate[]::new);
        if (closed) {
            return path.length < 3
                    ? Areas.EMPTY
                    : Areas.evenOdd(List.of(Stream.of(path)
                            .flatMapToDouble(c -> DoubleStream.of(c.x, c.y))
                            .toArray()));
        }
        return (path.length == 1 ? Areas.FACTORY.createPoint(path[0]) : Areas.FACTORY.createLineString(path))
                .buffer(widthMm / 2, 12);
    }

    private Geometry strips(Geometry area, double zMm, double throughMm) {
        Envelope box = area.getEnvelopeInternal();
        if (area.isEmpty() || zMm <= box.getMinY() || zMm >= box.getMaxY()) {
            return Areas.EMPTY;
        }
        Geometry cuts = area.intersection(Areas.FACTORY.createLineString(
                new Coordinate[] {new Coordinate(box.getMinX() - 1, zMm), new Coordinate(box.getMaxX() + 1, zMm)}));
        double near = throughMm - widthMm / 2;
        double far = throughMm + widthMm / 2;
        return Areas.union(IntStream.range(0, cuts.getNumGeometries())
                .mapToObj(i -> cuts.getGeometryN(i).getEnvelopeInternal())
                .filter(cut -> cut.getWidth() > 0)
                .map(cut -> Areas.FACTORY.toGeometry(
                        normal == 0
                                ? new Envelope(near, far, cut.getMinX(), cut.getMaxX())
                                : new Envelope(cut.getMinX(), cut.getMaxX(), near, far)))
                .toList());
    }
}
