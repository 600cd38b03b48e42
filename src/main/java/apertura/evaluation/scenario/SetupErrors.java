package apertura.evaluation.scenario;

import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Gaussian set-up errors, as their standard deviations along x, y and z.
 *
 * @param systematicMm of the shift that all of a course's fractions share
 * @param randomMm of the shift that each fraction adds
 */
public record SetupErrors(Vec3 systematicMm, Vec3 randomMm) {
    private static final double LARGEST_MM = 10;
    /** A shift is cut off at this many standard deviations, which about one in 150 000 passes. */
    private static final double MOST_DEVIATIONS = 4.5;

    public SetupErrors {
        for (Vec3 mm : List.of(systematicMm, randomMm)) {
            if (!DoubleStream.of(mm.x(), mm.y(), mm.z()).allMatch(part -> part >= 0 && part <= LARGEST_MM)) {
                throw new BadInputException("a standard deviation must lie between 0 and " + Decimals.plain(LARGEST_MM)
                        + " mm, not " + text(mm));
            }
        }
    }

    /** From one number for all three axes, or one for each. */
    public static Vec3 deviations(List<Double> mm) {
        if (mm.size() != 1 && mm.size() != 3) {
            throw new BadInputException("give one standard deviation, or three for x, y and z, not " + mm.size());
        }
        return new Vec3(mm.get(0), mm.get(1 % mm.size()), mm.get(2 % mm.size()));
    }

    /** No drawn shift goes farther along an axis. */
    public Vec3 reachMm() {
        return new Vec3(
                        Math.hypot(systematicMm.x(), randomMm.x()),
                        Math.hypot(systematicMm.y(), randomMm.y()),
                        Math.hypot(systematicMm.z(), randomMm.z()))
                .times(MOST_DEVIATIONS);
    }

    /** One course: a shift for each fraction. */
    public List<Vec3> draw(RandomGenerator random, int fractions) {
        Vec3 shared = gaussian(systematicMm, random);
        Vec3 reach = reachMm();
        return Stream.generate(() -> shared.plus(gaussian(randomMm, random)))
                .limit(fractions)
                .map(mm -> new Vec3(within(mm.x(), reach.x()), within(mm.y(), reach.y()), within(mm.z(), reach.z())))
                .toList();
    }

    private static Vec3 gaussian(Vec3 deviations, RandomGenerator random) {
        return new Vec3(
                deviations.x() * random.nextGaussian(),
                deviations.y() * random.nextGaussian(),
                deviations.z() * random.nextGaussian());
    }

    private static double within(double mm, double reachMm) {
        return Math.max(-reachMm, Math.min(reachMm, mm));
    }

    private static String text(Vec3 mm) {
        boolean alike = Double.compare(mm.x(), mm.y()) == 0 && Double.compare(mm.y(), mm.z()) == 0;
        return (alike ? DoubleStream.of(mm.x()) : DoubleStream.of(mm.x(), mm.y(), mm.z()))
                        .mapToObj(Decimals::plain)
                        .collect(Collectors.joining(", "))
                + " mm";
    }

    @Override
    public String toString() {
        return "systematic " + text(systematicMm) + ", random " + text(randomMm);
    }
}
