package apertura.evaluation.check;

import apertura.model.DoseGrid;
import apertura.model.Note;
import java.util.List;

/**
 * What is kept of a second check: its dose, and what it found at the time.
 *
 * @param fractions of the plan; 0 if unknown
 * @param structures under {@link SecondCheck.Row#HEADS}
 */
public record CheckResult(
        String planName,
        int fractions,
        DoseGrid dose,
        List<String> summary,
        PointCheck point,
        List<List<String>> structures,
        List<Note> notes) {
    public static CheckResult of(SecondCheck check, String planName, int fractions) {
        return new CheckResult(
                planName,
                fractions,
                check.dose(),
                check.summary(),
                check.point(),
                check.structures().stream().map(SecondCheck.Row::cells).toList(),
                check.notes());
    }
}
