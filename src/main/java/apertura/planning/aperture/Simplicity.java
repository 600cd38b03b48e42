package apertura.planning.aperture;

import java.util.List;

/** How simple an aperture must be. Rows that only touch at a corner are separate pieces. */
public record Simplicity(int mostPieces, double leastPieceCm2) {
    public static final Simplicity ANY_SHAPE = new Simplicity(Integer.MAX_VALUE, 0);

    private static final int USUAL_PIECES = 2;
    /** Below this the dose of an opening depends much on the leaves' tips and on the size of the source. */
    private static final double USUAL_LEAST_CM2 = 4;
    /** A tiny target's field may be modulated down to this share of its area. */
    private static final double LEAST_SHARE_OF_FIELD = 0.2;

    private static final double ROUNDING_CM2 = 1e-6;

    /** The usual rule, eased where the open field shows that the targets are many or tiny. */
    static Simplicity forField(List<Piece> openField) {
        double meanCm2 =
                openField.stream().mapToDouble(Piece::areaCm2).average().orElse(0);
        return new Simplicity(
                Math.max(USUAL_PIECES, openField.size()), Math.min(USUAL_LEAST_CM2, LEAST_SHARE_OF_FIELD * meanCm2));
    }

    boolean binds() {
        return mostPieces < Integer.MAX_VALUE;
    }

    boolean isLarge(Piece piece) {
        return piece.areaCm2() > leastPieceCm2 - ROUNDING_CM2;
    }

    boolean allows(List<Piece> pieces) {
        return pieces.size() <= mostPieces && pieces.stream().allMatch(this::isLarge);
    }
}
