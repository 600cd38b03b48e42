package apertura.evaluation.picture;

import apertura.dose.Dose;
import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Samples;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The points of a structure that a reader wants to be taken to. Each is empty for a structure that has none. */
public final class Places {
    private static final double COARSEST_MM = 3;

    private Places() {}

    /** The voxel nearest its centroid, which a hollow structure does not hold. */
    public static Optional<Vec3> middle(Grid grid, Structure structure) {
        int step = 1 + structure.size() / 5000;
        List<Vec3> points = IntStream.range(0, structure.size() / step)
                .mapToObj(i -> grid.centreMm(structure.voxels()[i * step]))
                .toList();
        Vec3 centroid = points.stream().reduce(new Vec3(0, 0, 0), Vec3::plus).times(1.0 / points.size());
        return points.stream()
                .min(Comparator.comparingDouble(point -> point.minus(centroid).length()))
                .or(() -> Stream.ofNullable(structure.contours())
                        .flatMap(contours -> contours.pointsMm().stream())
                        .findFirst());
    }

    public static Optional<Vec3> coldest(Dose dose, Structure structure) {
        return new Peak(dose, -1).in(structure);
    }

    public static Optional<Vec3> hottest(Dose dose, Structure structure) {
        return new Peak(dose, 1).in(structure);
    }

    /** Looks for the greatest known dose times a sign. */
    private static final class Peak implements Samples.Sink {
        private final Dose dose;
        private final int sign;
        private double best = Double.NEGATIVE_INFINITY;
        private @Nullable Vec3 atMm;

        Peak(Dose dose, int sign) {
            this.dose = dose;
            this.sign = sign;
        }

        Optional<Vec3> in(Structure structure) {
            Contours contours = structure.contours();
            if (contours != null) {
                Samples.fill(contours, COARSEST_MM, this);
            } else {
                Arrays.stream(structure.voxels())
                        .mapToObj(dose.patientCase().grid()::centreMm)
                        .forEach(at -> accept(at.x(), at.y(), at.z()));
            }
            return Optional.ofNullable(atMm);
        }

        @Override
        public void accept(double xMm, double yMm, double zMm) {
            double value = sign * dose.between(xMm, yMm, zMm);
            if (value > best) {
                best = value;
                atMm = new Vec3(xMm, yMm, zMm);
            }
        }
    }
}
