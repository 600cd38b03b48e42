package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Formula;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Structure;
import apertura.structures.Nomenclature;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A goal file under one case's own names.
 *
 * @param typed the goals that are kept, in the same order, under the names that the file gives
 * @param matches one for each structure that the file names
 */
public record ProtocolFit(GoalFile file, List<Goal> typed, List<Match> matches) {
    /** Signs that make another volume of a name, as in Lungs-GTV, Brain~ and PTV!. */
    private static final Pattern SIGNS =
            Pattern.compile("(?i)[&+|!~^]|-(?= ?([pcgi]tv|\\d+ ?[mc]m))|(?<=\\d)[.,](?=\\d)");

    /**
     * Which structure was taken for a name, and why.
     *
     * @param structure empty where an optional one is absent
     */
    public record Match(String name, String structure, String how) {
        public boolean keepsItsName() {
            return name.equals(structure);
        }

        @Override
        public String toString() {
            return structure.isEmpty() ? name + " is " + how + "." : name + " is " + structure + ", by " + how + ".";
        }
    }

    /** Refuses a name that fits no structure and is not optional, one that fits several, and two that fit one. */
    public static ProtocolFit of(GoalFile protocol, Case patientCase) {
        Set<String> defined = protocol.definitions().stream()
                .filter(Definition.Shape.class::isInstance)
                .map(definition -> Case.nameKey(definition.name()))
                .collect(Collectors.toSet());
        Map<String, Match> matches = new LinkedHashMap<>();
        protocol.names()
                .filter(name -> !defined.contains(Case.nameKey(name)))
                .forEach(name -> matches.computeIfAbsent(name, key -> match(name, protocol.naming(), patientCase)));
        checkDistinct(List.copyOf(matches.values()));
        Set<String> absent = matches.values().stream()
                .filter(match -> match.structure.isEmpty())
                .map(match -> Case.nameKey(match.name))
                .collect(Collectors.toCollection(HashSet::new));
        List<Definition> definitions = new ArrayList<>(protocol.definitions());
        // What is made from an absent structure is absent too, and so is what is made from that.
        for (int round = definitions.size(); round > 0; round--) {
            for (Definition definition : List.copyOf(definitions)) {
                if (GoalFile.uses(definition).map(Case::nameKey).anyMatch(absent::contains)) {
                    definitions.remove(definition);
                    absent.add(Case.nameKey(definition.name()));
                    matches.putIfAbsent(
                            definition.name(), new Match(definition.name(), "", "absent, like what it is made from"));
                }
            }
        }
        UnaryOperator<String> own = name -> matches.containsKey(name) ? matches.get(name).structure : name;
        Predicate<String> kept = name -> !absent.contains(Case.nameKey(name));
        GoalSet all = protocol.goals();
        List<Goal> typed =
                all.goals().stream().filter(goal -> kept.test(goal.structure())).toList();
        GoalSet goals = new GoalSet(
                typed.stream()
                        .map(goal -> goal.on(own.apply(goal.structure()), goal.priority()))
                        .toList(),
                all.prescriptions().stream()
                        .filter(rx -> kept.test(rx.structure()))
                        .map(rx -> new Prescription(own.apply(rx.structure()), rx.doseGy()))
                        .toList(),
                all.fractions(),
                all.notes(),
                all.biology().renamed(name -> Optional.of(name).filter(kept).map(own)));
        return new ProtocolFit(
                new GoalFile(
                        definitions.stream()
                                .map(definition -> renamed(definition, own))
                                .toList(),
                        goals),
                typed,
                List.copyOf(matches.values()));
    }

    private static Match match(String name, Naming naming, Case patientCase) {
        List<String> drawn = patientCase.structures().stream()
                .filter(s -> s.size() > 0)
                .map(Structure::name)
                .toList();
        List<String> aliases = naming.aliases().getOrDefault(Case.nameKey(name), List.of());
        Map<String, Predicate<String>> ways = new LinkedHashMap<>();
        ways.put("its name", name::equals);
        ways.put("its spelling", other -> spelledAlike(name, other));
        ways.put("an alias", other -> aliases.stream().anyMatch(alias -> spelledAlike(alias, other)));
        ways.put(
                "its TG-263 name",
                other -> Nomenclature.standard(other).isPresent()
                        && Stream.concat(Stream.of(name), aliases.stream())
                                .map(Nomenclature::standard)
                                .anyMatch(Nomenclature.standard(other)::equals));
        for (Map.Entry<String, Predicate<String>> way : ways.entrySet()) {
            List<String> found = drawn.stream().filter(way.getValue()).toList();
            if (found.size() > 1) {
                throw new BadInputException("\"" + name + "\" could be " + String.join(" or ", found) + ", by "
                        + way.getKey() + "; give this case goals that name one of them");
            }
            if (found.size() == 1) {
                return new Match(name, found.get(0), way.getKey());
            }
        }
        if (!naming.optional().contains(Case.nameKey(name))) {
            throw new BadInputException(
                    "no structure with a volume is named \"" + name + "\"; the case has: " + String.join(", ", drawn)
                            + ". Add a line \"" + name + ": aliases …\" or \"" + name + ": optional\"");
        }
        List<String> similar = drawn.stream()
                .filter(other -> Case.nameKey(other).contains(Case.nameKey(name)))
                .toList();
        return new Match(
                name,
                "",
                "absent" + (similar.isEmpty() ? "" : ", though the case has " + String.join(" and ", similar)));
    }

    private static boolean spelledAlike(String one, String other) {
        return !Case.nameKey(one).isEmpty()
                && Case.nameKey(one).equals(Case.nameKey(other))
                && signs(one).equals(signs(other));
    }

    private static List<String> signs(String name) {
        return SIGNS.matcher(name)
                .results()
                .map(sign -> sign.group().replace(',', '.'))
                .toList();
    }

    private static void checkDistinct(List<Match> matches) {
        Map<String, String> takenBy = new HashMap<>();
        for (Match match : matches) {
            String earlier = match.structure.isEmpty() ? null : takenBy.put(match.structure, match.name);
            if (earlier != null && !spelledAlike(earlier, match.name)) {
                throw new BadInputException("\"" + earlier + "\" and \"" + match.name + "\" would both be "
                        + match.structure + "; use one name for it");
            }
        }
    }

    private static Definition renamed(Definition definition, UnaryOperator<String> own) {
        if (definition instanceof Definition.Colour colour) {
            return new Definition.Colour(own.apply(colour.name()), colour.rgb());
        }
        return definition instanceof Definition.Shape shape
                ? new Definition.Shape(shape.name(), renamed(shape.formula(), own))
                : new Definition.Density(own.apply(definition.name()), ((Definition.Density) definition).relative());
    }

    private static Formula renamed(Formula formula, UnaryOperator<String> own) {
        if (formula instanceof Formula.Named named) {
            return new Formula.Named(own.apply(named.name()));
        }
        if (formula instanceof Formula.Margin margin) {
            return new Formula.Margin(renamed(margin.of(), own), margin.mm(), margin.sides());
        }
        if (formula instanceof Formula.Bolus bolus) {
            return new Formula.Bolus(own.apply(bolus.over()), bolus.thicknessMm());
        }
        return formula instanceof Formula.Combination both
                ? new Formula.Combination(renamed(both.left(), own), both.operator(), renamed(both.right(), own))
                : formula;
    }
}
