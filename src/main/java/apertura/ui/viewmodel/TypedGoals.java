package apertura.ui.viewmodel;

import apertura.io.goals.DefinitionLines;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.structures.Definitions;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is typed or pasted into the Goals field: a condition for the chosen structure, or lines of a goal file. */
public record TypedGoals(List<Definition> definitions, Function<Case, GoalSet> goals) {
    /** Refuses what cannot be read. The goals are the present ones with the new; they may need the definitions first. */
    public static TypedGoals of(String text, @Nullable Structure chosen, GoalRows present) {
        if (chosen != null && text.strip().lines().count() == 1) {
            try {
                GoalSet added = present.adding(chosen, text);
                return new TypedGoals(List.of(), patientCase -> added);
            } catch (BadInputException e) {
                if (!namesItsStructure(text, present)) {
                    throw e;
                }
            }
        }
        List<Definition> definitions =
                Definitions.withUsualDensities(DefinitionLines.of(text).definitions());
        GoalSet typed = GoalFiles.parse(text, present.goals());
        if (typed.isEmpty() && definitions.isEmpty()) {
            throw new BadInputException("it holds no goal; write one such as \"PTV: D95% >= 60 Gy\"");
        }
        TypedGoals lines = new TypedGoals(definitions, patientCase -> joined(present.goals(), typed, patientCase));
        return definitions.isEmpty() ? lines.on(present.patientCase()) : lines;
    }

    private TypedGoals on(Case patientCase) {
        GoalSet known = goals.apply(patientCase);
        return new TypedGoals(definitions, same -> known);
    }

    private static boolean namesItsStructure(String text, GoalRows present) {
        return text.contains(":")
                || !DefinitionLines.of(text).definitions().isEmpty()
                || present.patientCase().structures().stream()
                        .map(structure -> Case.nameKey(structure.name()))
                        .anyMatch(name -> !name.isEmpty() && Case.nameKey(text).startsWith(name));
    }

    /** A goal that is there already is not added again, and a new prescription takes the place of its structure's old one. */
    private static GoalSet joined(GoalSet present, GoalSet typed, Case patientCase) {
        List<Structure> prescribed = typed.prescriptions().stream()
                .map(rx -> patientCase.structure(rx.structure()))
                .toList();
        GoalSet all = new GoalSet(
                        Stream.concat(
                                        present.goals().stream(),
                                        typed.goals().stream()
                                                .filter(goal -> !present.goals().contains(goal)))
                                .toList(),
                        Stream.concat(
                                        present.prescriptions().stream()
                                                .filter(rx ->
                                                        !prescribed.contains(patientCase.structure(rx.structure()))),
                                        typed.prescriptions().stream())
                                .toList(),
                        typed.fractions() > 0 ? typed.fractions() : present.fractions(),
                        Stream.concat(present.notes().stream(), typed.notes().stream())
                                .distinct()
                                .toList(),
                        present.biology()
                                .withTissues(Stream.concat(
                                                present.biology().tissues().stream(),
                                                typed.biology().tissues().stream())
                                        .toList()))
                .followingPrescriptions();
        all.check(patientCase);
        return all;
    }
}
