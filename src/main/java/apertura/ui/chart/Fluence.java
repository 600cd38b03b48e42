package apertura.ui.chart;

import apertura.evaluation.picture.PlaneValues;
import apertura.model.ControlPoint;
import apertura.model.Rectangle;
import apertura.model.TreatmentBeam;
import java.util.stream.IntStream;

/**
 * The sum of a beam's openings.
 *
 * @param areaMm holds them all, and has an edge on every whole cell
 * @param open for each cell, the share of the beam's monitor units for which it is open
 */
record Fluence(Rectangle areaMm, PlaneValues open) {
    /** Leaves are 2.5, 5 or 10 mm wide, so their edges fall on those of the cells. */
    private static final double CELL_MM = 1.25;

    private static final Rectangle LARGEST = new Rectangle(-200, 200, -200, 200);
    private static final Rectangle USUAL = new Rectangle(-40, 40, -40, 40);

    /** Moving leaves are sampled this often between two control points. */
    private static final int MOMENTS = 4;

    static Fluence of(TreatmentBeam beam) {
        Rectangle lit = beam.extent()
                .map(LARGEST::within)
                .filter(part -> !part.isEmpty())
                .orElse(USUAL);
        Rectangle area = new Rectangle(
                5 * Math.floor(lit.x1Mm() / 5 - 1),
                5 * Math.ceil(lit.x2Mm() / 5 + 1),
                5 * Math.floor(lit.y1Mm() / 5 - 1),
                5 * Math.ceil(lit.y2Mm() / 5 + 1));
        PlaneValues open = new PlaneValues(cells(area.x1Mm(), area.x2Mm()), cells(area.y1Mm(), area.y2Mm()));
        for (int p = 1; p < beam.points().size(); p++) {
            ControlPoint from = beam.points().get(p - 1);
            ControlPoint to = beam.points().get(p);
            for (int moment = 0; moment < MOMENTS && to.share() > from.share(); moment++) {
                for (Rectangle gap : beam.opening(from.towards(to, (moment + 0.5) / MOMENTS))) {
                    Rectangle seen = gap.within(area);
                    for (int row = cells(area.y1Mm(), seen.y1Mm()); row < cells(area.y1Mm(), seen.y2Mm()); row++) {
                        for (int column = cells(area.x1Mm(), seen.x1Mm());
                                column < cells(area.x1Mm(), seen.x2Mm());
                                column++) {
                            open.values()[column + open.columns() * row] +=
                                    (float) ((to.share() - from.share()) / MOMENTS);
                        }
                    }
                }
            }
        }
        return new Fluence(area, open);
    }

    private static int cells(double fromMm, double toMm) {
        return (int) Math.rint((toMm - fromMm) / CELL_MM);
    }

    /** Of a run of cells in one row, the last excluded. */
    Rectangle cellsMm(int row, int from, int to) {
        return new Rectangle(
                areaMm.x1Mm() + from * CELL_MM,
                areaMm.x1Mm() + to * CELL_MM,
                areaMm.y1Mm() + row * CELL_MM,
                areaMm.y1Mm() + (row + 1) * CELL_MM);
    }

    double most() {
        return IntStream.range(0, open.values().length)
                .mapToDouble(i -> open.values()[i])
                .max()
                .orElse(0);
    }

    /** NaN outside the area. */
    double at(double xMm, double yMm) {
        return open.interpolate(
                Math.floor((xMm - areaMm.x1Mm()) / CELL_MM), Math.floor((yMm - areaMm.y1Mm()) / CELL_MM));
    }
}
