package apertura.ui.viewmodel;

import apertura.evaluation.audit.CaseNotes;
import apertura.io.cases.CaseFiles;
import apertura.io.workspace.CaseSource;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.structures.Definitions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A case with its source, and the facts about it that take a pass over its voxels. */
public record OpenCase(
        Case patientCase, CaseSource source, Extent extent, Map<Structure, Integer> coveredVoxels, CaseNotes notes) {
    /** So that a large case opens at once. An export checks all the beams that it uses. */
    private static final int MOST_BEAMS_CHECKED = 12;

    /** Null keeps the definitions that the source itself holds. */
    static OpenCase read(CaseSource source, @Nullable List<Definition> definitions, Progress progress) {
        Case patientCase = CaseFiles.open(source.path(), source.options(), progress);
        return of(definitions == null ? patientCase : Definitions.set(patientCase, definitions), source);
    }

    static OpenCase of(Case patientCase, CaseSource source) {
        Map<Structure, Integer> covered = new HashMap<>();
        patientCase
                .structures()
                .forEach(structure -> covered.put(structure, patientCase.rows().covered(structure)));
        return new OpenCase(
                patientCase,
                source,
                Extent.of(patientCase),
                covered,
                CaseNotes.of(patientCase, Beam.spread(patientCase.beams(), MOST_BEAMS_CHECKED)));
    }

    /** The structures that can carry a goal. */
    public List<Structure> dosedStructures() {
        return patientCase.structures().stream()
                .filter(structure -> covered(structure) > 0)
                .toList();
    }

    public double coveredCc(Structure structure) {
        return structure.size() == 0 ? 0 : patientCase.volumeCc(structure) * covered(structure) / structure.size();
    }

    /** What must be said beside the structure's figures; nothing when every voxel's dose is known. */
    public String coverage(Structure structure) {
        int covered = covered(structure);
        if (covered == 0) {
            return structure.isMarker() ? "point" : structure.size() == 0 ? "empty" : "no dose";
        }
        return coverage((double) covered / structure.size());
    }

    /** The same for the share of a structure in which one dose is known. */
    public static String coverage(double share) {
        return share == 1 ? "" : Formats.share(share) + " covered";
    }

    private int covered(Structure structure) {
        return coveredVoxels.getOrDefault(structure, 0);
    }
}
