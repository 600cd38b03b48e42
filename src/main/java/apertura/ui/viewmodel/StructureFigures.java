package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.evaluation.quality.Quality;
import apertura.model.Structure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row of the statistics table. The conformity is NaN for a structure that is no target. */
public record StructureFigures(Structure structure, Statistics statistics, double conformity, double coveredShare) {
    public boolean isTarget() {
        return !Double.isNaN(conformity);
    }

    static List<StructureFigures> of(Evaluation evaluation, @Nullable Quality quality) {
        Dose dose = evaluation.dose();
        return dose.patientCase().structures().stream()
                .flatMap(structure -> dose.in(structure).stream())
                .map(doses -> new StructureFigures(
                        doses.structure(),
                        Statistics.of(doses),
                        evaluation.targets().stream()
                                .filter(target -> target.structure().equals(doses.structure()))
                                .mapToDouble(target ->
                                        quality == null ? Double.NaN : quality.conformity(target.prescriptionGy()))
                                .findFirst()
                                .orElse(Double.NaN),
                        doses.coveredShare()))
                .toList();
    }
}
