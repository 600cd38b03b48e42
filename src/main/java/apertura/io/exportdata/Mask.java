package apertura.io.exportdata;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A set of pixels, and its outline along their edges, which encloses exactly their area. An outline is a closed list
 * of corners x0, y0, x1, y1 and so on; corner (x, y) lies half a pixel before the centre of pixel (x, y).
 */
public final class Mask {
    /** East, south, west, north, with y running south. An edge has the inside on its right. */
    private static final int[] DX = {1, 0, -1, 0};

    private static final int[] DY = {0, 1, 0, -1};
    private static final int SOUTH = 1;
    private static final int NORTH = 3;

    private final int width;
    private final int height;
    private final BitSet pixels = new BitSet();

    public Mask(int width, int height) {
        this.width = width;
        this.height = height;
    }

    /** Pixels beyond the border are dropped. */
    public void set(int x, int y) {
        if (x >= 0 && x < width && y >= 0 && y < height) {
            pixels.set(x + width * y);
        }
    }

    private boolean has(int x, int y) {
        return x >= 0 && x < width && y >= 0 && y < height && pixels.get(x + width * y);
    }

    /** One outline for each piece and one for each hole. */
    public List<int[]> outlines() {
        return trace(edges());
    }

    /**
     * One outline for each piece, which takes in its holes through channels of no width. Readers disagree on what an
     * outline inside another means, but not on these.
     */
    public List<int[]> keyholeOutlines() {
        BitSet edges = edges();
        for (int[] outline : outlines()) {
            // An outline starts at its first corner in reading order: eastward round a piece, southward round a hole.
            int x = outline[0];
            for (int y = outline[1]; outline[2] == x && has(x - 1, y - 1) && has(x, y - 1); y--) {
                edges.set(edge(x, y, NORTH));
                edges.set(edge(x, y - 1, SOUTH));
            }
        }
        return trace(edges);
    }

    private BitSet edges() {
        BitSet edges = new BitSet();
        pixels.stream().forEach(pixel -> {
            int x = pixel % width;
            int y = pixel / width;
            edges.set(edge(x, y, 0), !has(x, y - 1));
            edges.set(edge(x + 1, y, 1), !has(x + 1, y));
            edges.set(edge(x + 1, y + 1, 2), !has(x, y + 1));
            edges.set(edge(x, y + 1, 3), !has(x - 1, y));
        });
        return edges;
    }

    private int edge(int x, int y, int direction) {
        return 4 * (x + (width + 1) * y) + direction;
    }

    private List<int[]> trace(BitSet edges) {
        List<int[]> outlines = new ArrayList<>();
        BitSet left = (BitSet) edges.clone();
        for (int first = left.nextSetBit(0); first >= 0; first = left.nextSetBit(first)) {
            int x = first / 4 % (width + 1);
            int y = first / 4 / (width + 1);
            int direction = first % 4;
            int before = -1;
            IntStream.Builder corners = IntStream.builder();
            while (left.get(edge(x, y, direction))) {
                if (direction != before) {
                    corners.add(x).add(y);
                }
                left.clear(edge(x, y, direction));
                x += DX[direction];
                y += DY[direction];
                before = direction;
                // The sharpest right turn keeps pixels apart that touch only at a corner.
                direction = (direction + 1) % 4;
                while (!edges.get(edge(x, y, direction))) {
                    direction = (direction + 3) % 4;
                }
            }
            outlines.add(corners.build().toArray());
        }
        return outlines;
    }
}
