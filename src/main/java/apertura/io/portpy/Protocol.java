package apertura.io.portpy;

import apertura.io.files.Json;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.RowMap;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What a criteria file in the patient's folder adds to the case. */
record Protocol(int fractions, GoalSet goals, List<Structure> structures) {
    /** Adds the structures that the criteria define, and offers the criteria that the patient can be judged on. */
    static Protocol read(String text, List<Structure> drawn, RowMap rows, List<Note> notes) {
        Json root = Json.parse(text);
        GoalSet all = GoalFiles.parse(text);
        List<Structure> structures = new ArrayList<>(drawn);
        Map<String, Structure> byName = new HashMap<>();
        drawn.forEach(structure -> byName.put(structure.name(), structure));
        Set<Note> remarks = new LinkedHashSet<>();
        for (Json criterion : root.get("criteria").list()) {
            String name = criterion.get("parameters").get("structure_name").text();
            String definition = criterion.get("parameters").get("structure_def").text("");
            if (!definition.isEmpty() && !byName.containsKey(name)) {
                try {
                    byName.put(name, Definition.evaluate(name, definition, byName));
                    structures.add(byName.get(name));
                    remarks.add(Note.of(name + " was made as " + definition + "."));
                } catch (BadInputException e) {
                    remarks.add(Note.of(name + " was not made as " + definition + ": " + e.getMessage() + "."));
                }
            }
        }
        Predicate<String> dosed = name -> {
            Structure structure = byName.get(name);
            boolean usable = structure != null && rows.covered(structure) > 0;
            if (!usable) {
                remarks.add(Note.of("The criteria for " + name
                        + " are not offered, since the case has no dose in such a structure."));
            }
            return usable;
        };
        GoalSet offered = new GoalSet(
                all.goals().stream()
                        .filter(goal -> dosed.test(goal.structure()))
                        .toList(),
                all.prescriptions().stream()
                        .filter(rx -> dosed.test(rx.structure()))
                        .toList());
        notes.addAll(remarks);
        return new Protocol(root.get("num_of_fractions").integer(), offered, structures);
    }
}
