package apertura.ui.viewmodel;

import apertura.dose.Dvh;
import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Quality;
import apertura.model.BeamAngle;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the DVH and the goal table show of one dose.
 *
 * @param estimated the values come from the reduced rows of a run in progress, not from every voxel
 */
public record Figures(
        String name,
        boolean estimated,
        List<GoalResult> results,
        List<Dvh> dvhs,
        List<String> warnings,
        List<GoalResult> implied,
        @Nullable Quality quality) {
    public Figures(String name, boolean estimated, List<GoalResult> results, List<Dvh> dvhs, List<String> warnings) {
        this(name, estimated, results, dvhs, warnings, List.of(), null);
    }

    static Figures exact(String name, Evaluation evaluation, List<BeamAngle> angles) {
        Optional<Quality> quality = Quality.of(evaluation);
        List<String> warnings = new ArrayList<>(evaluation.warnings());
        quality.ifPresent(known -> warnings.addAll(known.criticism(angles)));
        return new Figures(
                name,
                false,
                evaluation.results(),
                evaluation.dvhs(),
                List.copyOf(warnings),
                evaluation.implied(),
                quality.orElse(null));
    }

    /** A dose that holds an earlier one is judged without it, so the earlier doses do not tell goals apart. */
    public Optional<GoalResult> result(Goal goal) {
        return results.stream()
                .filter(result ->
                        result.goal().basis().weighting().equals(goal.basis().weighting())
                                && result.goal().on(goal.basis()).equals(goal))
                .findFirst();
    }

    public Optional<Dvh> dvh(Structure structure) {
        return dvhs.stream().filter(dvh -> dvh.structure().equals(structure)).findFirst();
    }

    public int metCount() {
        return (int) results.stream().filter(GoalResult::met).count();
    }

    Figures warned(List<String> more) {
        return new Figures(
                name,
                estimated,
                results,
                dvhs,
                Stream.concat(more.stream(), warnings.stream()).toList(),
                implied,
                quality);
    }

    Figures with(List<Dvh> curves) {
        return new Figures(name, estimated, results, curves, warnings, implied, quality);
    }

    Figures named(String other) {
        return new Figures(other, estimated, results, dvhs, warnings, implied, quality);
    }
}
