package apertura.model;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A function that is linear between its knots, and level beyond the outer ones. */
public record Curve(List<Double> x, List<Double> y) {
    public Curve {
        x = List.copyOf(x);
        y = List.copyOf(y);
        if (x.size() < 2 || x.size() != y.size()) {
            throw new BadInputException("a table needs at least two pairs of numbers");
        }
        for (int i = 0; i < x.size(); i++) {
            if (!Double.isFinite(x.get(i) + y.get(i)) || y.get(i) < 0 || (i > 0 && x.get(i) <= x.get(i - 1))) {
                throw new BadInputException(
                        "a table's first numbers must ascend, and its second be 0 or more, but it has "
                                + Decimals.plain(x.get(i)) + ", " + Decimals.plain(y.get(i)));
            }
        }
    }

    /** From x, y, x, y and so on. */
    public static Curve of(double... pairs) {
        return new Curve(
                IntStream.range(0, pairs.length / 2).mapToObj(i -> pairs[2 * i]).toList(),
                IntStream.range(0, pairs.length / 2)
                        .mapToObj(i -> pairs[2 * i + 1])
                        .toList());
    }

    public double lastX() {
        return x.get(x.size() - 1);
    }

    public double at(double where) {
        int found = Collections.binarySearch(x, where);
        if (found >= 0) {
            return y.get(found);
        }
        int above = -found - 1;
        if (above == 0 || above == x.size()) {
            return y.get(Math.max(0, above - 1));
        }
        double way = (where - x.get(above - 1)) / (x.get(above) - x.get(above - 1));
        return y.get(above - 1) + way * (y.get(above) - y.get(above - 1));
    }
}
