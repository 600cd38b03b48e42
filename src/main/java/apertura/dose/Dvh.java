package apertura.dose;

import apertura.model.Structure;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A cumulative dose-volume histogram. Point i is the volume that gets {@code doseGy(i)} or more, counted exactly. */
public final class Dvh {
    private static final int MOST_POINTS = 4000;

    private final Structure structure;
    private final double pointsPerGy;
    private final double[] volumesCc;

    private Dvh(Structure structure, double pointsPerGy, double[] volumesCc) {
        this.structure = structure;
        this.pointsPerGy = pointsPerGy;
        this.volumesCc = volumesCc;
    }

    /** Points lie 0.1 Gy apart, or a power of ten more where doses pass 400 Gy. The last has no volume. */
    public static Dvh of(Structure structure, double[] dosesGy, IntToDoubleFunction volumeCc) {
        double max = Arrays.stream(dosesGy).max().orElse(0);
        double pointsPerGy = 10;
        while (max * pointsPerGy > MOST_POINTS && pointsPerGy > 0) {
            pointsPerGy /= 10;
        }
        double[] volumes = new double[(int) (max * pointsPerGy) + 2];
        for (int i = 0; i < dosesGy.length; i++) {
            volumes[(int) (dosesGy[i] * pointsPerGy)] += volumeCc.applyAsDouble(i);
        }
        for (int i = volumes.length - 2; i >= 0; i--) {
            volumes[i] += volumes[i + 1];
        }
        return new Dvh(structure, pointsPerGy, volumes);
    }

    public Structure structure() {
        return structure;
    }

    public int size() {
        return volumesCc.length;
    }

    public double doseGy(int point) {
        return point / pointsPerGy;
    }

    public double volumeCc(int point) {
        return volumesCc[point];
    }

    /** Of the covered volume. */
    public double volumePercent(int point) {
        return 100 * volumesCc[point] / volumesCc[0];
    }

    /** The point nearest to a dose. */
    public int pointAt(double doseGy) {
        return (int) Math.max(0, Math.min(size() - 1, Math.round(doseGy * pointsPerGy)));
    }
}
