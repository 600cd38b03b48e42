package apertura.planning.beams;

import apertura.delivery.ArcFluence;
import apertura.dose.Aiming;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Lays out a stereotactic plan's arcs: the longest level one that is clear, and two with the couch turned. */
final class StereotacticArcs {
    private static final List<Double> COUCHES_DEG = List.of(30.0, 45.0, 60.0, 90.0, 300.0, 315.0, 330.0);
    private static final int TURNED_ARCS = 2;
    private static final double SHORTEST_DEG = 60;
    private static final double LONGEST_TURNED_DEG = 120;
    /** Two arcs whose planes are nearer than this add little to each other. */
    private static final double LEAST_APART_DEG = 40;

    private StereotacticArcs() {}

    /** @param beam gives the geometry of a direction */
    static List<BeamGeometry> of(Aiming aiming, Settings settings, Function<BeamAngle, BeamGeometry> beam) {
        List<BeamGeometry> all = new ArrayList<>(longestRun(beam, 0, own -> !aiming.collides(own)));
        if (all.size() * ArcFluence.WIDEST_SPACING_DEG < SHORTEST_DEG) {
            throw new BadInputException(
                    "with this isocentre, the treatment head would hit the couch or the patient on every arc");
        }
        List<List<BeamGeometry>> turned = COUCHES_DEG.stream()
                .map(couchDeg -> steepest(longestRun(
                        beam,
                        couchDeg,
                        own -> !settings.avoids(own.angle().gantryDeg())
                                && !aiming.collides(own)
                                && !aiming.entersThroughScanEnd(own))))
                .filter(run -> run.size() * ArcFluence.WIDEST_SPACING_DEG >= SHORTEST_DEG)
                .sorted(Comparator.comparingDouble(run -> -steepness(run)))
                .toList();
        List<Double> couchesDeg = new ArrayList<>();
        for (List<BeamGeometry> run : turned) {
            double couchDeg = run.get(0).angle().couchDeg();
            if (couchesDeg.size() < TURNED_ARCS
                    && couchesDeg.stream()
                            .allMatch(
                                    other -> Math.abs(Math.IEEEremainder(other - couchDeg, 180)) >= LEAST_APART_DEG)) {
                couchesDeg.add(couchDeg);
                all.addAll(run);
            }
        }
        return all;
    }

    /** Clockwise, and never through 180 degrees. */
    private static List<BeamGeometry> longestRun(
            Function<BeamAngle, BeamGeometry> beam, double couchDeg, Predicate<BeamGeometry> clear) {
        List<BeamGeometry> longest = List.of();
        List<BeamGeometry> run = new ArrayList<>();
        for (double signedDeg = ArcFluence.WIDEST_SPACING_DEG / 2 - 180;
                signedDeg < 180;
                signedDeg += ArcFluence.WIDEST_SPACING_DEG) {
            BeamGeometry next = beam.apply(new BeamAngle((signedDeg + 360) % 360, couchDeg));
            if (clear.test(next)) {
                run.add(next);
            } else {
                run = new ArrayList<>();
            }
            longest = run.size() > longest.size() ? run : longest;
        }
        return longest;
    }

    /** The stretch of a run that lies furthest out of the level arc's plane. */
    private static List<BeamGeometry> steepest(List<BeamGeometry> run) {
        int size = Math.min(run.size(), (int) (LONGEST_TURNED_DEG / ArcFluence.WIDEST_SPACING_DEG));
        return IntStream.rangeClosed(0, run.size() - size)
                .mapToObj(from -> run.subList(from, from + size))
                .max(Comparator.comparingDouble(StereotacticArcs::steepness))
                .orElseThrow();
    }

    private static double steepness(List<BeamGeometry> run) {
        return run.stream()
                .map(BeamGeometry::angle)
                .mapToDouble(angle -> Math.abs(StrictMath.sin(Math.toRadians(angle.gantryDeg()))
                        * StrictMath.sin(Math.toRadians(angle.couchDeg()))))
                .sum();
    }
}
