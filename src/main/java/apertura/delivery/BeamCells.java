package apertura.delivery;

import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.LeafRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A beam's beamlets under an arc's leaf rows. Along a row lie cells, each a beamlet or a hole between two. */
public final class BeamCells {
    private final Beam beam;
    private final double[][] edgesMm;

    /** The cells' matrix columns; −1 for a hole. */
    private final int[][] columns;

    public BeamCells(Beam beam, List<Double> boundariesMm) {
        this.beam = beam;
        int rows = boundariesMm.size() - 1;
        edgesMm = new double[rows][1];
        columns = new int[rows][0];
        for (LeafRow leafRow : beam.leafRows()) {
            Beamlet first = beam.beamlets().get(leafRow.beamlets()[0]);
            int row = -Collections.binarySearch(boundariesMm, first.yMm()) - 2;
            if (first.yMm() < boundariesMm.get(0) || first.yMm() > boundariesMm.get(rows)) {
                continue;
            }
            if (row < 0
                    || Math.abs(first.yMm() - first.heightMm() / 2 - boundariesMm.get(row))
                                    + Math.abs(first.yMm() + first.heightMm() / 2 - boundariesMm.get(row + 1))
                            > 4 * Beamlet.TOLERANCE_MM) {
                throw new BadInputException("an arc needs the same leaf rows at every angle, but at " + beam.angle()
                        + " the row at y = " + Decimals.plain(first.yMm()) + " mm is out of step");
            }
            fill(row, leafRow.beamlets());
        }
    }

    private void fill(int row, int[] beamlets) {
        double[] edges = new double[2 * beamlets.length];
        int[] cells = new int[edges.length];
        int count = 0;
        edges[0] = beam.beamlets().get(beamlets[0]).leftMm();
        for (int j : beamlets) {
            Beamlet beamlet = beam.beamlets().get(j);
            if (beamlet.leftMm() > edges[count] + Beamlet.TOLERANCE_MM) {
                cells[count++] = -1;
                edges[count] = beamlet.leftMm();
            }
            cells[count++] = j;
            edges[count] = beamlet.rightMm();
        }
        edgesMm[row] = Arrays.copyOf(edges, count + 1);
        columns[row] = Arrays.copyOf(cells, count);
    }

    public Beam beam() {
        return beam;
    }

    public double[] edgesMm(int row) {
        return edgesMm[row];
    }

    /** The stretches that beamlets fill without a hole, each as its two ends. */
    public List<double[]> runsMm(int row) {
        List<double[]> runs = new ArrayList<>();
        for (int i = 0, from = 0; i < columns[row].length; i++) {
            if (columns[row][i] < 0) {
                from = i + 1;
            } else if (i + 1 == columns[row].length || columns[row][i + 1] < 0) {
                runs.add(new double[] {edgesMm[row][from], edgesMm[row][i + 1]});
            }
        }
        return runs;
    }

    private int cellAt(int row, double mm) {
        int cell = 0;
        while (cell + 1 < columns[row].length && edgesMm[row][cell + 1] <= mm) {
            cell++;
        }
        return cell;
    }

    /** Gives each beamlet the weight times its uncovered share. Returns the open length that no beamlet fills. */
    public double uncover(int row, double leftMm, double rightMm, double weight, double[] fluence) {
        double[] edges = edgesMm[row];
        double strayMm = rightMm - leftMm;
        for (int i = cellAt(row, leftMm); i < columns[row].length && edges[i] < rightMm; i++) {
            double openMm = (rightMm < edges[i + 1] ? rightMm : edges[i + 1]) - (leftMm > edges[i] ? leftMm : edges[i]);
            if (columns[row][i] >= 0 && openMm > 0) {
                fluence[columns[row][i]] += weight * openMm / (edges[i + 1] - edges[i]);
                strayMm -= openMm;
            }
        }
        return strayMm;
    }

    /**
     * The price of an opening at unit weight. {@code perMm} gets that of a millimetre at its left and its right end.
     */
    public double price(int row, double leftMm, double rightMm, float[] prices, double[] perMm) {
        double[] edges = edgesMm[row];
        double sum = 0;
        perMm[0] = 0;
        perMm[1] = 0;
        for (int first = cellAt(row, leftMm), i = first;
                i < columns[row].length && (i == first || edges[i] < rightMm);
                i++) {
            double each = columns[row][i] < 0 ? 0 : prices[columns[row][i]] / (edges[i + 1] - edges[i]);
            double openMm = (rightMm < edges[i + 1] ? rightMm : edges[i + 1]) - (leftMm > edges[i] ? leftMm : edges[i]);
            sum += openMm > 0 ? each * openMm : 0;
            perMm[i == first ? 0 : 1] = each;
            perMm[1] = each;
        }
        return sum;
    }

    /** The longest run of beamlets whose centres the opening holds, as its two ends; empty if there is none. */
    double[] onEdgesMm(int row, double leftMm, double rightMm) {
        double[] edges = edgesMm[row];
        double[] best = {};
        for (int i = 0, from = 0; i < columns[row].length; i++) {
            double centreMm = (edges[i] + edges[i + 1]) / 2;
            if (columns[row][i] < 0 || centreMm <= leftMm || centreMm >= rightMm) {
                from = i + 1;
            } else if (best.length == 0 || edges[i + 1] - edges[from] > best[1] - best[0]) {
                best = new double[] {edges[from], edges[i + 1]};
            }
        }
        return best;
    }
}
