package apertura.dose.pencil;

import apertura.dose.Layout;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.DoseMatrix;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;

/** Builds one beam's matrix voxel by voxel. A voxel gets dose only from the beamlets near its own ray. One thread's. */
final class BeamletDoses {
    private static final double LEAST_REACH_MM = 15;
    /** The terms that vary over the reach. The others are so wide that one value stands for them. */
    private static final int NARROW = 3;

    private static final int PER_SIGMA = 128;
    private static final int TAIL_SIGMAS = 5;
    private static final float[] NORMAL = cumulativeNormal();

    private final PencilBeamEngine engine;
    private final Layout layout;
    private final Pencil pencil;
    private final Fan fan;
    private final float reachMm;
    private final float widthMm;
    private final float[] profile;
    private final RaySample spot = new RaySample();
    /** For each narrow term, the share of it that each column near the spot holds. */
    private final float[][] columnShares;

    private final float[] perMm = new float[NARROW];
    private final float[] below = new float[NARROW];
    private final float[] rowShares = new float[NARROW];

    BeamletDoses(PencilBeamEngine engine, BeamGeometry geometry, Layout layout) {
        this.engine = engine;
        this.layout = layout;
        pencil = engine.pencil(geometry).pencil();
        fan = engine.fan(geometry);
        widthMm = (float) layout.widthMm();
        reachMm = (float) Math.max(LEAST_REACH_MM, 2 * widthMm);
        List<Beamlet> beamlets = layout.beamlets();
        profile = new float[beamlets.size()];
        for (int j = 0; j < profile.length; j++) {
            Vec3 centre = new Vec3(beamlets.get(j).xMm(), beamlets.get(j).yMm(), 0);
            profile[j] = (float) pencil.model().profile().at(centre.length());
        }
        columnShares = new float[NARROW][(int) (2 * reachMm / widthMm) + 3];
    }

    private static float[] cumulativeNormal() {
        float[] table = new float[2 * TAIL_SIGMAS * PER_SIGMA + 2];
        double sum = 0;
        for (int i = 1; i < table.length; i++) {
            double x = (i - 0.5) / PER_SIGMA - TAIL_SIGMAS;
            sum += StrictMath.exp(-x * x / 2) / Math.sqrt(2 * Math.PI) / PER_SIGMA;
            table[i] = (float) sum;
        }
        return table;
    }

    private static float normal(float sigmas) {
        float at = (sigmas + TAIL_SIGMAS) * PER_SIGMA;
        if (at <= 0) {
            return 0;
        }
        int i = (int) at;
        return i >= NORMAL.length - 1 ? NORMAL[NORMAL.length - 1] : NORMAL[i] + (at - i) * (NORMAL[i + 1] - NORMAL[i]);
    }

    /** Where each beamlet's entries would begin, and last of all their number. */
    long[] starts(float[] pointsMm) {
        long[] starts = new long[layout.size() + 2];
        for (int i = 0; i < pointsMm.length / 3; i++) {
            if (fan.place(pointsMm, i, spot)) {
                for (int pair = layout.pairAt(spot.vMm - reachMm); isNear(pair); pair++) {
                    float chordMm = chordMm(pair);
                    int from = Math.max(layout.from(pair), columnFrom(spot.uMm - chordMm));
                    int to = Math.min(layout.to(pair), columnFrom(spot.uMm + chordMm));
                    if (from < to) {
                        starts[layout.beamlet(pair, from) + 1]++;
                        starts[layout.beamlet(pair, to) + 1]--;
                    }
                }
            }
        }
        Arrays.parallelPrefix(starts, Long::sum);
        Arrays.parallelPrefix(starts, Long::sum);
        return Arrays.copyOf(starts, layout.size() + 1);
    }

    private boolean isNear(int pair) {
        return pair < layout.pairs() && layout.boundaryMm(pair) < spot.vMm + reachMm;
    }

    /** Half the chord that the pair's middle cuts from the reach. */
    private float chordMm(int pair) {
        float asideMm = (float) (layout.boundaryMm(pair) + layout.boundaryMm(pair + 1)) / 2 - spot.vMm;
        return Math.abs(asideMm) < reachMm ? (float) Math.sqrt(reachMm * reachMm - asideMm * asideMm) : 0;
    }

    /** The first column whose centre lies beyond this. */
    private int columnFrom(float uMm) {
        return (int) Math.floor(uMm / widthMm + 0.5f);
    }

    /** In the model's unit times the factor. The rows are those of the case's grid; only the voxels' have entries. */
    DoseMatrix matrix(int[] voxels, float factor) {
        float[] points = engine.centresMm(voxels);
        int[] starts = Arrays.stream(starts(points)).mapToInt(Math::toIntExact).toArray();
        int[] next = starts.clone();
        int[] rows = new int[starts[layout.size()]];
        float[] values = new float[rows.length];
        for (int i = 0; i < voxels.length; i++) {
            if (fan.place(points, i, spot) && isLit()) {
                fan.read(spot);
                pencil.spread(spot);
                add(voxels[i], factor, next, rows, values);
            }
        }
        return new DoseMatrix(engine.patientCase().grid().voxelCount(), starts, rows, values);
    }

    private boolean isLit() {
        for (int pair = layout.pairAt(spot.vMm - reachMm); isNear(pair); pair++) {
            if (layout.from(pair) < layout.to(pair)
                    && layout.from(pair) * widthMm < spot.uMm + reachMm
                    && layout.to(pair) * widthMm > spot.uMm - reachMm) {
                return true;
            }
        }
        return false;
    }

    private void add(int voxel, float factor, int[] next, int[] rows, float[] values) {
        int firstColumn = columnFrom(spot.uMm - reachMm);
        int firstPair = layout.pairAt(spot.vMm - reachMm);
        shareOut(firstColumn, firstPair);
        float widePerMm2 = 0;
        for (int term = NARROW; term < Pencil.TERMS; term++) {
            widePerMm2 +=
                    spot.weights[term] / (2 * (float) Math.PI * (spot.variancesMm2[term] + reachMm * reachMm / 4));
        }
        for (int pair = firstPair; isNear(pair); pair++) {
            float topMm = (float) layout.boundaryMm(pair + 1);
            for (int k = 0; k < NARROW; k++) {
                float upTo = normal((topMm - spot.vMm) * perMm[k]);
                rowShares[k] = spot.weights[k] * (upTo - below[k]);
                below[k] = upTo;
            }
            float wide = widePerMm2 * widthMm * (topMm - (float) layout.boundaryMm(pair));
            float chordMm = chordMm(pair);
            int from = Math.max(layout.from(pair), columnFrom(spot.uMm - chordMm));
            int to = Math.min(layout.to(pair), columnFrom(spot.uMm + chordMm));
            for (int column = from, j = layout.beamlet(pair, from); column < to; column++, j++) {
                int c = column - firstColumn;
                float sum = wide
                        + rowShares[0] * columnShares[0][c]
                        + rowShares[1] * columnShares[1][c]
                        + rowShares[2] * columnShares[2][c];
                rows[next[j]] = voxel;
                values[next[j]++] = factor * profile[j] * sum;
            }
        }
    }

    private void shareOut(int firstColumn, int firstPair) {
        for (int k = 0; k < NARROW; k++) {
            perMm[k] = 1 / (float) Math.sqrt(spot.variancesMm2[k]);
            below[k] = normal(((float) layout.boundaryMm(firstPair) - spot.vMm) * perMm[k]);
            float edgeMm = firstColumn * widthMm - spot.uMm;
            float before = normal(edgeMm * perMm[k]);
            for (int c = 0; c < columnShares[k].length; c++) {
                edgeMm += widthMm;
                float upTo = normal(edgeMm * perMm[k]);
                columnShares[k][c] = upTo - before;
                before = upTo;
            }
        }
    }
}
