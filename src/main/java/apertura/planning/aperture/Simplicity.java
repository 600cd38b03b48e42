package apertura.planning.aperture;

import apertura.model.Grid;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Target;
import apertura.structures.Masks;
import apertura.structures.Parts;
import java.util.BitSet;
import java.util.List;

/**
 * How simple apertures must be. Rows that only touch at a corner are separate pieces.
 *
 * @param mostEdgePerMm the edge metric that a whole plan should stay under
 */
public record Simplicity(int mostPieces, double leastPieceCm2, double mostEdgePerMm) {
    public static final Simplicity ANY_SHAPE = new Simplicity(Integer.MAX_VALUE, 0, Double.POSITIVE_INFINITY);

    /** Below 4 cm² an opening's dose depends much on the leaves' tips and the source. Clinical plans reach about this edge metric. */
    private static final Simplicity USUAL = new Simplicity(2, 4, 0.148);

    /** A piece may always be this share of a target's cross-section. */
    private static final double LEAST_SHARE = 0.25;
    /** No engine's dose of a smaller opening can be trusted. */
    private static final double LEAST_CM2 = 0.5;
    /** A target with a smaller cross-section is tiny. Around a larger one, no piece is under 1 cm². */
    private static final double TINY_CM2 = 4;
    /** The edge metric may always be this many times that of a circle over the target, which is 8 / (π · diameter). */
    private static final double EDGE_IN_CIRCLES = 2;

    private static final double ROUNDING_CM2 = 1e-6;

    /** The usual rule, eased for small targets. Where all are tiny, or stereotactic, each part of them may have a piece. */
    public static Simplicity of(Grid grid, List<Target> targets, Settings settings) {
        if (!settings.wantsSimpleApertures()) {
            return ANY_SHAPE;
        }
        BitSet all = new BitSet();
        targets.forEach(target -> all.or(Masks.of(target.structure().voxels())));
        double[] sectionsCm2 = Parts.of(grid, all).stream()
                .mapToDouble(part -> Math.PI * StrictMath.pow(0.75 * part.length * grid.voxelCc() / Math.PI, 2.0 / 3))
                .toArray();
        boolean each = sectionsCm2[0] < TINY_CM2 || settings.isOn(Setting.STEREOTACTIC);
        double cm2 = sectionsCm2[each ? sectionsCm2.length - 1 : 0];
        double diameterMm = 20 * Math.sqrt(cm2 / Math.PI);
        return new Simplicity(
                Math.max(USUAL.mostPieces, each ? sectionsCm2.length : 0),
                Math.min(USUAL.leastPieceCm2, Math.max(LEAST_CM2, LEAST_SHARE * cm2)),
                Math.max(USUAL.mostEdgePerMm, EDGE_IN_CIRCLES * 8 / (Math.PI * diameterMm)));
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
