package apertura.planning.aperture;

import apertura.model.Beamlet;
import java.util.List;

/** What a shape costs for each unit of its weight, apart from its dose: so much for each millimetre of its outline.
 * @param usualPerEdgeMm the price that it starts from, and never falls below
 *
 * @param mostEdgePerMm the edge metric that a plan should stay under
 */
public record ShapePrice(double perEdgeMm, double usualPerEdgeMm, double mostEdgePerMm) {
    public static final ShapePrice NONE = new ShapePrice(0);

    /** The edge metric is steered towards this share of its limit. */
    private static final double AIM = 0.96;
    /** A round changes the price's logarithm by this times the edge metric's relative excess, and by at most the next. */
    private static final double RATE = 2;

    private static final double MOST_STEP = 0.2;

    /** With no limit. */
    public ShapePrice(double perEdgeMm) {
        this(perEdgeMm, Double.POSITIVE_INFINITY);
    }

    public ShapePrice(double perEdgeMm, double mostEdgePerMm) {
        this(perEdgeMm, perEdgeMm, mostEdgePerMm);
    }

    /** The edge metric of Younge et al.: the exposed length of the leaves' sides over the open area, weighted by monitor units. */
    public static double edgePerMm(CandidateBeams candidates, List<WeightedAperture> segments) {
        double sum = 0;
        double weight = Double.MIN_NORMAL;
        for (WeightedAperture segment : segments) {
            MlcRules beam = candidates.get(segment.beam());
            ApertureShape shape = segment.shape();
            double sidesMm = 0;
            for (int row = 0; row < beam.rowCount(); row++) {
                sidesMm += shape.isOpen(row)
                        ? 2 * (beam.rightMm(shape, row) - beam.leftMm(shape, row) - beam.sharedMm(shape, row))
                        : 0;
            }
            sum += segment.weight() * sidesMm / (100 * beam.areaCm2(shape));
            weight += segment.weight();
        }
        return sum / weight;
    }

    /** Dearer if a plan with this edge metric is nearly too ragged, and otherwise nearer the usual price. */
    public ShapePrice adapted(double edgePerMm) {
        double step = Math.max(-MOST_STEP, Math.min(MOST_STEP, RATE * (edgePerMm / (AIM * mostEdgePerMm) - 1)));
        return new ShapePrice(
                Math.max(usualPerEdgeMm, perEdgeMm * StrictMath.exp(step)), usualPerEdgeMm, mostEdgePerMm);
    }

    /** By what share of the limit this edge metric exceeds it. */
    public double excess(double edgePerMm) {
        return Math.max(0, edgePerMm / mostEdgePerMm - 1);
    }

    public double of(MlcRules beam, ApertureShape shape) {
        double edgeMm = 0;
        for (int row = 0; row < beam.rowCount() && perEdgeMm > 0; row++) {
            if (shape.isOpen(row)) {
                double widthMm = beam.rightMm(shape, row) - beam.leftMm(shape, row);
                edgeMm += 2 * (widthMm + beam.cell(row, 0).heightMm() - beam.sharedMm(shape, row));
            }
        }
        return perEdgeMm * edgeMm;
    }

    /** What opening each position of a row adds, beside {@link #ofOpenRow}, the other rows staying as they are. */
    public float[] ofPositions(MlcRules beam, ApertureShape shape, int row) {
        float[] prices = new float[beam.columns(row).length];
        for (int i = 0; i < prices.length && perEdgeMm > 0; i++) {
            Beamlet cell = beam.cell(row, i);
            double exposedMm = cell.widthMm();
            for (int other = row - 1; other <= row + 1; other += 2) {
                if (shape.isOpen(other) && beam.adjoinsPrevious(Math.max(row, other))) {
                    exposedMm -= Math.max(
                            0,
                            Math.min(beam.rightMm(shape, other), cell.rightMm())
                                    - Math.max(beam.leftMm(shape, other), cell.leftMm()));
                }
            }
            prices[i] = (float) (2 * perEdgeMm * exposedMm);
        }
        return prices;
    }

    /** The two leaf tips of a row that is open at all. */
    public double ofOpenRow(MlcRules beam, int row) {
        return 2 * perEdgeMm * beam.cell(row, 0).heightMm();
    }

    /** The shape without those pieces whose beamlets' prices do not make up for their outline, if it stays legal. */
    public ApertureShape trimmed(MlcRules beam, ApertureShape shape, float[] prices) {
        ApertureShape kept = shape;
        for (Piece piece : perEdgeMm > 0 ? beam.pieces(shape) : List.<Piece>of()) {
            ApertureShape rest = piece.closedIn(kept);
            if (beam.price(rest, prices) + of(beam, rest) < beam.price(kept, prices) + of(beam, kept)
                    && beam.allows(rest)) {
                kept = rest;
            }
        }
        return kept;
    }
}
