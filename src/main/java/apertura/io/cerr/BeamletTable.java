package apertura.io.cerr;

import apertura.io.files.Faults;
import apertura.io.files.Numbers;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One beam's part of a beamlets array: a row for each structure and a column for each beamlet.
 *
 * @param firstColumn 0 in the current layout; in the old one, all beams share an array
 */
record BeamletTable(MatValue array, int firstColumn, int columnCount) {
    /** The layout is told by what holds data, since files carry the other layout's fields empty. */
    static List<BeamletTable> of(PlanC plan, MatValue dosimetry, List<MatValue> beams) {
        boolean current =
                beams.stream().anyMatch(beam -> !beam.field("beamlets").isEmpty());
        MatValue shared = current ? new MatValue.Missing("beamlets") : plan.load(dosimetry.field("beamlets"));
        List<BeamletTable> tables = new ArrayList<>();
        int next = 0;
        for (MatValue beam : beams) {
            int count = beam.field("xPBPosV").count();
            MatValue array = current ? plan.load(beam.field("beamlets")) : shared;
            if (array.isEmpty() || count == 0) {
                throw new BadInputException(
                        "beam " + (tables.size() + 1) + " has no beamlets; compute it in CERR's IMRTP, or delete it");
            }
            tables.add(new BeamletTable(array, current ? 0 : next, count));
            next += count;
            if (current ? array.dim(1) != count : tables.size() == beams.size() && array.dim(1) != next) {
                throw new BadInputException(array.name()
                        + " does not have a column for each beamlet position; compute the beamlets again in CERR");
            }
        }
        return tables;
    }

    int rowCount() {
        return array.dim(0);
    }

    MatValue beamlet(int row, int column) {
        return array.at(row + rowCount() * (firstColumn + column));
    }

    /** A beamlet that was computed, and so tells the row's structure and sampling. */
    Optional<MatValue> computed(int row) {
        return IntStream.range(0, columnCount)
                .mapToObj(column -> beamlet(row, column))
                .filter(b ->
                        !b.field("beamNum").isEmpty() || !b.field("influence").isEmpty())
                .findFirst();
    }

    /** Hears each entry's cube index, from 0, and dose. */
    @FunctionalInterface
    interface Entries {
        void accept(int index, float dose);
    }

    void decode(int row, int column, Entries entries) {
        MatValue beamlet = beamlet(row, column);
        MatValue influence = beamlet.field("influence");
        if (influence.isEmpty()) {
            return;
        }
        String format = beamlet.field("format").text();
        if (!format.isEmpty() && !format.equals("uint8")) {
            throw new BadInputException(
                    beamlet.name() + " has the format " + format + ", but only CERR's usual uint8 is known");
        }
        Numbers levels = influence.numbers();
        Numbers indices = beamlet.field("indexV").numbers();
        MatValue lowField = beamlet.field("lowDosePoints");
        Numbers low = lowField.isEmpty() ? Numbers.NONE : lowField.numbers();
        if (indices.length() != levels.length()
                || (low.length() > 0 && (long) Byte.SIZE * low.length() < levels.length())) {
            throw Faults.damaged("the arrays of " + beamlet.name() + " differ in length");
        }
        double step = beamlet.field("maxInfluenceVal").number() / 255;
        for (int i = 0; i < levels.length(); i++) {
            boolean isLow = low.length() > 0 && ((low.index(i / Byte.SIZE) >> (i % Byte.SIZE)) & 1) != 0;
            entries.accept(indices.index(i) - 1, (float) (levels.get(i) * (isLow ? step / 255 : step)));
        }
    }
}
