package apertura.structures;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Definition;
import apertura.model.Formula;
import apertura.model.Note;
import apertura.model.Structure;
import apertura.model.Traits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Adds the user's structures and densities to a case. */
public final class Definitions {
    /** Dice's overlap from which a structure of the case is taken for the one that a definition would make. */
    private static final double SAME_SHAPE = 0.9;

    private Definitions() {}

    /** Each takes the place of an earlier one of its kind and name. */
    public static Case add(Case patientCase, List<Definition> added) {
        List<Definition> all = new ArrayList<>(patientCase.definitions());
        for (Definition definition : added) {
            Definition exact = definition instanceof Definition.Density density
                            && has(patientCase, density.name())
                            && added.stream()
                                    .noneMatch(other -> other instanceof Definition.Shape
                                            && other.name().equals(density.name()))
                    ? new Definition.Density(
                            patientCase.structure(density.name()).name(), density.relative())
                    : definition;
            if (!all.contains(exact)) {
                all.removeIf(
                        old -> old.getClass() == exact.getClass() && old.name().equals(exact.name()));
                all.add(exact);
            }
        }
        return set(patientCase, all);
    }

    /** The source's anatomy with exactly these definitions. They may use each other, in any order. */
    public static Case set(Case patientCase, List<Definition> definitions) {
        if (definitions.equals(patientCase.definitions())) {
            return patientCase;
        }
        Case made = patientCase.withStructures(
                patientCase.structures().stream()
                        .filter(structure -> !patientCase.isDefined(structure))
                        .toList(),
                List.of());
        List<Definition> left = new ArrayList<>(definitions);
        while (!left.isEmpty()) {
            Definition next = left.stream()
                    .filter(definition -> !waits(definition, left))
                    .findFirst()
                    .orElse(left.get(0));
            left.remove(next);
            try {
                made = with(made, next, patientCase);
            } catch (BadInputException e) {
                throw e.in("\"" + next + "\"");
            }
        }
        return made;
    }

    /** Whether it uses a structure that another of these has yet to make. */
    private static boolean waits(Definition definition, List<Definition> others) {
        Stream<String> used =
                definition instanceof Definition.Shape shape ? shape.formula().names() : Stream.of(definition.name());
        return used.anyMatch(name -> others.stream()
                .anyMatch(other -> other instanceof Definition.Shape
                        && !other.equals(definition)
                        && Case.nameKey(other.name()).equals(Case.nameKey(name))));
    }

    private static boolean has(Case patientCase, String name) {
        return patientCase.structures().stream()
                .anyMatch(structure -> Case.nameKey(structure.name()).equals(Case.nameKey(name)));
    }

    private static Case with(Case made, Definition definition, Case before) {
        List<Structure> structures = new ArrayList<>(made.structures());
        List<Definition> definitions = new ArrayList<>(made.definitions());
        if (definition instanceof Definition.Density density) {
            definitions.add(
                    new Definition.Density(made.structure(density.name()).name(), density.relative()));
        } else if (definition instanceof Definition.Shape shape) {
            List<Structure> operands =
                    shape.formula().names().map(made::structure).toList();
            if (structures.stream().anyMatch(structure -> structure.name().equals(shape.name()))) {
                return adopting(made, shape, make(made, shape, operands));
            }
            boolean unchanged =
                    before.definitions().contains(shape) && before.structures().containsAll(operands);
            structures.add(unchanged ? before.structure(shape.name()) : make(made, shape, operands));
            definitions.add(shape);
        }
        return made.withStructures(structures, definitions);
    }

    /** An export holds the structures that its plan's goals defined, so their definitions meet structures of the same name. */
    private static Case adopting(Case patientCase, Definition.Shape shape, Structure wanted) {
        Structure own = patientCase.structure(shape.name());
        if (2.0 * Arrays.stream(wanted.voxels()).filter(own::contains).count()
                < SAME_SHAPE * (own.size() + wanted.size())) {
            throw new BadInputException(
                    "the case already has a structure named " + shape.name() + "; give the new one another name");
        }
        return patientCase.with(patientCase
                .provenance()
                .noting(Note.of(
                        "The case's own " + shape.name() + " stands for \"" + shape + "\", which it matches.")));
    }

    /** From contours if any operand has them, and else from voxels. */
    private static Structure make(Case patientCase, Definition.Shape shape, List<Structure> operands) {
        for (Structure operand : operands) {
            if (operand.isMarker()) {
                throw new BadInputException(operand.name() + " is a point, and has no volume to make a structure from");
            }
        }
        Traits traits =
                shape.formula() instanceof Formula.BodyOnCt ? new Traits(null, Traits.EXTERNAL, null) : Traits.NONE;
        if (operands.stream().anyMatch(operand -> operand.contours() != null)) {
            return Shapes.structure(
                    shape.name(),
                    ContourAlgebra.contours(patientCase, shape.formula(), operands),
                    traits,
                    patientCase.grid());
        }
        return new Structure(shape.name(), Shapes.indices(voxels(patientCase, shape.formula())), null, traits);
    }

    static BitSet voxels(Case patientCase, Formula formula) {
        if (formula instanceof Formula.Named named) {
            return Masks.of(patientCase.structure(named.name()).voxels());
        }
        if (formula instanceof Formula.Margin margin) {
            return Masks.margin(patientCase.grid(), voxels(patientCase, margin.of()), margin.mm());
        }
        if (formula instanceof Formula.Combination both) {
            BitSet left = voxels(patientCase, both.left());
            BitSet right = voxels(patientCase, both.right());
            switch (both.operator()) {
                case UNION -> left.or(right);
                case OVERLAP -> left.and(right);
                case DIFFERENCE -> left.andNot(right);
            }
            return left;
        }
        Ct ct = patientCase.ct();
        if (ct == null) {
            throw new BadInputException("the case has no CT to draw the body from");
        }
        return Masks.of(BodyOutline.voxels(ct, patientCase.grid()));
    }
}
