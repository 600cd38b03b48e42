package apertura.dose.pencil;

import apertura.dose.DensityMap;
import apertura.model.Decimals;
import apertura.model.Note;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Where a pencil beam is unreliable: in and beside lung, and near the skin. */
record PencilDoubts(DensityMap densities) {
    private static final double LUNG_DENSITY = 0.5;
    private static final double BESIDE_MM = 10;
    private static final double SKIN_MM = 5;

    /** How much of the high dose must be concerned. */
    private static final double SHARE = 0.05;

    List<Note> at(List<Vec3> highDoseMm) {
        List<Note> notes = new ArrayList<>();
        double lung = share(
                highDoseMm,
                BESIDE_MM,
                point -> densities.inBody(point)
                        && isLight(point)
                        && !near(point, SKIN_MM, at -> !densities.inBody(at)));
        if (lung > SHARE) {
            notes.add(Note.warning(Decimals.fixed(100 * lung, 0)
                    + " % of the high dose lies in or within 10 mm of lung or air. A pencil beam can be"
                    + " 8 to 28 % off there, and too high in a small tumour; use the Monte Carlo."));
        }
        double shallow = share(highDoseMm, SKIN_MM, point -> !densities.inBody(point) && isLight(point));
        if (shallow > SHARE) {
            notes.add(Note.warning(Decimals.fixed(100 * shallow, 0)
                    + " % of the high dose lies within 5 mm of the skin, where a pencil beam is unreliable."));
        }
        return notes;
    }

    private boolean isLight(Vec3 pointMm) {
        return densities.medium().at(pointMm) < LUNG_DENSITY;
    }

    private static double share(List<Vec3> pointsMm, double mm, Predicate<Vec3> test) {
        return (double) pointsMm.stream().filter(point -> near(point, mm, test)).count() / pointsMm.size();
    }

    /** At the point, or this far from it along an axis. */
    private static boolean near(Vec3 pointMm, double mm, Predicate<Vec3> test) {
        return test.test(pointMm)
                || Stream.of(new Vec3(mm, 0, 0), new Vec3(0, mm, 0), new Vec3(0, 0, mm))
                        .anyMatch(step -> test.test(pointMm.plus(step)) || test.test(pointMm.minus(step)));
    }
}
