package apertura.planning.aperture;

import apertura.delivery.Reach;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Leaf;
import apertura.model.LeafRow;
import apertura.model.Machine;
import apertura.model.MachineRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A beam's leaf rows under the machine rules: which shapes are legal, and what they are in millimetres. */
public final class MlcRules {
    private final Beam beam;
    private final MachineRules rules;
    private final @Nullable Reach reach;
    private final Simplicity simplicity;
    private final int[][] beamlets;
    private final Beamlet[][] cells;
    private @Nullable BeamletEdges edges;

    public MlcRules(Beam beam, MachineRules rules) {
        this(beam, rules, null, Simplicity.ANY_SHAPE);
    }

    /** With a machine's reach, only the beamlets that it covers are used. */
    public MlcRules(Beam beam, MachineRules rules, @Nullable Reach reach, Simplicity simplicity) {
        this.beam = beam;
        this.simplicity = simplicity;
        this.rules = rules;
        this.reach = reach;
        List<int[]> rows = new ArrayList<>();
        for (LeafRow row : beam.leafRows()) {
            int[] columns = reach == null
                    ? row.beamlets()
                    : Arrays.stream(row.beamlets())
                            .filter(j -> reach.covers(beam.beamlets().get(j)))
                            .toArray();
            if (columns.length > 0) {
                rows.add(columns);
            }
        }
        beamlets = rows.toArray(new int[0][]);
        cells = new Beamlet[beamlets.length][];
        for (int row = 0; row < beamlets.length; row++) {
            cells[row] = new Beamlet[beamlets[row].length];
            for (int i = 0; i < cells[row].length; i++) {
                cells[row][i] = beam.beamlets().get(beamlets[row][i]);
            }
        }
    }

    /** The largest legal shape; closed if there is none. */
    ApertureShape widest() {
        float[] prices = new float[beam.beamlets().size()];
        Arrays.fill(prices, -1);
        return Pricing.cheapest(this, prices);
    }

    public Simplicity simplicity() {
        return simplicity;
    }

    Machine.Limits limits() {
        return reach == null ? Machine.Limits.NONE : reach.limits();
    }

    /** Whether the machine, if there is one, can form the shape. */
    boolean isInReach(ApertureShape shape) {
        return reach == null || reach.forms(beam, open(shape));
    }

    public Beam beam() {
        return beam;
    }

    MachineRules rules() {
        return rules;
    }

    public int rowCount() {
        return beamlets.length;
    }

    /** The row's matrix columns, from left to right. */
    public int[] columns(int row) {
        return beamlets[row];
    }

    Beamlet cell(int row, int position) {
        return cells[row][position];
    }

    /** The case lacks a beamlet just left of this position, so no opening may cross there. */
    public boolean holeBefore(int row, int position) {
        return position > 0
                && position < cells[row].length
                && cells[row][position].leftMm() - cells[row][position - 1].rightMm() > Beamlet.TOLERANCE_MM;
    }

    /** No leaf pair lies between this row and the one before it. */
    boolean adjoinsPrevious(int row) {
        return row > 0
                && row < cells.length
                && cells[row][0].yMm() - cells[row - 1][0].yMm()
                        < (cells[row][0].heightMm() + cells[row - 1][0].heightMm()) / 2 + Beamlet.TOLERANCE_MM;
    }

    double leftMm(ApertureShape shape, int row) {
        return cells[row][shape.from()[row]].leftMm();
    }

    double rightMm(ApertureShape shape, int row) {
        return cells[row][shape.to()[row] - 1].rightMm();
    }

    /** How far the row's opening overlaps that of the row before. */
    double sharedMm(ApertureShape shape, int row) {
        if (!shape.isOpen(row) || !shape.isOpen(row - 1) || !adjoinsPrevious(row)) {
            return 0;
        }
        double mm = Math.min(rightMm(shape, row), rightMm(shape, row - 1))
                - Math.max(leftMm(shape, row), leftMm(shape, row - 1));
        return mm > Beamlet.TOLERANCE_MM ? mm : 0;
    }

    public List<Piece> pieces(ApertureShape shape) {
        List<Piece> pieces = new ArrayList<>();
        for (int row = 0; row < rowCount(); ) {
            int first = row;
            double areaMm2 = 0;
            do {
                areaMm2 +=
                        shape.isOpen(row) ? (rightMm(shape, row) - leftMm(shape, row)) * cells[row][0].heightMm() : 0;
                row++;
            } while (sharedMm(shape, row) > 0);
            if (areaMm2 > 0) {
                pieces.add(new Piece(first, row, areaMm2 / 100));
            }
        }
        return pieces;
    }

    public int[] open(ApertureShape shape) {
        int count = 0;
        for (int row = 0; row < rowCount(); row++) {
            count += shape.to()[row] - shape.from()[row];
        }
        int[] open = new int[count];
        for (int row = rowCount() - 1; row >= 0; row--) {
            count -= shape.to()[row] - shape.from()[row];
            System.arraycopy(beamlets[row], shape.from()[row], open, count, shape.to()[row] - shape.from()[row]);
        }
        return open;
    }

    public double price(ApertureShape shape, float[] prices) {
        double sum = 0;
        for (int j : open(shape)) {
            sum += prices[j];
        }
        return sum;
    }

    double areaCm2(ApertureShape shape) {
        double area = 0;
        for (int j : open(shape)) {
            area += beam.beamlets().get(j).areaCm2();
        }
        return area;
    }

    public boolean allows(ApertureShape shape) {
        if (shape.isEmpty() || (rules.minAreaCm2() > 0 && areaCm2(shape) < rules.minAreaCm2())) {
            return false;
        }
        if (simplicity.binds() && !simplicity.allows(pieces(shape))) {
            return false;
        }
        int pieces = 0;
        for (int row = 0; rules.noInterdigitation() && row < rowCount(); row++) {
            boolean joined = shape.isOpen(row)
                    && shape.isOpen(row - 1)
                    && adjoinsPrevious(row)
                    && leftMm(shape, row) < rightMm(shape, row - 1) + Beamlet.TOLERANCE_MM
                    && leftMm(shape, row - 1) < rightMm(shape, row) + Beamlet.TOLERANCE_MM;
            pieces += shape.isOpen(row) && !joined ? 1 : 0;
        }
        return pieces <= 1 && isInReach(shape);
    }

    /** How a legal shape's leaves in one row may move, the other rows staying as they are. */
    public LeafRowSolver.Freedom freedom(ApertureShape shape, int row) {
        int length = cells[row].length;
        int lastFrom = length - 1;
        int firstTo = 1;
        int neighbours = 0;
        for (int other = row - 1; other <= row + 1; other += 2) {
            // An open row stays joined to its piece, and a closed one may only open by joining the first that it can.
            boolean joins = shape.isOpen(row) ? sharedMm(shape, Math.max(row, other)) > 0 : neighbours == 0;
            if (shape.isOpen(other)
                    && adjoinsPrevious(Math.max(row, other))
                    && (rules.noInterdigitation() || (simplicity.binds() && joins))) {
                neighbours++;
                while (lastFrom >= 0 && rightMm(shape, other) - cells[row][lastFrom].leftMm() < leastOverlapMm()) {
                    lastFrom--;
                }
                while (firstTo <= length
                        && cells[row][firstTo - 1].rightMm() - leftMm(shape, other) < leastOverlapMm()) {
                    firstTo++;
                }
            }
        }
        if (!shape.isOpen(row)) {
            return new LeafRowSolver.Freedom(
                    (rules.noInterdigitation() || simplicity.binds()) && neighbours == 0 ? -1 : lastFrom,
                    firstTo,
                    true);
        }
        // The shape keeps its least areas, and at least one beamlet, if each leaf uses at most half of the slack.
        double cellCm2 = cells[row][shape.from()[row]].areaCm2();
        double wholeCm2 = 0;
        double slackCm2 = Double.POSITIVE_INFINITY;
        for (Piece piece : pieces(shape)) {
            wholeCm2 += piece.areaCm2();
            slackCm2 = simplicity.binds() && piece.holds(row) ? piece.areaCm2() - simplicity.leastPieceCm2() : slackCm2;
        }
        int slack = (int) (Math.min(slackCm2, wholeCm2 - Math.max(rules.minAreaCm2(), cellCm2)) / cellCm2 + 1e-6);
        if (slack < shape.to()[row] - shape.from()[row]) {
            return new LeafRowSolver.Freedom(
                    Math.min(lastFrom, shape.from()[row] + slack / 2),
                    Math.max(firstTo, shape.to()[row] - (slack + 1) / 2),
                    false);
        }
        return new LeafRowSolver.Freedom(
                lastFrom,
                firstTo,
                neighbours < 2 || (!rules.noInterdigitation() && simplicity.allows(pieces(shape.with(row, 0, 0)))));
    }

    /** By how much the openings of neighbouring rows must overlap to hold together; negative where a touch will do. */
    double leastOverlapMm() {
        return simplicity.binds() ? Beamlet.TOLERANCE_MM : -Beamlet.TOLERANCE_MM;
    }

    public List<Leaf> leaves(ApertureShape shape) {
        List<Leaf> leaves = new ArrayList<>();
        for (int row = 0; row < rowCount(); row++) {
            if (shape.isOpen(row)) {
                leaves.add(new Leaf(cells[row][0].yMm(), leftMm(shape, row), rightMm(shape, row)));
            }
        }
        return leaves;
    }

    /** The legal shape that differs least from an opening, which may come from another beam. Empty if none is near. */
    public ApertureShape nearest(List<Leaf> leaves) {
        float[] prices = new float[beam.beamlets().size()];
        Arrays.fill(prices, 1);
        for (Leaf leaf : leaves) {
            for (int row = 0; row < rowCount(); row++) {
                for (int i = 0;
                        i < cells[row].length
                                && Math.abs(cells[row][0].yMm() - leaf.yMm()) < cells[row][0].heightMm() / 2;
                        i++) {
                    if (cells[row][i].xMm() > leaf.leftMm() && cells[row][i].xMm() < leaf.rightMm()) {
                        prices[beamlets[row][i]] = -1;
                    }
                }
            }
        }
        return Pricing.cheapest(this, prices);
    }

    public synchronized BeamletEdges edges() {
        if (edges == null) {
            edges = BeamletEdges.of(this);
        }
        return edges;
    }
}
