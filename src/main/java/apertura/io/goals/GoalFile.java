package apertura.io.goals;

import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Tissue;
import apertura.structures.Definitions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that a goal file says: the structures that it defines, the goals, which may name them, and how names may vary. */
public record GoalFile(List<Definition> definitions, GoalSet goals, Naming naming) {
    public GoalFile(List<Definition> definitions, GoalSet goals) {
        this(definitions, goals, Naming.NONE);
    }

    /** Refuses a file that says nothing. */
    public static GoalFile read(Path path) {
        return Faults.in(path, () -> parse(GoalFiles.text(path)));
    }

    /** The file as text in UTF-8, which reads as the file does. It is read only once, so it may be a pipe. */
    public static byte[] checkedBytes(Path path) {
        return Faults.in(path, () -> {
            String text = GoalFiles.text(path);
            if (parse(text).goals.isEmpty()) {
                throw GoalFiles.noGoals();
            }
            return text.getBytes(StandardCharsets.UTF_8);
        });
    }

    public static GoalFile parse(String text) {
        Naming naming = Naming.of(text);
        GoalFile file = new GoalFile(
                Definitions.withUsualDensities(DefinitionLines.of(naming.rest()).definitions()),
                GoalFiles.parse(text),
                naming);
        if (file.goals.isEmpty() && file.definitions.isEmpty()) {
            throw GoalFiles.noGoals();
        }
        Set<String> used = file.names().map(Case::nameKey).collect(Collectors.toSet());
        Stream.concat(naming.aliases().keySet().stream(), naming.optional().stream())
                .filter(name -> !used.contains(name))
                .sorted()
                .findFirst()
                .ifPresent(name -> {
                    throw new BadInputException(
                            "\"" + name + "\" has aliases or is optional, but no goal or definition uses it");
                });
        return file;
    }

    /** Of the structures that it needs. */
    Stream<String> names() {
        return Stream.of(
                        goals.prescriptions().stream().map(Prescription::structure),
                        goals.goals().stream().map(Goal::structure),
                        goals.biology().tissues().stream().map(Tissue::structure),
                        definitions.stream().flatMap(GoalFile::uses))
                .flatMap(names -> names);
    }

    static Stream<String> uses(Definition definition) {
        return definition instanceof Definition.Shape shape ? shape.formula().names() : Stream.of(definition.name());
    }

    /** A file with aliases or optional goals, under the case's names and with a note on each that differs. */
    public GoalFile fittedTo(Case patientCase) {
        if (naming.isEmpty()) {
            return this;
        }
        ProtocolFit fit = ProtocolFit.of(this, patientCase);
        GoalSet own = fit.file().goals;
        List<String> notes = Stream.concat(
                        own.notes().stream(),
                        fit.matches().stream()
                                .filter(match -> !match.keepsItsName())
                                .map(Object::toString))
                .toList();
        return new GoalFile(
                fit.file().definitions,
                new GoalSet(own.goals(), own.prescriptions(), own.fractions(), notes, own.biology()));
    }

    public byte[] toBytes() {
        return (DefinitionLines.format(definitions) + GoalFiles.format(goals)).getBytes(StandardCharsets.UTF_8);
    }

    public void write(Path path) {
        byte[] bytes = toBytes();
        if (bytes.length > 0) {
            AtomicFile.checkReadable(path, () -> parse(new String(bytes, StandardCharsets.UTF_8)));
        }
        AtomicFile.write(path, bytes);
    }
}
