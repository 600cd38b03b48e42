package apertura.ui.viewmodel;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Structure;
import apertura.model.Tissue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits goals that were written with other structure names, such as a protocol's, to a case. */
public final class GoalMatching {
    private final GoalSet goals;
    private final Case patientCase;
    private final Map<String, Structure> chosen = new HashMap<>();

    public GoalMatching(GoalSet goals, Case patientCase) {
        this.goals = goals;
        this.patientCase = patientCase;
        for (String name : names()) {
            find(patientCase, name).ifPresent(structure -> chosen.put(name, structure));
        }
    }

    private static Optional<Structure> find(Case patientCase, String name) {
        try {
            return Optional.of(patientCase.dosedStructure(name));
        } catch (BadInputException unmatched) {
            return Optional.empty();
        }
    }

    /** The names that the goals use, in their order. */
    public List<String> names() {
        return Stream.concat(
                        goals.prescriptions().stream().map(Prescription::structure),
                        Stream.concat(
                                goals.goals().stream().map(Goal::structure),
                                goals.biology().tissues().stream().map(Tissue::structure)))
                .distinct()
                .toList();
    }

    /** The structures that can carry a goal. */
    public List<Structure> candidates() {
        return patientCase.structures().stream()
                .filter(structure -> patientCase.rows().covered(structure) > 0)
                .toList();
    }

    public boolean isComplete() {
        return chosen.size() == names().size();
    }

    public Optional<Structure> choice(String name) {
        return Optional.ofNullable(chosen.get(name));
    }

    /** Null leaves the name's goals out. */
    public void choose(String name, @Nullable Structure structure) {
        chosen.compute(name, (key, before) -> structure);
    }

    /** The goals of the matched names, under the case's own names. */
    public GoalSet result() {
        GoalSet result = new GoalSet(
                goals.goals().stream()
                        .flatMap(g -> choice(g.structure()).stream().map(s -> g.on(s.name(), g.priority())))
                        .toList(),
                goals.prescriptions().stream()
                        .flatMap(p -> choice(p.structure()).stream().map(s -> new Prescription(s.name(), p.doseGy())))
                        .toList(),
                goals.fractions(),
                goals.notes(),
                goals.biology().renamed(name -> choice(name).map(Structure::name)));
        result.check(patientCase);
        return result;
    }
}
