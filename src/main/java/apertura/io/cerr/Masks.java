package apertura.io.cerr;

import apertura.io.files.Faults;
import apertura.io.files.Numbers;
import apertura.io.mat.MatValue;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds a structure's voxels: from CERR's uniform bit masks, or else its raster segments, or else its contours. */
final class Masks {
    /** The first array holds as many structures as a double holds bits; each further one holds a byte's worth. */
    private static final int IN_FIRST_ARRAY = 52;

    private static final int SLICE = 5;
    private static final int ROW = 6;
    private static final int FIRST_COLUMN = 7;
    private static final int LAST_COLUMN = 8;

    private final Scan scan;
    private final Map<Integer, Bits> arrays = new HashMap<>();
    private final PlanC plan;
    private final MatValue first;
    private final MatValue more;

    /** Voxels as rows of (row, column, slice), each with its bits. */
    private record Bits(Numbers places, Numbers bits) {}

    Masks(PlanC plan, Scan scan, int scanNumber) {
        this.plan = plan;
        this.scan = scan;
        first = ofScan(plan.section("structureArray"), scanNumber);
        more = ofScan(plan.section("structureArrayMore"), scanNumber);
    }

    private MatValue ofScan(List<MatValue> entries, int scanNumber) {
        for (int i = 0; i < entries.size(); i++) {
            String uid = entries.get(i).field("assocScanUID").text();
            if ((uid.isEmpty() || scan.uid().isEmpty()) ? i == scanNumber : uid.equals(scan.uid())) {
                return entries.get(i);
            }
        }
        return new MatValue.Missing("structureArray");
    }

    /** The cube indices of the scan's structure with this number, counting from 0. */
    BitSet of(MatValue structure, int number) {
        BitSet mask = fromBits(number);
        if (mask.isEmpty()) {
            mask = fromSegments(plan.load(structure.field("rasterSegments")));
        }
        return mask.isEmpty()
                ? fromContours(plan.load(structure.field("contour")).list())
                : mask;
    }

    private BitSet fromBits(int number) {
        int beyond = number - IN_FIRST_ARRAY;
        Bits array = arrays.computeIfAbsent(beyond < 0 ? -1 : beyond / Byte.SIZE, this::bits);
        long bit = 1L << (beyond < 0 ? number : beyond % Byte.SIZE);
        int count = array.bits().length();
        Numbers places = array.places();
        BitSet mask = new BitSet();
        for (int i = 0; i < count; i++) {
            if (((long) array.bits().get(i) & bit) != 0) {
                mask.set(scan.index(places.index(i) - 1, places.index(count + i) - 1, places.index(2 * count + i) - 1));
            }
        }
        return mask;
    }

    private Bits bits(int cell) {
        MatValue places = part("indicesArray", cell);
        MatValue bits = part("bitsArray", cell);
        if (bits.isEmpty()) {
            return new Bits(Numbers.NONE, Numbers.NONE);
        }
        if (places.count() != 3L * bits.count()) {
            throw Faults.damaged("indicesArray and bitsArray differ in length");
        }
        return new Bits(places.numbers(), bits.numbers());
    }

    private MatValue part(String field, int cell) {
        MatValue value = plan.load((cell < 0 ? first : more).field(field));
        if (cell < 0) {
            return value;
        }
        return cell < value.count() ? plan.load(value.at(cell)) : new MatValue.Missing(field);
    }

    private BitSet fromSegments(MatValue segments) {
        BitSet mask = new BitSet();
        if (segments.isEmpty()) {
            return mask;
        }
        Numbers table = segments.numbers();
        int count = segments.dim(0);
        for (int i = 0; i < count; i++) {
            int nativeSlice = table.index(SLICE * count + i) - 1;
            int row = table.index(ROW * count + i) - 1;
            int last = table.index(LAST_COLUMN * count + i);
            for (int slice = 0; slice < scan.slices(); slice++) {
                if (scan.nativeSlice(slice) == nativeSlice) {
                    for (int column = table.index(FIRST_COLUMN * count + i) - 1; column < last; column++) {
                        mask.set(scan.index(row, column, slice));
                    }
                }
            }
        }
        return mask;
    }

    private BitSet fromContours(List<MatValue> contours) {
        BitSet mask = new BitSet();
        for (int slice = 0; slice < scan.slices(); slice++) {
            if (scan.nativeSlice(slice) >= contours.size()) {
                continue;
            }
            int[] polygons = new int[scan.rows() * scan.columns()];
            for (MatValue segment :
                    contours.get(scan.nativeSlice(slice)).field("segments").list()) {
                if (!segment.field("points").isEmpty()) {
                    fill(segment.field("points"), polygons);
                }
            }
            for (int i = 0; i < polygons.length; i++) {
                mask.set(i + slice * polygons.length, polygons[i] == 1);
            }
        }
        return mask;
    }

    /** Counts the polygon in every pixel whose centre it holds. */
    private void fill(MatValue points, int[] polygons) {
        double[] xy = points.numbers().doubles();
        int n = points.dim(0);
        double[] crossings = new double[n];
        for (int row = 0; row < scan.rows(); row++) {
            double y = scan.rowCm(row);
            int count = 0;
            for (int a = 0; a < n; a++) {
                int b = (a + 1) % n;
                if ((xy[n + a] > y) != (xy[n + b] > y)) {
                    crossings[count++] = xy[a] + (y - xy[n + a]) / (xy[n + b] - xy[n + a]) * (xy[b] - xy[a]);
                }
            }
            for (int column = 0; column < scan.columns() && count > 0; column++) {
                int toTheLeft = 0;
                for (int c = 0; c < count; c++) {
                    toTheLeft += crossings[c] <= scan.columnCm(column) ? 1 : 0;
                }
                polygons[scan.index(row, column, 0)] += toTheLeft % 2;
            }
        }
    }
}
