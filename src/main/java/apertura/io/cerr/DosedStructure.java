package apertura.io.cerr;

import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Note;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A structure for which every beam has beamlets.
 *
 * @param rate 2 keeps every second row and column of each slice
 * @param tableRows its row in each beam's table
 */
record DosedStructure(Outline outline, int rate, int[] tableRows) {
    /** Finest sampling first, then smallest first: the order in which they get to supply a shared voxel's dose. */
    static List<DosedStructure> find(List<Outline> outlines, List<BeamletTable> tables, List<Note> notes) {
        Map<Integer, DosedStructure> found = new TreeMap<>();
        int rowCount = tables.stream().mapToInt(BeamletTable::rowCount).max().orElse(0);
        for (int row = 0; row < rowCount; row++) {
            List<Optional<MatValue>> samples = new ArrayList<>();
            for (BeamletTable table : tables) {
                samples.add(row < table.rowCount() ? table.computed(row) : Optional.empty());
            }
            Optional<MatValue> any = samples.stream().flatMap(Optional::stream).findFirst();
            for (int b = 0; b < tables.size() && any.isPresent(); b++) {
                // A beam that misses the structure may have nothing in the row but empty columns.
                MatValue sample = samples.get(b).orElse(any.get());
                Optional<Outline> outline = owner(sample, row, outlines);
                if (outline.isPresent() && row < tables.get(b).rowCount()) {
                    int rate = sampleRate(sample);
                    DosedStructure dosed = found.computeIfAbsent(
                            outline.get().number(),
                            number -> new DosedStructure(
                                    outline.get(),
                                    rate,
                                    IntStream.range(0, tables.size())
                                            .map(i -> -1)
                                            .toArray()));
                    if (dosed.rate() != rate) {
                        throw new BadInputException("the beams sample "
                                + outline.get().name() + " at different rates; compute them all again in CERR");
                    }
                    dosed.tableRows()[b] = row;
                }
            }
        }
        List<DosedStructure> complete = new ArrayList<>();
        for (DosedStructure dosed : found.values()) {
            if (Arrays.stream(dosed.tableRows()).allMatch(row -> row >= 0)) {
                complete.add(dosed);
            } else {
                notes.add(Note.of(
                        "Only some beams have beamlets for " + dosed.outline().name() + ", so none of them was used."));
            }
        }
        complete.sort(Comparator.comparingInt(DosedStructure::rate)
                .thenComparingInt(dosed -> dosed.outline().mask().cardinality()));
        return complete;
    }

    /** By UID or, in the old layout, by the row's number, unless the name shows that structures have moved since. */
    private static Optional<Outline> owner(MatValue beamlet, int row, List<Outline> outlines) {
        String uid = beamlet.field("strUID").text();
        String name = beamlet.field("structureName").text().strip();
        if (!uid.isEmpty()) {
            return outlines.stream()
                    .filter(outline -> outline.uid().equals(uid))
                    .findFirst();
        }
        List<Outline> named =
                outlines.stream().filter(outline -> outline.name().equals(name)).toList();
        if (named.size() == 1) {
            return Optional.of(named.get(0));
        }
        return (name.isEmpty() ? outlines : named)
                .stream().filter(outline -> outline.number() == row).findFirst();
    }

    private static int sampleRate(MatValue beamlet) {
        MatValue field = beamlet.field("sampleRate");
        int rate = field.isEmpty() ? 1 : field.integer();
        if (Integer.bitCount(rate) != 1 || rate < 0 || rate > 1024) {
            throw new BadInputException(field.name() + " must be a power of 2, not " + rate);
        }
        return rate;
    }
}
