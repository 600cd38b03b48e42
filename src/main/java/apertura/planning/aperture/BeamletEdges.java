package apertura.planning.aperture;

import apertura.model.Beamlet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The edges of a beam's beamlets: edge e is {@code lengthsMm[e]} long and parts column {@code first[e]} from
 * {@code second[e]}, or from closed leaves where that is -1.
 */
public record BeamletEdges(int[] first, int[] second, float[] lengthsMm) {
    public static BeamletEdges of(MlcRules beam) {
        IntStream.Builder first = IntStream.builder();
        IntStream.Builder second = IntStream.builder();
        DoubleStream.Builder lengths = DoubleStream.builder();
        for (int row = 0; row < beam.rowCount(); row++) {
            int[] columns = beam.columns(row);
            for (int i = 0; i < columns.length; i++) {
                Beamlet cell = beam.cell(row, i);
                double outerMm = 2 * (cell.widthMm() + cell.heightMm());
                for (int other = row - 1; other <= row + 1; other++) {
                    if (other != row && !beam.adjoinsPrevious(Math.max(row, other))) {
                        continue;
                    }
                    for (int n = 0; n < beam.columns(other).length; n++) {
                        Beamlet next = beam.cell(other, n);
                        double sharedMm = other == row
                                ? (Math.abs(n - i) == 1 && !beam.holeBefore(row, Math.max(n, i)) ? cell.heightMm() : 0)
                                : Math.min(cell.rightMm(), next.rightMm()) - Math.max(cell.leftMm(), next.leftMm());
                        if (sharedMm > Beamlet.TOLERANCE_MM) {
                            outerMm -= sharedMm;
                            if (columns[i] < beam.columns(other)[n]) {
                                first.add(columns[i]);
                                second.add(beam.columns(other)[n]);
                                lengths.add(sharedMm);
                            }
                        }
                    }
                }
                if (outerMm > Beamlet.TOLERANCE_MM) {
                    first.add(columns[i]);
                    second.add(-1);
                    lengths.add(outerMm);
                }
            }
        }
        double[] wide = lengths.build().toArray();
        float[] narrow = new float[wide.length];
        for (int e = 0; e < wide.length; e++) {
            narrow[e] = (float) wide[e];
        }
        return new BeamletEdges(first.build().toArray(), second.build().toArray(), narrow);
    }
}
