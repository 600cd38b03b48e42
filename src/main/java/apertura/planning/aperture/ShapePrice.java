package apertura.planning.aperture;

import apertura.model.Beamlet;

/**
 * What a shape costs for each unit of its weight, apart from its dose: so much for each millimetre of its outline, and
 * so much for each cm² in a separate opening that is too small for a sum of beamlets to describe well.
 */
public record ShapePrice(double perEdgeMm, double perSmallCm2) {
    public static final ShapePrice NONE = new ShapePrice(0, 0);

    private static final double SMALL_CM2 = 4 - 1e-6;

    public boolean isFree() {
        return perEdgeMm == 0 && perSmallCm2 == 0;
    }

    public double of(MlcRules beam, ApertureShape shape) {
        double edgeMm = 0;
        double smallCm2 = 0;
        double openingCm2 = 0;
        for (int row = 0; row <= beam.rowCount() && !isFree(); row++) {
            double sharedMm = sharedMm(beam, shape, row);
            if (sharedMm == 0) {
                smallCm2 += openingCm2 < SMALL_CM2 ? openingCm2 : 0;
                openingCm2 = 0;
            }
            if (shape.isOpen(row)) {
                double widthMm = beam.rightMm(shape, row) - beam.leftMm(shape, row);
                double heightMm = beam.cell(row, 0).heightMm();
                openingCm2 += widthMm * heightMm / 100;
                edgeMm += 2 * (widthMm + heightMm - sharedMm);
            }
        }
        return perEdgeMm * edgeMm + perSmallCm2 * smallCm2;
    }

    /** How far the row's opening overlaps that of the row before. */
    private static double sharedMm(MlcRules beam, ApertureShape shape, int row) {
        if (!shape.isOpen(row) || !shape.isOpen(row - 1) || !beam.adjoinsPrevious(row)) {
            return 0;
        }
        double mm = Math.min(beam.rightMm(shape, row), beam.rightMm(shape, row - 1))
                - Math.max(beam.leftMm(shape, row), beam.leftMm(shape, row - 1));
        return mm > Beamlet.TOLERANCE_MM ? mm : 0;
    }

    /**
     * What opening each position of a row adds, the other rows staying as they are. With {@link #ofOpenRow} it is exact
     * for the outline. The small openings' part is a guess: unless the row is part of a large opening already, a position
     * pays it wherever it touches none.
     */
    public float[] ofPositions(MlcRules beam, ApertureShape shape, int row) {
        float[] prices = new float[beam.columns(row).length];
        if (isFree()) {
            return prices;
        }
        boolean large = shape.isOpen(row)
                && areaFrom(beam, shape, row, -1)
                                + (sharedMm(beam, shape, row + 1) > 0 ? areaFrom(beam, shape, row + 1, 1) : 0)
                        >= SMALL_CM2;
        boolean[] joined = new boolean[prices.length];
        for (int other = row - 1; other <= row + 1; other += 2) {
            if (shape.isOpen(other) && beam.adjoinsPrevious(Math.max(row, other))) {
                double leftMm = beam.leftMm(shape, other);
                double rightMm = beam.rightMm(shape, other);
                double nearCm2 = areaFrom(beam, shape, other, other - row);
                for (int i = 0; i < prices.length; i++) {
                    Beamlet cell = beam.cell(row, i);
                    double sharedMm = Math.min(rightMm, cell.rightMm()) - Math.max(leftMm, cell.leftMm());
                    prices[i] -= (float) (2 * perEdgeMm * Math.max(0, sharedMm));
                    joined[i] |= sharedMm > -Beamlet.TOLERANCE_MM && nearCm2 + cell.areaCm2() >= SMALL_CM2;
                }
            }
        }
        for (int i = 0; i < prices.length; i++) {
            Beamlet cell = beam.cell(row, i);
            prices[i] +=
                    (float) (2 * perEdgeMm * cell.widthMm() + (large || joined[i] ? 0 : perSmallCm2 * cell.areaCm2()));
        }
        return prices;
    }

    /** The shape without those separate openings whose beamlets' prices do not make up for their own, if it stays legal. */
    public ApertureShape trimmed(MlcRules beam, ApertureShape shape, float[] prices) {
        ApertureShape kept = shape;
        for (int from = 0; from < beam.rowCount() && !isFree(); ) {
            ApertureShape opening = ApertureShape.closed(beam.rowCount());
            ApertureShape rest = kept;
            do {
                opening = opening.with(from, shape.from()[from], shape.to()[from]);
                rest = rest.with(from, 0, 0);
                from++;
            } while (sharedMm(beam, shape, from) > 0);
            if (beam.price(opening, prices) + of(beam, opening) > 0 && beam.allows(rest)) {
                kept = rest;
            }
        }
        return kept;
    }

    /** The opening from this row onwards, up or down, for as long as it holds together and is small. */
    private static double areaFrom(MlcRules beam, ApertureShape shape, int first, int step) {
        double cm2 = 0;
        for (int row = first; cm2 < SMALL_CM2; row += step) {
            cm2 += (beam.rightMm(shape, row) - beam.leftMm(shape, row))
                    * beam.cell(row, 0).heightMm()
                    / 100;
            if (sharedMm(beam, shape, Math.max(row, row + step)) == 0) {
                break;
            }
        }
        return cm2;
    }

    /** The two leaf tips of a row that is open at all. */
    public double ofOpenRow(MlcRules beam, int row) {
        return 2 * perEdgeMm * beam.cell(row, 0).heightMm();
    }
}
