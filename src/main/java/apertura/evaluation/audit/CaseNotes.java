package apertura.evaluation.audit;

import apertura.evaluation.Evaluation;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.Prescription;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a reader must be told of a case, a sentence or two each.
 *
 * @param warnings what casts doubt on its geometry or its dose
 * @param assumptions what else its import assumed or left out
 */
public record CaseNotes(List<String> warnings, List<String> assumptions) {
    private static final int MOST_BEAMS_NAMED = 3;

    /** Checks these of the case's beams, and the structures that are named or offered as targets. */
    public static CaseNotes of(Case patientCase, List<Beam> beams) {
        List<String> offered = patientCase.provenance().suggestedGoals().prescriptions().stream()
                .map(Prescription::structure)
                .toList();
        return of(
                patientCase,
                beams,
                patientCase.structures().stream()
                        .filter(structure -> structure.isNamedAsTarget() || offered.contains(structure.name()))
                        .toList());
    }

    /** Checks the plan's beams and targets. */
    public static CaseNotes of(Plan plan, Evaluation evaluation) {
        Case patientCase = evaluation.dose().patientCase();
        if (plan.isComputed()) {
            return of(patientCase, List.of(), List.of()).with(evaluation.dose().notes());
        }
        List<Beam> beams = plan.beams().stream()
                .map(beam -> patientCase.beam(beam.angle()))
                .toList();
        return evaluation.targets().isEmpty()
                ? of(patientCase, beams)
                : of(
                        patientCase,
                        beams,
                        evaluation.targets().stream().map(Target::structure).toList());
    }

    /** With the notes of a dose, whose assumptions come first. */
    public CaseNotes with(List<Note> notes) {
        return new CaseNotes(
                Stream.concat(warnings.stream(), Note.warnings(notes).stream()).toList(),
                Stream.concat(notes.stream().filter(note -> !note.isWarning()).map(Note::text), assumptions.stream())
                        .toList());
    }

    private static CaseNotes of(Case patientCase, List<Beam> beams, List<Structure> targets) {
        List<String> warnings = new ArrayList<>();
        List<String> assumptions = new ArrayList<>();
        for (Note note : patientCase.provenance().notes()) {
            (note.isWarning() ? warnings : assumptions).add(note.text());
        }
        if (!beams.isEmpty()) {
            geometry(patientCase, beams).ifPresent(warnings::add);
            warnings.addAll(unreached(patientCase, beams, targets));
        }
        return new CaseNotes(List.copyOf(warnings), List.copyOf(assumptions));
    }

    private static Optional<String> geometry(Case patientCase, List<Beam> beams) {
        BeamCheck check = new BeamCheck(patientCase);
        List<String> faults = beams.stream()
                .flatMap(beam -> check.disagreement(beam).map(fault -> "at " + beam.angle() + " it " + fault).stream())
                .toList();
        if (faults.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of("The dose of " + faults.size() + " of " + beams.size()
                + " beams checked disagrees with their stated geometry: "
                + faults.stream().limit(MOST_BEAMS_NAMED).collect(Collectors.joining("; "))
                + ". Check the source's patient position, angles and isocentre before another system uses this plan.");
    }

    /** The likely beams are read first, and no more once every voxel is reached. */
    private static List<String> unreached(Case patientCase, List<Beam> likely, List<Structure> targets) {
        RowMap rows = patientCase.rows();
        BitSet dosed = new BitSet();
        IntPredicate dark = voxel -> rows.rowOf(voxel) >= 0 && !dosed.get(rows.rowOf(voxel));
        for (Beam beam : Stream.concat(likely.stream(), patientCase.beams().stream())
                .distinct()
                .toList()) {
            if (targets.stream()
                    .allMatch(target -> Arrays.stream(target.voxels()).noneMatch(dark))) {
                return List.of();
            }
            beam.matrix().markDosedRows(dosed);
        }
        List<String> warnings = new ArrayList<>();
        for (Structure target : targets) {
            long count = Arrays.stream(target.voxels()).filter(dark).count();
            if (count > 0) {
                warnings.add("No beamlet reaches " + count + " of the " + target.size() + " voxels of " + target.name()
                        + ", so every plan leaves them at 0 Gy. They may lie in air or outside the fields.");
            }
        }
        return warnings;
    }
}
