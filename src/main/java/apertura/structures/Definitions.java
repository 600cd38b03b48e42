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
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds the user's structures and densities to a case. */
public final class Definitions {
    /** Dice's overlap from which a structure of the case is taken for the one that a definition would make. */
    private static final double SAME_SHAPE = 0.9;

    private Definitions() {}

    /** Each takes the place of an earlier one of its kind and name. */
    public static Case add(Case patientCase, List<Definition> added) {
        List<Definition> all = new ArrayList<>(patientCase.definitions());
        for (Definition definition : added) {
            Definition exact = !(definition instanceof Definition.Shape)
                            && has(patientCase, definition.name())
                            && added.stream()
                                    .noneMatch(other -> other instanceof Definition.Shape
                                            && other.name().equals(definition.name()))
                    ? exact(definition, patientCase)
                    : definition;
            if (!all.contains(exact)) {
                all.removeIf(
                        old -> old.getClass() == exact.getClass() && old.name().equals(exact.name()));
                all.add(exact);
            }
        }
        return set(patientCase, all);
    }

    /** A density or a colour under its structure's own spelling. */
    private static Definition exact(Definition definition, Case patientCase) {
        if (definition instanceof Definition.Density density) {
            return new Definition.Density(patientCase.structure(density.name()).name(), density.relative());
        }
        return definition instanceof Definition.Colour colour
                ? new Definition.Colour(patientCase.structure(colour.name()).name(), colour.rgb())
                : definition;
    }

    /** Whether it is an edited version of one of the source's structures. */
    public static boolean isVersion(Definition definition, Case patientCase) {
        return definition instanceof Definition.Shape shape
                && shape.formula() instanceof Formula.Drawn
                && patientCase.sourceStructures().stream()
                        .anyMatch(own -> own.name().equals(shape.name()));
    }

    /** With its usual density for each bolus and couch to which these give none. */
    public static List<Definition> withUsualDensities(List<Definition> definitions) {
        List<Definition> all = new ArrayList<>(definitions);
        for (Definition definition : definitions) {
            if (definition instanceof Definition.Shape shape
                    && liesOnBody(shape)
                    && definitions.stream()
                            .noneMatch(other -> other instanceof Definition.Density
                                    && Case.nameKey(other.name()).equals(Case.nameKey(shape.name())))) {
                all.add(new Definition.Density(
                        shape.name(),
                        shape.formula() instanceof Formula.Bolus
                                ? Formula.Bolus.USUAL_DENSITY
                                : Formula.Couch.USUAL_DENSITY));
            }
        }
        return List.copyOf(all);
    }

    private static boolean liesOnBody(Definition definition) {
        return definition instanceof Definition.Shape shape
                && (shape.formula() instanceof Formula.Bolus || shape.formula() instanceof Formula.Couch);
    }

    /** The source's anatomy with exactly these definitions. They may use each other, in any order. */
    public static Case set(Case patientCase, List<Definition> definitions) {
        if (definitions.equals(patientCase.definitions())) {
            return patientCase;
        }
        Case made = patientCase.withStructures(patientCase.sourceStructures(), List.of());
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
                throw e.in("\"" + next.brief() + "\"");
            }
        }
        return made;
    }

    /** Whether it uses a structure that another of these has yet to make. */
    private static boolean waits(Definition definition, List<Definition> others) {
        if (liesOnBody(definition)
                && others.stream()
                        .anyMatch(other -> other instanceof Definition.Shape shape
                                && (shape.formula().traits().type().equals(Traits.EXTERNAL)
                                        || Structure.isBodyName(shape.name())))) {
            return true;
        }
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
        definitions.add(exact(definition, made));
        if (definition instanceof Definition.Shape shape) {
            List<Structure> operands = Stream.concat(
                            shape.formula().names().map(made::structure),
                            liesOnBody(shape) ? made.body().stream() : Stream.empty())
                    .toList();
            Optional<Structure> own = structures.stream()
                    .filter(structure -> structure.name().equals(shape.name()))
                    .findFirst();
            if (own.isPresent() && !(shape.formula() instanceof Formula.Drawn)) {
                return adopting(made, shape, make(made, shape, operands, null));
            }
            boolean unchanged =
                    before.definitions().contains(shape) && before.structures().containsAll(operands);
            Structure structure =
                    unchanged ? before.structure(shape.name()) : make(made, shape, operands, own.orElse(null));
            own.ifPresentOrElse(
                    original -> structures.set(structures.indexOf(original), structure),
                    () -> structures.add(structure));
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

    /** As contours, unless it is made from voxels alone. */
    private static Structure make(
            Case patientCase, Definition.Shape shape, List<Structure> operands, @Nullable Structure original) {
        for (Structure operand : operands) {
            if (operand.isMarker()) {
                throw new BadInputException(operand.name() + " is a point, and has no volume to make a structure from");
            }
        }
        Formula formula = shape.formula();
        Traits traits = formula.traits();
        if (formula instanceof Formula.Drawn drawn) {
            Traits kind = original == null ? traits : original.traits();
            return Shapes.structure(
                    shape.name(),
                    Shapes.contours(PackedSlabs.unpack(drawn.packed()), List.of(), false),
                    new Traits(null, kind.type(), kind.density(), original),
                    patientCase.grid());
        }
        if (formula instanceof Formula.Couch couch) {
            return Shapes.structure(shape.name(), CouchTop.under(patientCase, couch), traits, patientCase.grid());
        }
        if (formula instanceof Formula.Bolus bolus) {
            formula = bolus.on(patientCase
                    .body()
                    .<Formula>map(body -> new Formula.Named(body.name()))
                    .orElse(new Formula.BodyOnCt()));
        }
        Structure made = readsThreshold(formula) || operands.stream().anyMatch(operand -> operand.contours() != null)
                ? Shapes.structure(
                        shape.name(),
                        ContourAlgebra.contours(patientCase, formula, operands),
                        traits,
                        patientCase.grid())
                : new Structure(shape.name(), Shapes.indices(voxels(patientCase, formula)), null, traits);
        if (made.size() == 0 && shape.formula() instanceof Formula.Bolus bolus) {
            throw new BadInputException("no skin lies near enough to " + bolus.over() + " for a bolus");
        }
        return made;
    }

    private static boolean readsThreshold(Formula formula) {
        return formula instanceof Formula.Threshold
                || (formula instanceof Formula.Margin margin && readsThreshold(margin.of()))
                || (formula instanceof Formula.Combination both
                        && (readsThreshold(both.left()) || readsThreshold(both.right())));
    }

    static BitSet voxels(Case patientCase, Formula formula) {
        if (formula instanceof Formula.Named named) {
            return Masks.of(patientCase.structure(named.name()).voxels());
        }
        if (formula instanceof Formula.Margin margin) {
            return Masks.margin(patientCase.grid(), voxels(patientCase, margin.of()), margin);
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
