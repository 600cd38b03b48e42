package apertura.structures;

import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Formula;
import apertura.model.Structure;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The definitions that change a computed dose: densities, a body outline, and the structures that these are made from. */
public final class Overrides {
    private Overrides() {}

    /** Those among a case's definitions, in their order. */
    public static List<Definition> of(List<Definition> definitions) {
        Set<String> needed = new HashSet<>();
        Set<Definition> kept = new HashSet<>();
        // A definition comes after those that it uses.
        for (int d = definitions.size() - 1; d >= 0; d--) {
            Definition definition = definitions.get(d);
            if (definition instanceof Definition.Density) {
                kept.add(definition);
                needed.add(Case.nameKey(definition.name()));
            } else if (definition instanceof Definition.Shape shape
                    && (needed.contains(Case.nameKey(shape.name()))
                            || shape.formula() instanceof Formula.BodyOnCt
                            || (shape.formula() instanceof Formula.Drawn drawn
                                    && drawn.traits().changesDose())
                            || Structure.isBodyName(shape.name()))) {
                kept.add(shape);
                shape.formula().names().map(Case::nameKey).forEach(needed::add);
            }
        }
        return definitions.stream().filter(kept::contains).toList();
    }

    /** Whether two sets of definitions give a plan the same dose. */
    public static boolean agree(List<Definition> these, List<Definition> those) {
        return Set.copyOf(of(these)).equals(Set.copyOf(of(those)));
    }

    /** The case with the overrides among these definitions in place of its own. Its other structures stay. */
    public static Case imposed(Case patientCase, List<Definition> definitions) {
        if (agree(patientCase.definitions(), definitions)) {
            return patientCase;
        }
        List<Definition> own = of(definitions);
        List<Definition> inEither = of(
                Stream.concat(patientCase.definitions().stream(), own.stream()).toList());
        // An edited version gives way to the source's wherever it would change the dose.
        List<Definition> others = patientCase.definitions().stream()
                .filter(other -> !(other instanceof Definition.Density)
                        && !(Definitions.isVersion(other, patientCase) && inEither.contains(other)))
                .toList();
        return Definitions.add(Definitions.set(patientCase, others), own);
    }

    /** The densities in quotation marks or, without any, the outlines. */
    public static String describe(List<Definition> definitions) {
        List<Definition> overrides = of(definitions);
        boolean densities = overrides.stream().anyMatch(Definition.Density.class::isInstance);
        return overrides.isEmpty()
                ? "none"
                : overrides.stream()
                        .filter(definition -> !densities || definition instanceof Definition.Density)
                        .map(definition -> "\"" + definition.brief() + "\"")
                        .collect(Collectors.joining(" and "));
    }
}
