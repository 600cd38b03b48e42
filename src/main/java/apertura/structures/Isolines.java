package apertura.structures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** The part of a lattice where a field is positive, by marching squares. */
final class Isolines {
    /** Keeps an outline off the lattice's points, so that no two touch. */
    private static final double LEAST_SHARE = 0.01;

    private final Lattice lattice;
    private final double[] values;

    /** With a rim of points that lie outside. */
    private final int width;

    /** For each crossed edge, the next. The edges from point p along x and along y are 2p and 2p + 1. */
    private final NavigableMap<Integer, Integer> next = new TreeMap<>();

    private Isolines(Lattice lattice, IntToDoubleFunction field) {
        this.lattice = lattice;
        width = lattice.nx() + 2;
        values = new double[width * (lattice.ny() + 2)];
        Arrays.fill(values, Double.NaN);
        for (int row = 0, cell = 0; row < lattice.ny(); row++) {
            for (int column = 0; column < lattice.nx(); column++) {
                values[column + 1 + width * (row + 1)] = field.applyAsDouble(cell++);
            }
        }
    }

    /** NaN is outside. */
    static Geometry of(Lattice lattice, IntToDoubleFunction field) {
        // No two outlines meet, and a hole's runs the other way round, so no overlay is needed to sort them out.
        Map<Boolean, List<LinearRing>> byKind = new Isolines(lattice, field)
                .trace().stream()
                        .map(xy -> Areas.FACTORY.createLinearRing(Areas.ring(xy)))
                        .collect(Collectors.partitioningBy(ring -> Orientation.isCCW(ring.getCoordinateSequence())));
        IdentityHashMap<LinearRing, List<LinearRing>> holes = new IdentityHashMap<>();
        List<LinearRing> shells = Objects.requireNonNull(byKind.get(false)).stream()
                .sorted(Comparator.comparingDouble(
                        ring -> ring.getEnvelopeInternal().getArea()))
                .toList();
        for (LinearRing hole : Objects.requireNonNull(byKind.get(true))) {
            shells.stream()
                    .filter(shell -> shell.getEnvelopeInternal().covers(hole.getEnvelopeInternal())
                            && PointLocation.isInRing(hole.getCoordinate(), shell.getCoordinates()))
                    .findFirst()
                    .ifPresent(shell -> holes.computeIfAbsent(shell, key -> new ArrayList<>())
                            .add(hole));
        }
        return Areas.FACTORY.createMultiPolygon(shells.stream()
                .map(shell -> Areas.FACTORY.createPolygon(
                        shell, holes.getOrDefault(shell, List.of()).toArray(LinearRing[]::new)))
                .toArray(Polygon[]::new));
    }

    private List<double[]> trace() {
        for (int p = 0; p + width + 1 < values.length; p++) {
            boolean inside = values[p] > 0;
            if (inside != values[p + 1] > 0 || inside != values[p + width] > 0 || inside != values[p + width + 1] > 0) {
                join(p);
            }
        }
        List<double[]> outlines = new ArrayList<>();
        while (!next.isEmpty()) {
            DoubleStream.Builder xy = DoubleStream.builder();
            for (int edge = next.firstKey(); next.containsKey(edge); edge = Objects.requireNonNull(next.remove(edge))) {
                addCrossing(edge, xy);
            }
            outlines.add(xy.build().toArray());
        }
        return outlines;
    }

    /** Going round the square, each edge that enters the inside is joined to the next that leaves it. */
    private void join(int p) {
        int[] corners = {p, p + 1, p + width + 1, p + width};
        int[] edges = {2 * p, 2 * (p + 1) + 1, 2 * (p + width), 2 * p + 1};
        for (int enters = 0; enters < 4; enters++) {
            if (!(values[corners[enters]] > 0) && values[corners[(enters + 1) % 4]] > 0) {
                int leaves = enters + 1;
                while (values[corners[(leaves + 1) % 4]] > 0) {
                    leaves++;
                }
                next.put(edges[enters], edges[leaves % 4]);
            }
        }
    }

    private void addCrossing(int edge, DoubleStream.Builder xy) {
        int from = edge / 2;
        boolean alongX = edge % 2 == 0;
        double share = values[from] / (values[from] - values[from + (alongX ? 1 : width)]);
        share = Double.isNaN(share) ? 0.5 : Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share));
        int row = from / width;
        xy.add(lattice.x0Mm() + (from % width - 1 + (alongX ? share : 0)) * lattice.dxMm());
        xy.add(lattice.y0Mm() + (row - 1 + (alongX ? 0 : share)) * lattice.dyMm());
    }
}
