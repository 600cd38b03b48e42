package apertura.io.caseassembly;

/** Matches the points of one axis to those of another. */
public final class Nearest {
    private Nearest() {}

    /** For each point, the number of the nearest centre. A tie goes to the earlier one. */
    public static int[] indices(double[] points, double[] centres) {
        int[] nearest = new int[points.length];
        for (int i = 0; i < points.length; i++) {
            for (int c = 1; c < centres.length; c++) {
                if (Math.abs(points[i] - centres[c]) < Math.abs(points[i] - centres[nearest[i]])) {
                    nearest[i] = c;
                }
            }
        }
        return nearest;
    }
}
