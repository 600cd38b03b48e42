package apertura.planning.aperture;

import java.util.Arrays;

/** An aperture on a beam's beamlets: leaf row r opens its positions from[r] up to, not including, to[r]. Immutable. */
public record ApertureShape(int[] from, int[] to) {
    public static ApertureShape closed(int rows) {
        return new ApertureShape(new int[rows], new int[rows]);
    }

    boolean isOpen(int row) {
        return row >= 0 && row < from.length && from[row] < to[row];
    }

    public boolean opens(int row, int position) {
        return position >= from[row] && position < to[row];
    }

    public boolean isEmpty() {
        return Arrays.equals(from, to);
    }

    public ApertureShape with(int row, int newFrom, int newTo) {
        ApertureShape next = new ApertureShape(from.clone(), to.clone());
        next.from[row] = newFrom < newTo ? newFrom : 0;
        next.to[row] = newFrom < newTo ? newTo : 0;
        return next;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ApertureShape s && Arrays.equals(from, s.from) && Arrays.equals(to, s.to);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(from) + Arrays.hashCode(to);
    }
}
