package apertura.io.exportdata;

import apertura.dose.Dose;
import apertura.evaluation.DoseView;
import apertura.evaluation.Evaluation;
import apertura.model.BadInputException;
import apertura.model.Basis;
import apertura.model.Biology;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GivenDose;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Structure;
import apertura.model.Weighting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A sum of courses, with all that its files say.
 *
 * @param physical the sum as the parts stand, on which goals are judged
 * @param dose the sum in the kind that was asked for; unknown where a part is
 * @param least the same, with the other parts alone where one is unknown
 * @param notes without the parts' names, which may be the patient's
 */
public record SumData(List<GivenDose> parts, Dose physical, Dose dose, Dose least, boolean isWhole, List<Note> notes) {
    /** Refuses a part that cannot be converted, or that lies nowhere in the case. */
    public static SumData of(Case patientCase, List<GivenDose> parts, Weighting wanted) {
        for (GivenDose part : parts) {
            if (!wanted.isPhysical() && !part.weighting().isPhysical()) {
                throw new BadInputException(part.name() + " is " + part.weighting()
                        + " already, and cannot be converted again; give the physical dose in its place");
            }
        }
        Dose physical = Dose.sum(patientCase.withoutBeams(), parts);
        Dose dose = physical.on(Basis.of(wanted));
        int voxelCount = patientCase.grid().voxelCount();
        long known = IntStream.range(0, voxelCount)
                .filter(voxel -> !Double.isNaN(physical.atVoxel(voxel)))
                .count();
        if (known == 0) {
            throw new BadInputException(
                    "the doses " + parts.stream().map(GivenDose::name).collect(Collectors.joining(", "))
                            + " share no voxel of the case's grid, so their sum is unknown everywhere");
        }
        List<Note> notes = new ArrayList<>(
                List.of(Note.of("The sum is " + dose.weighting() + ", of " + Decimals.count(parts.size(), "dose") + ": "
                        + parts.stream().map(GivenDose::describe).collect(Collectors.joining("; ")) + ".")));
        if (known < voxelCount) {
            notes.add(
                    Note.warning(
                            "Every part is known in only "
                                    + Decimals.plain(Math.floor(1000.0 * known / voxelCount) / 10)
                                    + "% of the grid. Elsewhere the sum is unknown: figures leave it out, and the RT Dose holds the other parts alone."));
        }
        if (parts.stream().anyMatch(GivenDose::isRegistered)) {
            notes.add(Note.warning(GivenDose.NOT_DEFORMED));
        }
        return new SumData(parts, physical, dose, physical.atLeastOn(Basis.of(wanted)), known == voxelCount, notes);
    }

    /** How its DVHs are shown. */
    public DoseView view() {
        return new DoseView(physical.weighting().isPhysical() ? dose.weighting() : Weighting.PHYSICAL, false);
    }

    /** The kind of dose of the structure's figures. */
    public Weighting kindIn(Structure structure, Biology biology) {
        return physical.on(view().basis(structure.name(), biology)).weighting();
    }

    /** Every goal is judged on all the parts, and on nothing else.  */
    public Evaluation judge(GoalSet goals) {
        return Evaluation.of(physical, goals.withPriors(List.of())).ofSum();
    }
}
