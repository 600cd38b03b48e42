package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.ImpliedGoals;
import apertura.evaluation.picture.Places;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A line of the list of warnings.
 *
 * @param place looks for the point that it speaks of, which may take a moment; null if it speaks of none
 */
public record Finding(Kind kind, String text, @Nullable Supplier<Optional<Vec3>> place) {
    private static final Pattern POINT = Pattern.compile("at x (-?\\d+), y (-?\\d+), z (-?\\d+) mm");
    private static final Pattern SLICE = Pattern.compile("z = (-?\\d+(?:\\.\\d+)?) mm");

    /** The gravest first. */
    public enum Kind {
        /** The figures are not those of what the window now holds. */
        CHANGED,
        MISSED,
        WARNING,
        NOTE
    }

    /** What bears on the case and on the plan that is shown: each thing once, and the gravest first. */
    public static List<Finding> of(CaseViewModel viewModel) {
        OpenCase opened = viewModel.opened().get();
        if (opened == null) {
            return List.of();
        }
        Figures figures = viewModel.shown().figures().get();
        PlanEntry entry = viewModel.selected().get();
        List<Finding> all = new ArrayList<>();
        opened.notes().warnings().forEach(text -> all.add(placed(Kind.WARNING, text, opened)));
        viewModel.priorNotices().get().forEach(text -> all.add(placed(Kind.WARNING, text, opened)));
        if (figures != null && !figures.estimated()) {
            Optional.ofNullable(entry)
                    .flatMap(viewModel::changeSince)
                    .ifPresent(what -> all.add(new Finding(Kind.CHANGED, what.describe(entry), null)));
            Optional<Dose> exact = viewModel.shown().exactDose();
            exact.ifPresent(dose -> all.addAll(missed(figures, dose)));
            Stream.concat(
                            figures.warnings().stream(),
                            viewModel.setup().notice().get().lines())
                    .map(text -> placed(Kind.WARNING, text, opened))
                    .map(finding -> finding.place == null && finding.text.contains("high dose")
                            ? new Finding(finding.kind, finding.text, () -> exact.map(Dose::hottestMm))
                            : finding)
                    .forEach(all::add);
            viewModel.shown().notes().forEach(text -> all.add(new Finding(Kind.NOTE, text, null)));
        }
        Set<String> said = new HashSet<>();
        return all.stream()
                .sorted(Comparator.comparing(Finding::kind))
                .filter(finding -> said.add(finding.text))
                .toList();
    }

    /** By priority, and then by how far they fall short. A hot spot's own warning stands for the implied maximum. */
    private static List<Finding> missed(Figures figures, Dose dose) {
        boolean hotSpot = figures.warnings().stream().anyMatch(text -> text.startsWith(Evaluation.HOT_SPOT));
        return Stream.concat(
                        figures.results().stream(),
                        figures.implied().stream().filter(result -> !hotSpot || !ImpliedGoals.isMaximum(result.goal())))
                .filter(result -> !result.met())
                .sorted(Comparator.<GoalResult>comparingInt(
                                result -> result.goal().priority())
                        .thenComparingDouble(result -> -result.shortfallGy()))
                .map(result -> new Finding(
                        Kind.MISSED,
                        (figures.results().contains(result) ? "" : "The implied goal ")
                                + result.goal().structure() + " " + Formats.condition(result.goal())
                                + (result.state() == GoalResult.State.ACCEPTABLE
                                        ? " is met only as a variation, at "
                                        : " is missed, at ")
                                + Formats.value(result) + ".",
                        () -> worstPoint(
                                result.goal(), dose.atLeastOn(result.goal().basis()))))
                .toList();
    }

    private static Optional<Vec3> worstPoint(Goal goal, Dose dose) {
        return dose.patientCase().structures().stream()
                .filter(structure -> Case.nameKey(structure.name()).equals(Case.nameKey(goal.structure())))
                .min(Comparator.comparing(structure -> !structure.name().equals(goal.structure())))
                .flatMap(structure -> goal.sense() == Sense.AT_LEAST
                        ? Places.coldest(dose, structure)
                        : Places.hottest(dose, structure))
                .or(() -> Optional.of(dose.hottestMm()));
    }

    /** Warnings are text, also in saved cases, so the place is the point, the slice or the first structure that one names. */
    private static Finding placed(Kind kind, String text, OpenCase opened) {
        Matcher point = POINT.matcher(text);
        if (point.find()) {
            Vec3 at = new Vec3(
                    Double.parseDouble(point.group(1)),
                    Double.parseDouble(point.group(2)),
                    Double.parseDouble(point.group(3)));
            return new Finding(kind, text, () -> Optional.of(at));
        }
        Optional<Structure> named = opened.patientCase().structures().stream()
                .filter(structure -> mention(text, structure) >= 0)
                .min(Comparator.<Structure>comparingInt(structure -> mention(text, structure))
                        .thenComparingInt(structure -> -structure.name().length()));
        Supplier<Optional<Vec3>> middle = () ->
                named.flatMap(structure -> Places.middle(opened.patientCase().grid(), structure));
        Matcher slice = SLICE.matcher(text);
        if (slice.find()) {
            double zMm = Double.parseDouble(slice.group(1));
            return new Finding(
                    kind,
                    text,
                    () -> middle.get()
                            .or(() -> Optional.of(opened.extent().centreMm()))
                            .map(at -> new Vec3(at.x(), at.y(), zMm)));
        }
        return new Finding(kind, text, named.isPresent() ? middle : null);
    }

    private static int mention(String text, Structure structure) {
        Matcher name = Pattern.compile("(?<![\\p{L}\\p{N}])" + Pattern.quote(structure.name()) + "(?![\\p{L}\\p{N}])")
                .matcher(text);
        return !structure.name().isBlank() && name.find() ? name.start() : -1;
    }

    /** For one without a point: whether the beams show what it speaks of, or else the case's summary. */
    public boolean isAboutBeams() {
        return text.matches("(?is).*\\b(beams?|monitor units|fractions)\\b.*");
    }
}
