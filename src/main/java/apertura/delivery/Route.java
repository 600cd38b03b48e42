package apertura.delivery;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Orders a beam's segments for little leaf travel: nearest neighbour, then 2-opt. Never worse than the given order. */
final class Route {
    private static final int MOST_STARTS = 12;
    private static final double LEAST_GAIN_MM = 1e-6;

    private final int count;
    private final double[][] travelMm;

    private Route(List<Segment> segments) {
        count = segments.size();
        travelMm = new double[count][count];
        for (int a = 0; a < count; a++) {
            for (int b = 0; b < a; b++) {
                travelMm[a][b] = segments.get(a).travelMm(segments.get(b));
                travelMm[b][a] = travelMm[a][b];
            }
        }
    }

    static List<Segment> through(List<Segment> segments) {
        Route route = new Route(segments);
        int[] best = route.untangled(route.given());
        for (int start = 0; start < Math.min(route.count, MOST_STARTS); start++) {
            int[] order = route.untangled(route.nearestFrom(start));
            if (route.lengthMm(order) < route.lengthMm(best) - LEAST_GAIN_MM) {
                best = order;
            }
        }
        List<Segment> ordered = new ArrayList<>();
        for (int index : best) {
            ordered.add(segments.get(index));
        }
        return List.copyOf(ordered);
    }

    private int[] given() {
        return IntStream.range(0, count).toArray();
    }

    private int[] nearestFrom(int start) {
        int[] order = given();
        swap(order, 0, start);
        for (int i = 1; i < count; i++) {
            for (int j = i + 1; j < count; j++) {
                if (step(order, i - 1, j) < step(order, i - 1, i)) {
                    swap(order, i, j);
                }
            }
        }
        return order;
    }

    /** Reverses stretches for as long as that shortens the way. */
    private int[] untangled(int[] order) {
        boolean shorter = true;
        while (shorter) {
            shorter = false;
            for (int i = 0; i < count; i++) {
                for (int j = i + 1; j < count; j++) {
                    double before = step(order, i - 1, i) + step(order, j, j + 1);
                    if (step(order, i - 1, j) + step(order, i, j + 1) < before - LEAST_GAIN_MM) {
                        for (int k = 0; i + k < j - k; k++) {
                            swap(order, i + k, j - k);
                        }
                        shorter = true;
                    }
                }
            }
        }
        return order;
    }

    private double lengthMm(int[] order) {
        double sum = 0;
        for (int i = 1; i < count; i++) {
            sum += step(order, i - 1, i);
        }
        return sum;
    }

    /** The ends are free: the first shape forms while the gantry turns. */
    private double step(int[] order, int from, int to) {
        return from < 0 || to == count ? 0 : travelMm[order[from]][order[to]];
    }

    private static void swap(int[] order, int a, int b) {
        int kept = order[a];
        order[a] = order[b];
        order[b] = kept;
    }
}
