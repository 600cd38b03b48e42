package apertura.evaluation.quality;

import apertura.dose.Dose;
import apertura.dose.TargetSurroundings;
import apertura.evaluation.Evaluation;
import apertura.model.Contours;
import apertura.model.Decimals;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Surroundings;
import apertura.model.Target;
import apertura.model.TargetIndex;
import apertura.model.Traits;
import apertura.model.Unit;
import apertura.model.Vec3;
import apertura.structures.Masks;
import apertura.structures.Parts;
import apertura.structures.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The stereotactic figures of one target, or of one separate part of it.
 *
 * @param coveragePercent of it that gets its prescription
 */
public record TargetFigures(
        String name,
        double volumeCc,
        double coveragePercent,
        double peakPercent,
        Map<TargetIndex.Kind, Double> indices) {
    public static final List<String> HEADINGS = Stream.concat(
                    Stream.of("Target", "cc", "Coverage", "Peak"),
                    Arrays.stream(TargetIndex.Kind.values()).map(Object::toString))
            .toList();

    /** More parts than this are specks of a mask, and not metastases. */
    private static final int MOST_PARTS = 20;

    /** Whether a plan is one that such figures are meant for. */
    public static boolean suit(Evaluation evaluation) {
        return evaluation.peaksAsMeant()
                || evaluation.results().stream()
                        .anyMatch(result -> result.goal().metric() instanceof TargetIndex);
    }

    /** Each target, followed by its parts if it has several. */
    public static List<TargetFigures> of(Evaluation evaluation) {
        Dose dose = evaluation.dose();
        List<TargetFigures> all = new ArrayList<>();
        List<Structure> targets =
                evaluation.targets().stream().map(Target::structure).toList();
        for (Target target : evaluation.targets()) {
            of(dose, target.structure(), target.prescriptionGy(), targets).ifPresent(all::add);
            List<Structure> parts = parts(dose.patientCase().grid(), target.structure());
            List<Structure> rivals =
                    Stream.concat(targets.stream(), parts.stream()).toList();
            parts.forEach(
                    part -> of(dose, part, target.prescriptionGy(), rivals).ifPresent(all::add));
        }
        return all;
    }

    private static Optional<TargetFigures> of(
            Dose dose, Structure target, double prescriptionGy, List<Structure> rivals) {
        return dose.in(target).map(doses -> {
            Surroundings around = new TargetSurroundings(dose, target, doses.mean(gy -> gy), rivals);
            Map<TargetIndex.Kind, Double> indices = new EnumMap<>(TargetIndex.Kind.class);
            for (TargetIndex.Kind kind : TargetIndex.Kind.values()) {
                indices.put(kind, new TargetIndex(kind, prescriptionGy, List.of()).value(doses, around));
            }
            return new TargetFigures(
                    target.name(),
                    doses.coveredCc(),
                    doses.volumeAt(prescriptionGy, Unit.PERCENT),
                    100 * doses.maxGy() / prescriptionGy,
                    indices);
        });
    }

    /** Named by their places. Each has the outlines that lie nearest to it. None if the target is in one piece. */
    private static List<Structure> parts(Grid grid, Structure target) {
        List<int[]> parts = Parts.of(grid, Masks.of(target.voxels()));
        if (parts.size() < 2 || parts.size() > MOST_PARTS) {
            return List.of();
        }
        Contours whole = target.contours();
        return parts.stream()
                .map(part -> new Structure(
                        "its part "
                                + Arrays.stream(part)
                                        .mapToObj(grid::centreMm)
                                        .reduce(Vec3::plus)
                                        .orElseThrow()
                                        .times(1.0 / part.length)
                                        .asPlace(),
                        part,
                        whole == null
                                ? null
                                : Shapes.contours(
                                        whole.slabs().stream()
                                                .map(slab -> slab.with(slab.outlines().stream()
                                                        .filter(outline -> Arrays.equals(
                                                                part,
                                                                nearest(
                                                                        grid,
                                                                        parts,
                                                                        new Vec3(outline[0], outline[1], slab.zMm()))))
                                                        .toList()))
                                                .filter(slab -> !slab.outlines().isEmpty())
                                                .toList(),
                                        List.of(),
                                        whole.voxelOutlines()),
                        Traits.NONE))
                .toList();
    }

    private static int[] nearest(Grid grid, List<int[]> parts, Vec3 pointMm) {
        return Collections.min(
                parts,
                Comparator.comparingDouble(part -> Arrays.stream(part)
                        .mapToDouble(
                                voxel -> grid.centreMm(voxel).minus(pointMm).length())
                        .min()
                        .orElseThrow()));
    }

    /** As text under the {@link #HEADINGS}. */
    public List<String> cells() {
        return Stream.concat(
                        Stream.of(
                                name,
                                Decimals.fixed(volumeCc, 2),
                                Decimals.fixed(coveragePercent, 1) + "%",
                                Decimals.fixed(peakPercent, 0) + "%"),
                        indices.entrySet().stream()
                                .map(index -> index.getKey() == TargetIndex.Kind.D2CM
                                        ? Decimals.fixed(index.getValue(), 0) + "%"
                                        : Decimals.fixed(index.getValue(), 2)))
                .toList();
    }
}
