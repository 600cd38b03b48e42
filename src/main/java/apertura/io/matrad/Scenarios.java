package apertura.io.matrad;

import apertura.io.mat.MatValue;
import apertura.model.Decimals;
import apertura.model.Note;
import apertura.model.Vec3;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what the first of dij's matrices is. Apertura reads no other, and takes it as the nominal dose. */
final class Scenarios {
    private Scenarios() {}

    /** The cell runs over CT phases, set-up shifts and range errors, and holds a matrix only where one was computed. */
    static Optional<Note> note(MatValue doses, MatValue multScen) {
        long count = doses instanceof MatValue.Cell
                ? doses.list().stream().filter(cell -> !cell.isEmpty()).count()
                : 1;
        String read = count > 1 ? "Of " + count + " scenarios only the first was read" : "The file holds one scenario";
        String model = multScen.text()
                + Stream.of("model", "shortName", "name", "TYPE")
                        .map(field -> multScen.field(field).text())
                        .collect(Collectors.joining());
        MatValue shifts = multScen.field("isoShift");
        boolean listed = shifts instanceof MatValue.Numeric && !shifts.isEmpty() && shifts.dim(1) == 3;
        double shiftMm = listed
                ? new Vec3(
                                shifts.numbers().get(0),
                                shifts.numbers().get(shifts.dim(0)),
                                shifts.numbers().get(2 * shifts.dim(0)))
                        .length()
                : 0;
        boolean random = model.matches("(?is).*(rnd|random).*");
        String remedy = " For the nominal dose, compute dij with pln.multScen = 'nomScen'.";
        if (shiftMm > 0) {
            return Optional.of(Note.warning(read + ", and it is a " + (random ? "random " : "") + "set-up error of "
                    + Decimals.fixed(shiftMm, 1) + " mm, not the nominal scenario." + remedy));
        }
        if (!listed && (random || (count > 1 && !model.matches("(?is).*(nom|wc|worst).*")))) {
            return Optional.of(Note.warning(
                    read + ". Nothing shows that it is the nominal one; in a random sample it is a random set-up error."
                            + remedy));
        }
        return count > 1
                ? Optional.of(Note.of("Of " + count + " scenarios only the first, which is the nominal one, was read."))
                : Optional.empty();
    }
}
