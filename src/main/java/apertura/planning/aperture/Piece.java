package apertura.planning.aperture;

import java.util.Arrays;

/** A connected part of an opening: the leaf rows from {@code firstRow} up to, not including, {@code endRow}. */
public record Piece(int firstRow, int endRow, double areaCm2) {
    boolean holds(int row) {
        return row >= firstRow && row < endRow;
    }

    /** The shape with these rows closed. */
    public ApertureShape closedIn(ApertureShape shape) {
        ApertureShape rest = new ApertureShape(shape.from().clone(), shape.to().clone());
        Arrays.fill(rest.from(), firstRow, endRow, 0);
        Arrays.fill(rest.to(), firstRow, endRow, 0);
        return rest;
    }
}
