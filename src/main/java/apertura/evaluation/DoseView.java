package apertura.evaluation;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.model.Basis;
import apertura.model.Biology;
import apertura.model.Case;
import apertura.model.Structure;
import apertura.model.Tissue;
import apertura.model.Weighting;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How DVHs and pictures show a dose.
 *
 * @param usual the kind of dose, and the α/β of tissue that has none of its own
 * @param cumulative with the earlier doses, each less its structure's recovery
 */
public record DoseView(Weighting usual, boolean cumulative) {
    public static final DoseView PLAIN = new DoseView(Weighting.PHYSICAL, false);

    /** Of late effects, by custom. */
    public static final double USUAL_ALPHA_BETA_GY = 3;

    /** For the structure of this name. */
    public Basis basis(String structure, Biology biology) {
        double ownGy = biology.alphaBetaGy(structure);
        return biology.basis(structure, ownGy > 0 ? new Weighting(usual.kind(), ownGy) : usual, cumulative);
    }

    /** A structure is converted with its own α/β, so overlaps need no rule. */
    public Optional<StructureDose> in(Dose dose, Structure structure, Biology biology) {
        return dose.on(basis(structure.name(), biology)).in(structure);
    }

    /** Those of the structures whose dose is known. */
    public List<StructureDose> structures(Dose dose, Biology biology) {
        return dose.patientCase().structures().stream()
                .flatMap(structure -> in(dose, structure, biology).stream())
                .toList();
    }

    /** Each voxel is shown as the smallest structure that holds it and has an α/β or a recovery. */
    public Dose picture(Dose dose, Biology biology) {
        Case patientCase = dose.patientCase();
        Dose elsewhere = dose.on(basis("", biology));
        if (elsewhere.equals(dose) && !cumulative) {
            return dose;
        }
        float[] gy = elsewhere.atVoxels(
                IntStream.range(0, patientCase.grid().voxelCount()).toArray());
        biology.tissues().stream()
                .map(tissue -> patientCase.structure(tissue.structure()))
                .distinct()
                .sorted(Comparator.comparingInt(Structure::size).reversed())
                .forEach(structure -> {
                    Dose own = dose.on(basis(structure.name(), biology));
                    Arrays.stream(structure.voxels()).forEach(voxel -> gy[voxel] = (float) own.atVoxel(voxel));
                });
        return Dose.ofVoxels(patientCase, voxel -> gy[voxel]);
    }

    /** What is shown of this dose: "EQD2 with alpha/beta 3 Gy unless stated"; empty for one physical dose. */
    public String label(Dose dose, Biology biology) {
        boolean anyOwn = biology.tissues().stream().anyMatch(tissue -> tissue.trait() == Tissue.Trait.ALPHA_BETA);
        String kind = !usual.isPhysical()
                ? usual + (anyOwn ? " unless stated" : "")
                : dose.weighting().isPhysical() ? "" : dose.weighting().toString();
        return !cumulative || biology.priors().isEmpty() ? kind : "Cumulative " + (kind.isEmpty() ? "dose" : kind);
    }
}
