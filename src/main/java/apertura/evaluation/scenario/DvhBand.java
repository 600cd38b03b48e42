package apertura.evaluation.scenario;

import apertura.dose.Dvh;
import apertura.model.Structure;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The least and the greatest share of a structure, over the scenarios, that gets each dose or more. */
public record DvhBand(Structure structure, double[] dosesGy, double[] leastPercent, double[] mostPercent) {
    /** The outline runs out along the upper edge and back along the lower one. */
    public int outlineSize() {
        return 2 * dosesGy.length;
    }

    public double outlineGy(int point) {
        return dosesGy[Math.min(point, outlineSize() - 1 - point)];
    }

    public double outlinePercent(int point) {
        return point < dosesGy.length ? mostPercent[point] : leastPercent[outlineSize() - 1 - point];
    }

    static DvhBand of(List<Dvh> curves) {
        Dvh longest = curves.stream()
                .max(Comparator.comparingDouble(dvh -> dvh.doseGy(dvh.size() - 1)))
                .orElseThrow();
        int size = longest.size();
        DvhBand band = new DvhBand(longest.structure(), new double[size], new double[size], new double[size]);
        for (int point = 0; point < size; point++) {
            double gy = longest.doseGy(point);
            DoubleSummaryStatistics range = curves.stream()
                    .mapToDouble(dvh -> dvh.volumePercent(dvh.pointAt(gy)))
                    .summaryStatistics();
            band.dosesGy[point] = gy;
            band.leastPercent[point] = range.getMin();
            band.mostPercent[point] = range.getMax();
        }
        return band;
    }
}
