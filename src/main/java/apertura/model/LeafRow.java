package apertura.model;

import java.util.ArrayList;
import java.util.List;

/** The beamlets under one leaf pair, as indices into the beam's list, from left to right. A row may have holes. */
public record LeafRow(double yMm, double heightMm, int[] beamlets) {
    /** Groups beamlets into rows of ascending y, and refuses beamlets of one row that overlap. */
    public static List<LeafRow> of(List<Beamlet> beamlets) {
        List<Integer> order = new ArrayList<>();
        for (int j = 0; j < beamlets.size(); j++) {
            order.add(j);
        }
        order.sort(
                (a, b) -> Double.compare(beamlets.get(a).yMm(), beamlets.get(b).yMm()));
        List<LeafRow> rows = new ArrayList<>();
        int from = 0;
        while (from < order.size()) {
            Beamlet first = beamlets.get(order.get(from));
            int to = from + 1;
            while (to < order.size() && beamlets.get(order.get(to)).yMm() - first.yMm() < Beamlet.TOLERANCE_MM) {
                to++;
            }
            List<Integer> row = order.subList(from, to);
            row.sort((a, b) ->
                    Double.compare(beamlets.get(a).xMm(), beamlets.get(b).xMm()));
            int[] indices = new int[row.size()];
            for (int i = 0; i < indices.length; i++) {
                indices[i] = row.get(i);
                if (i > 0
                        && beamlets.get(indices[i]).leftMm()
                                < beamlets.get(indices[i - 1]).rightMm() - Beamlet.TOLERANCE_MM) {
                    throw new BadInputException("beamlets " + indices[i - 1] + " and " + indices[i] + " overlap");
                }
            }
            rows.add(new LeafRow(first.yMm(), first.heightMm(), indices));
            from = to;
        }
        return List.copyOf(rows);
    }
}
