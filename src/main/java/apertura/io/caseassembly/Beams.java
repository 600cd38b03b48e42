package apertura.io.caseassembly;

import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.files.NumberSource;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.DoseMatrix;
import apertura.model.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes beams whose matrices stay in their file until they are needed. */
public final class Beams {
    /** Up to this many non-zeros, checking every matrix at once costs too little to put off. */
    private static final long CHECKED_AT_ONCE = 50_000_000;

    private Beams() {}

    /** A fault in the matrix names the file and the beam, however late it is found. */
    public static Beam lazy(
            Path file, BeamGeometry geometry, List<Beamlet> beamlets, Faults.Reading<DoseMatrix> matrix) {
        String beam = "the beam at " + geometry.angle();
        return new Beam(geometry, beamlets, () -> Faults.in(file, () -> Faults.in(beam, matrix)));
    }

    public static List<Beamlet> beamlets(double[] xMm, double[] yMm, double widthMm, double heightMm) {
        double[] widths = new double[xMm.length];
        double[] heights = new double[xMm.length];
        Arrays.fill(widths, widthMm);
        Arrays.fill(heights, heightMm);
        return beamlets(xMm, yMm, widths, heights);
    }

    public static List<Beamlet> beamlets(double[] xMm, double[] yMm, double[] widthsMm, double[] heightsMm) {
        if (yMm.length != xMm.length || widthsMm.length != xMm.length || heightsMm.length != xMm.length) {
            throw new BadInputException("a beam has " + xMm.length + " x positions, " + yMm.length + " y positions, "
                    + widthsMm.length + " widths and " + heightsMm.length + " heights; each beamlet needs one of each");
        }
        List<Beamlet> beamlets = new ArrayList<>();
        for (int j = 0; j < xMm.length; j++) {
            beamlets.add(new Beamlet(xMm[j], yMm[j], widthsMm[j], heightsMm[j]));
        }
        return beamlets;
    }

    /** One value for each beamlet, multiplied by the scale. */
    public static double[] perBeamlet(NumberSource values, double scale) {
        double[] scaled = values.read(0, Limits.count(values.size(), Limits.MAX_BEAMLETS, "beamlets in one beam"))
                .doubles();
        for (int j = 0; j < scaled.length; j++) {
            scaled[j] *= scale;
        }
        return scaled;
    }

    /** Reads, and so checks, every matrix. */
    public static long countNonZeros(List<Beam> beams, Progress progress) {
        long count = 0;
        for (int b = 0; b < beams.size(); b++) {
            progress.report("Checking dose matrices", (double) b / beams.size());
            count += beams.get(b).matrix().nonZeros();
        }
        progress.report("Checking dose matrices", 1);
        return count;
    }

    /** Larger cases are checked beam by beam, each when it is first used. */
    public static void checkIfSmall(List<Beam> beams, long nonZeros, Progress progress) {
        if (isSmall(nonZeros)) {
            countNonZeros(beams, progress);
        }
    }

    static boolean isSmall(long nonZeros) {
        return nonZeros <= CHECKED_AT_ONCE;
    }
}
