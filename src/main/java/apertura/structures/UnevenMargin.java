package apertura.structures;

import apertura.model.Formula;
import apertura.model.Side;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/**
 * A margin in one plane that differs by direction: the area is swept with four quarters of ellipses. The new outline is
 * part of the convolution of the two boundaries (Guibas, Ramshaw and Stolfi, "A kinetic framework for computational
 * geometry"), so each face of that curve lies wholly inside or outside.
 */
final class UnevenMargin {
    /** A side without a margin gets this one, so that the kernel has an area. */
    private static final double LEAST_MM = 1e-3;

    /** Counter-clockwise. */
    private final Coordinate[] kernel;

    private UnevenMargin(Formula.Margin margin, double share, int chordsInQuarter) {
        kernel = new Coordinate[4 * chordsInQuarter];
        Arrays.setAll(kernel, k -> {
            double cos = Math.cos(2 * Math.PI * k / kernel.length);
            double sin = Math.sin(2 * Math.PI * k / kernel.length);
            // Inwards, the left side moves to the right.
            double sign = margin.isInwards() ? -1 : 1;
            return new Coordinate(
                    sign * cos * Math.max(LEAST_MM, share * margin.widthMm(Side.of(0, cos > 0))),
                    sign * sin * Math.max(LEAST_MM, share * margin.widthMm(Side.of(1, sin > 0))));
        });
    }

    /** With this share of the margin's widths in the plane. */
    static Geometry of(Geometry area, Formula.Margin margin, double share, int chordsInQuarter) {
        if (area.isEmpty()) {
            return area;
        }
        UnevenMargin sweep = new UnevenMargin(margin, share, chordsInQuarter);
        // The normal form has the inside on the right; the curve needs what grows on its left.
        Geometry rings = (margin.isInwards() ? area.norm() : area.norm().reverse()).getBoundary();
        List<Geometry> curves = new ArrayList<>();
        for (int r = 0; r < rings.getNumGeometries(); r++) {
            curves.add(sweep.convolution(rings.getGeometryN(r).getCoordinates()));
        }
        PreparedGeometry prepared = PreparedGeometryFactory.prepare(area);
        return Areas.faces(
                curves,
                point -> margin.isInwards()
                        ? prepared.containsProperly(sweep.reflectedAt(point))
                        : prepared.intersects(sweep.reflectedAt(point)));
    }

    private Geometry reflectedAt(Coordinate point) {
        return Areas.FACTORY.createPolygon(IntStream.rangeClosed(0, kernel.length)
                .mapToObj(k ->
                        new Coordinate(point.x - kernel[k % kernel.length].x, point.y - kernel[k % kernel.length].y))
                .toArray(Coordinate[]::new));
    }

    private Geometry convolution(Coordinate[] ring) {
        CoordinateList curve = new CoordinateList();
        Coordinate before = ring[ring.length - 2];
        int k = support(before, ring[0]);
        for (int i = 0; i + 1 < ring.length; before = ring[i++]) {
            int last = support(ring[i], ring[i + 1]);
            int turn = Orientation.index(before, ring[i], ring[i + 1]) == Orientation.CLOCKWISE ? -1 : 1;
            curve.add(new Coordinate(ring[i].x + kernel[k].x, ring[i].y + kernel[k].y), false);
            while (k != last) {
                k = Math.floorMod(k + turn, kernel.length);
                curve.add(new Coordinate(ring[i].x + kernel[k].x, ring[i].y + kernel[k].y), false);
            }
        }
        curve.closeRing();
        return Areas.FACTORY.createLineString(curve.toCoordinateArray());
    }

    /** The kernel's corner that lies furthest to the right of an edge. */
    private int support(Coordinate from, Coordinate to) {
        int best = 0;
        for (int k = 1; k < kernel.length; k++) {
            if ((kernel[k].x - kernel[best].x) * (to.y - from.y) > (kernel[k].y - kernel[best].y) * (to.x - from.x)) {
                best = k;
            }
        }
        return best;
    }
}
