package apertura.model;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A patient's anatomy with the dose that each candidate beam's beamlets deposit in it. It may have no beams.
 *
 * @param definitions what the user has added to the source's anatomy; the structures include those that they make
 */
public record Case(
        String name,
        Grid grid,
        RowMap rows,
        @Nullable Ct ct,
        List<Structure> structures,
        List<Beam> beams,
        Provenance provenance,
        Clinic clinic,
        List<Definition> definitions) {
    /** The name of a case whose identity was taken out. */
    public static final String ANONYMOUS = "anonymous";

    public Case {
        structures = List.copyOf(structures);
        beams = Beam.numbered(beams);
        definitions = List.copyOf(definitions);
        if (rows.voxelCount() != grid.voxelCount()) {
            throw new BadInputException(
                    "rowOfVoxel has " + rows.voxelCount() + " entries for " + grid.voxelCount() + " voxels");
        }
        for (Structure structure : structures) {
            if (structure.size() > 0 && structure.voxels()[structure.size() - 1] >= grid.voxelCount()) {
                throw new BadInputException("structure " + structure.name() + ": voxel index "
                        + structure.voxels()[structure.size() - 1] + " is out of range for " + grid.voxelCount()
                        + " voxels");
            }
        }
    }

    public Case(
            String name,
            Grid grid,
            RowMap rows,
            @Nullable Ct ct,
            List<Structure> structures,
            List<Beam> beams,
            Provenance provenance) {
        this(name, grid, rows, ct, structures, beams, provenance, Clinic.NONE, List.of());
    }

    public Patient patient() {
        return provenance.patient();
    }

    /** Without the patient's identity, and without the case's name, which often holds it. */
    public Case anonymised() {

        return new Case(
                ANONYMOUS,
                grid,
                rows,
                ct,
                structures,
                beams,
                provenance.anonymised(),
                clinic.anonymised(),
                definitions);
    }

    /** As if the clinic held none of its files, so that an export writes its own CT and structure set. */
    public Case detached() {
        return new Case(name, grid, rows, ct, structures, beams, provenance, clinic.detached(), definitions);
    }

    /** Whether the patient's identity has been taken out. */
    public boolean isAnonymised() {
        return name.equals(ANONYMOUS) && patient().equals(patient().anonymised());
    }

    /** The anatomy alone, for a dose that does not come from the matrices and is not limited to their rows. */
    public Case withoutBeams() {
        return withBeams(List.of());
    }

    /** The anatomy with other beams, whose matrices have a row for each voxel. */
    public Case withBeams(List<Beam> others) {
        return new Case(name, grid, RowMap.identity(grid), ct, structures, others, provenance, clinic, definitions);
    }

    public Case with(Provenance other) {
        return new Case(name, grid, rows, ct, structures, beams, other, clinic, definitions);
    }

    public Case withStructures(List<Structure> others, List<Definition> theirDefinitions) {
        return new Case(name, grid, rows, ct, others, beams, provenance, clinic, theirDefinitions);
    }

    /** Whether it has beams, or a CT to compute them from. */
    public boolean isPlannable() {
        return !beams.isEmpty() || ct != null;
    }

    /** Refuses a case on which nothing can be optimised, or nothing with beams that are {@code computed}. */
    public void requirePlannable(boolean computed) {
        if (ct == null && (computed || beams.isEmpty())) {
            throw new BadInputException(
                    beams.isEmpty()
                            ? "this case has neither beams with beamlet doses nor a CT to compute them from; open it together with its CT"
                            : "this case has no CT to compute beams from");
        }
    }

    /** The patient's outline: the largest structure that is named or typed as one, and is no mere shell, as a Skin often is. */
    public Optional<Structure> body() {
        return body(structures, grid);
    }

    public static Optional<Structure> body(List<Structure> structures, Grid grid) {
        return structures.stream()
                .filter(structure -> structure.isNamedAsBody() && structure.size() > 0 && !structure.isShell(grid))
                .max(Comparator.comparingInt(Structure::size));
    }

    /** The structures as the source has them: without the user's own, and before any editing. */
    public List<Structure> sourceStructures() {
        return structures.stream()
                .flatMap(structure -> isDefined(structure)
                        ? Stream.ofNullable(structure.traits().original())
                        : Stream.of(structure))
                .toList();
    }

    /** Whether it is the user's own, and neither the source's nor a version of one of the source's. */
    public boolean isAdded(Structure structure) {
        return isDefined(structure) && structure.traits().original() == null;
    }

    /** Whether one of the definitions made it. */
    public boolean isDefined(Structure structure) {
        return definitions.stream()
                .anyMatch(d -> d instanceof Definition.Shape && d.name().equals(structure.name()));
    }

    /** The density, relative to water, that replaces the CT's in the structure: the user's, or else the source's. */
    public Optional<Double> density(Structure structure) {
        for (Definition definition : definitions) {
            if (definition instanceof Definition.Density density
                    && density.name().equals(structure.name())) {
                return Optional.of(density.relative());
            }
        }
        return Optional.ofNullable(structure.traits().density());
    }

    public double volumeCc(Structure structure) {
        Contours contours = structure.contours();
        return contours == null ? structure.size() * grid.voxelCc() : contours.volumeCc();
    }

    /** The structure of exactly this name or, failing that, of this name ignoring case, spaces and punctuation. */
    public Structure structure(String name) {
        List<Structure> found =
                structures.stream().filter(s -> s.name().equals(name)).toList();
        if (found.isEmpty() && !nameKey(name).isEmpty()) {
            found = structures.stream()
                    .filter(s -> nameKey(s.name()).equals(nameKey(name)))
                    .toList();
        }
        if (found.isEmpty()) {
            throw new BadInputException("no structure is named \"" + name + "\"; the case has: " + names(structures));
        }
        if (found.size() > 1) {
            throw new BadInputException("\"" + name + "\" matches several structures: " + names(found));
        }
        return found.get(0);
    }

    /** As {@link #structure}, but refuses a structure on which no goal can be judged. */
    public Structure dosedStructure(String name) {
        Structure structure = structure(name);
        if (structure.size() == 0) {
            throw new BadInputException("structure " + structure.name() + " is empty, so it cannot carry a goal");
        }
        if (rows.covered(structure) == 0) {
            throw new BadInputException(
                    "structure " + structure.name()
                            + " has no dose data in this case, so it cannot carry a goal; compute beamlets for it in the source system");
        }
        return structure;
    }

    /** Refuses angles that name no beam, or several. */
    public Beam beam(BeamAngle angle) {
        List<Beam> found = beamsNamed(angle);
        if (found.size() > 1) {
            throw new BadInputException("the case has " + found.size() + " beams at " + angle
                    + "; say which, with \"occurrence\": 2 in a plan file or #2 after the angles in an option");
        }
        return found.get(0);
    }

    /** As {@link #beamsAt}, but refuses angles that name none. */
    public List<Beam> beamsNamed(BeamAngle angle) {
        List<Beam> found = beamsAt(angle);
        if (found.isEmpty()) {
            throw new BadInputException("the case has no beam at " + angle);
        }
        return found;
    }

    public List<Beam> beamsAt(BeamAngle angle) {
        return beams.stream().filter(beam -> beam.angle().matches(angle)).toList();
    }

    /** A name without its letter case, spaces and punctuation. */
    public static String nameKey(String name) {
        StringBuilder key = new StringBuilder();
        Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .codePoints()
                .filter(Character::isLetterOrDigit)
                .forEach(key::appendCodePoint);
        return key.toString();
    }

    private static String names(List<Structure> structures) {
        return structures.stream().map(Structure::name).collect(Collectors.joining(", "));
    }
}
