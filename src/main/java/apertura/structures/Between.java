package apertura.structures;

import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * The shapes between two drawn slices: their distances from the outline are blended, after the two have been centred on
 * each other (Raya and Udupa, "Shape-based interpolation of multidimensional objects").
 */
final class Between {
    private static final double MOST_CELLS = 20_000;
    private static final double FINEST_MM = 0.25;

    private final Coordinate from;
    private final Coordinate to;

    /** About either centre. */
    private final Lattice lattice;

    private final double[] depthFrom;
    private final double[] depthTo;

    Between(Geometry lower, Geometry upper) {
        from = lower.getCentroid().getCoordinate();
        to = upper.getCentroid().getCoordinate();
        Envelope box = lower.getEnvelopeInternal();
        box.translate(-from.x, -from.y);
        Envelope other = upper.getEnvelopeInternal();
        other.translate(-to.x, -to.y);
        box.expandToInclude(other);
        lattice = new Box(box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY())
                .lattice(Math.max(FINEST_MM, Math.sqrt(box.getArea() / MOST_CELLS)));
        depthFrom = depths(lower, from);
        depthTo = depths(upper, to);
    }

    /** Negative outside. */
    private double[] depths(Geometry area, Coordinate centre) {
        IndexedFacetDistance outline = new IndexedFacetDistance(area);
        IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(area);
        return IntStream.range(0, lattice.nx() * lattice.ny())
                .mapToObj(cell -> new Coordinate(centre.x + lattice.xMm(cell), centre.y + lattice.yMm(cell)))
                .mapToDouble(at -> (locator.locate(at) == Location.EXTERIOR ? -1 : 1)
                        * outline.distance(Areas.FACTORY.createPoint(at)))
                .toArray();
    }

    /** At this share of the way up. */
    Geometry at(double share) {
        Lattice moved = new Lattice(
                lattice.x0Mm() + from.x + share * (to.x - from.x),
                lattice.y0Mm() + from.y + share * (to.y - from.y),
                lattice.dxMm(),
                lattice.dyMm(),
                lattice.nx(),
                lattice.ny());
        return DouglasPeuckerSimplifier.simplify(
                Isolines.of(moved, cell -> (1 - share) * depthFrom[cell] + share * depthTo[cell]), 0.02);
    }
}
