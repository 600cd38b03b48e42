package apertura.ui.chart;

import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Leaf;
import apertura.model.LeafRow;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A beam's summed fluence.
 *
 * @param weights in the order of the cells
 */
record FluenceMap(List<Beamlet> cells, List<LeafRow> rows, double[] weights) {
    private static final double CELL_MM = 2;

    /** On the case's beamlets or, in a computed plan, on cells that span all of the beam's openings. */
    static FluenceMap of(Case patientCase, Plan plan, PlanBeam planned) {
        if (!plan.isComputed()) {
            Beam beam = patientCase.beam(planned.angle());
            return new FluenceMap(beam.beamlets(), beam.leafRows(), beam.fluence(planned.apertures()));
        }
        List<Leaf> all =
                planned.apertures().stream().flatMap(a -> a.leaves().stream()).toList();
        DoubleSummaryStatistics ys = all.stream().mapToDouble(Leaf::yMm).summaryStatistics();
        double fromMm = all.stream().mapToDouble(Leaf::leftMm).min().orElse(0) - CELL_MM;
        double toMm = all.stream().mapToDouble(Leaf::rightMm).max().orElse(0) + CELL_MM;
        List<Double> boundaries = plan.requireMachine().leafBoundariesMm();
        List<Beamlet> cells = new ArrayList<>();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int pair = 1; pair < boundaries.size(); pair++) {
            double heightMm = boundaries.get(pair) - boundaries.get(pair - 1);
            double yMm = boundaries.get(pair) - heightMm / 2;
            boolean near = all.isEmpty() || (yMm > ys.getMin() - 1.5 * heightMm && yMm < ys.getMax() + 1.5 * heightMm);
            for (double xMm = fromMm; near && xMm < toMm; xMm += CELL_MM) {
                Beamlet cell = new Beamlet(xMm + CELL_MM / 2, yMm, CELL_MM, heightMm);
                cells.add(cell);
                weights.add(planned.apertures().stream()
                        .mapToDouble(a -> a.weight() * openShare(a, cell))
                        .sum());
            }
        }
        return new FluenceMap(cells, LeafRow.of(cells), weights.build().toArray());
    }

    private static double openShare(Aperture aperture, Beamlet cell) {
        for (Leaf leaf : aperture.leaves()) {
            if (Math.abs(leaf.yMm() - cell.yMm()) < 2 * Beamlet.TOLERANCE_MM) {
                return Math.max(0, Math.min(leaf.rightMm(), cell.rightMm()) - Math.max(leaf.leftMm(), cell.leftMm()))
                        / cell.widthMm();
            }
        }
        return 0;
    }
}
