package apertura.dose.montecarlo;

import java.util.Arrays;

/**
 * Runs one electron's track from many sites, stretched by the density that each copy meets, and scores the dose. The copies take their steps in
 * turn, so that the processor works on several at once. One thread's.
 *
 * <p>A step has a fixed length in space, and the density and the dose of the voxel at its middle. The site is the middle of the first step, and
 * the electron starts at a random place in that. An even source in any densities then gives an even dose, as Fano's theorem demands.
 */
final class Replay {
    /** A copy's place, its progress in pieces of the track, the track's node there, and its weight. */
    private static final int COPY = 9;

    /** Along a piece, the three coordinates and the energy are each a + b · progress. */
    private static final int PIECE = 8;

    private final Voxels voxels;
    private final float[] tally;
    private final float[] pieces = new float[PIECE * (Track.MOST_PIECES + 1)];
    private float[] copies = new float[0];
    private int[] voxelOfCopy = new int[0];

    /** The copies whose track has not ended. */
    private int[] moving = new int[0];

    private int count;
    private int last;
    private float piecesPerMm;
    private float firstStepMm;
    private float shiftX;
    private float shiftY;
    private float shiftZ;

    /** The tally gets MeV over the density. */
    Replay(Voxels voxels, float[] tally) {
        this.voxels = voxels;
        this.tally = tally;
    }

    /** Makes ready for at most this many sites. The phase, from 0 to 1, is where in its first step the electron starts. */
    void load(Track track, Direction start, float phase, int sites) {
        if (voxelOfCopy.length < sites) {
            voxelOfCopy = new int[2 * sites];
            moving = new int[2 * sites];
            copies = new float[2 * sites * COPY];
        }
        count = 0;
        last = track.pieces;
        piecesPerMm = 1 / track.pieceMm;
        firstStepMm = (1 - phase) * voxels.stepMm;
        float shiftMm = (phase - 0.5f) * voxels.stepMm;
        shiftX = shiftMm * start.x * voxels.perX;
        shiftY = shiftMm * start.y * voxels.perY;
        shiftZ = shiftMm * start.z * voxels.perZ;
        float[] nodes = track.nodes;
        float progress = 0;
        for (int piece = 0; piece < last; piece++, progress++) {
            line(PIECE * piece, nodes, 4 * piece, voxels.perX, progress);
            line(PIECE * piece + 2, nodes, 4 * piece + 1, voxels.perY, progress);
            line(PIECE * piece + 4, nodes, 4 * piece + 2, voxels.perZ, progress);
            line(PIECE * piece + 6, nodes, 4 * piece + 3, 1, progress);
        }
        Arrays.fill(pieces, PIECE * last, PIECE * (last + 1), 0);
    }

    private void line(int to, float[] nodes, int from, float scale, float progress) {
        float slope = scale * (nodes[from + 4] - nodes[from]);
        pieces[to] = scale * nodes[from] - progress * slope;
        pieces[to + 1] = slope;
    }

    void addSite(float x, float y, float z, float weight) {
        int at = COPY * count;
        copies[at] = x + shiftX;
        copies[at + 1] = y + shiftY;
        copies[at + 2] = z + shiftZ;
        copies[at + 3] = 0;
        copies[at + 4] = 0;
        copies[at + 5] = 0;
        copies[at + 6] = 0;
        copies[at + 7] = pieces[6];
        copies[at + 8] = weight;
        voxelOfCopy[count] = voxels.at(x, y, z);
        moving[count] = count;
        count++;
    }

    void run() {
        for (float mm = firstStepMm; count > 0; mm = voxels.stepMm) {
            step(mm * piecesPerMm, 0.5f * voxels.stepMm * piecesPerMm);
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int copy = moving[i];
                moving[kept] = copy;
                // The sign bit counts a copy that goes on, without a branch that could not be predicted.
                kept += Float.floatToRawIntBits(copies[COPY * copy + 3] - last) >>> 31;
            }
            count = kept;
        }
    }

    /** Moves every copy. Lengths are in pieces, as they would be in water. */
    private void step(float length, float toMiddle) {
        float[] state = copies;
        float[] lines = pieces;
        float[] densities = voxels.densities;
        for (int i = 0; i < count; i++) {
            int copy = moving[i];
            int own = COPY * copy;
            int voxel = voxelOfCopy[copy];
            float density = densities[voxel];
            if (density == 0) {
                state[own + 3] = last;
                continue;
            }
            float stretch = 1 / density;
            float progress = state[own + 3] + density * length;
            state[own + 3] = progress;
            int beyond = (int) progress - last;
            int at = PIECE * (last + (beyond & (beyond >> 31)));
            float mev = lines[at + 6] + progress * lines[at + 7];
            tally[voxel] += state[own + 8] * stretch * (state[own + 7] - mev);
            state[own + 7] = mev;
            float nodeX = lines[at] + progress * lines[at + 1];
            float x = state[own] + stretch * (nodeX - state[own + 4]);
            state[own] = x;
            state[own + 4] = nodeX;
            float nodeY = lines[at + 2] + progress * lines[at + 3];
            float y = state[own + 1] + stretch * (nodeY - state[own + 5]);
            state[own + 1] = y;
            state[own + 5] = nodeY;
            float nodeZ = lines[at + 4] + progress * lines[at + 5];
            float z = state[own + 2] + stretch * (nodeZ - state[own + 6]);
            state[own + 2] = z;
            state[own + 6] = nodeZ;
            voxelOfCopy[copy] =
                    voxels.at(x + toMiddle * lines[at + 1], y + toMiddle * lines[at + 3], z + toMiddle * lines[at + 5]);
        }
    }
}
