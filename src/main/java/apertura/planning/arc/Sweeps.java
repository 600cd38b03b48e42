package apertura.planning.arc;

import apertura.delivery.ArcFluence;
import apertura.model.BadInputException;
import apertura.model.BeamGeometry;
import apertura.model.Decimals;
import apertura.model.Sector;
import apertura.model.Settings;
import apertura.planning.aperture.CandidateBeams;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Which candidate beams the arcs pass, in order. A sector that is avoided cuts an arc in two. */
final class Sweeps {
    private Sweeps() {}

    /** Each pass runs against the one before, and takes the next collimator angle if the beams have several. Arcs that the planner lays out take each plane whole. */
    static List<List<Integer>> of(CandidateBeams candidates, Settings settings) {
        List<List<Integer>> all = planes(candidates);
        int most = all.stream().mapToInt(List::size).max().orElseThrow();
        List<List<Integer>> planes = settings.leavesArcsOpen()
                ? all
                : all.stream().filter(plane -> plane.size() == most).toList();
        double fromDeg = settings.arcFromDeg();
        double toDeg = settings.arcToDeg();
        List<List<Integer>> arcs = new ArrayList<>();
        for (int pass = 0; pass < (settings.leavesArcsOpen() ? planes.size() : settings.arcCount()); pass++) {
            List<Integer> plane = planes.get(pass % planes.size());
            List<List<Integer>> parts = settings.leavesArcsOpen()
                    ? parts(
                            candidates,
                            plane,
                            settings,
                            signedDeg(candidates, plane.get(0)),
                            signedDeg(candidates, plane.get(plane.size() - 1)))
                    : parts(candidates, plane, settings, Math.min(fromDeg, toDeg), Math.max(fromDeg, toDeg));
            if ((pass % 2 == 0) != (fromDeg < toDeg)) {
                parts.forEach(Collections::reverse);
                Collections.reverse(parts);
            }
            arcs.addAll(parts);
        }
        if (arcs.isEmpty()) {
            throw new BadInputException("nothing is left of the arc; widen it, or avoid less of it");
        }
        return arcs;
    }

    static double signedDeg(CandidateBeams candidates, int beam) {
        return Sector.signed(candidates.angle(beam).gantryDeg());
    }

    /** The sets of beams that differ in their gantry angle alone, each in clockwise order. */
    private static List<List<Integer>> planes(CandidateBeams candidates) {
        List<List<Integer>> planes = new ArrayList<>();
        for (int beam = 0; beam < candidates.size(); beam++) {
            BeamGeometry geometry = candidates.get(beam).beam().geometry();
            List<Integer> plane = planes.stream()
                    .filter(p -> ArcFluence.inOnePlane(
                            candidates.get(p.get(0)).beam().geometry(), geometry))
                    .findFirst()
                    .orElseGet(ArrayList::new);
            if (plane.isEmpty()) {
                planes.add(plane);
            }
            if (plane.stream().noneMatch(other -> candidates.angle(other).sameDirection(geometry.angle()))) {
                plane.add(beam);
            }
        }
        planes.forEach(plane -> plane.sort(Comparator.comparingDouble(beam -> signedDeg(candidates, beam))));
        return planes;
    }

    private static List<List<Integer>> parts(
            CandidateBeams candidates, List<Integer> plane, Settings settings, double lowDeg, double highDeg) {
        List<List<Integer>> parts = new ArrayList<>(List.of(new ArrayList<>()));
        double lastDeg = lowDeg;
        for (int beam : plane) {
            double atDeg = signedDeg(candidates, beam);
            if (atDeg > lowDeg - 1e-3 && atDeg < Math.min(179.99, highDeg + 1e-3)) {
                if (crossesAvoided(settings, lastDeg, atDeg)) {
                    parts.add(new ArrayList<>());
                }
                parts.get(parts.size() - 1).add(beam);
                lastDeg = atDeg;
            }
        }
        crossesAvoided(settings, lastDeg, highDeg);
        parts.removeIf(part -> part.size() < 2);
        return parts;
    }

    /** Refuses a stretch without a beam that is too long, apart from what is avoided of it. */
    private static boolean crossesAvoided(Settings settings, double fromDeg, double toDeg) {
        boolean crosses = false;
        double bareDeg = 0;
        int tenths = (int) Math.round(10 * (toDeg - fromDeg));
        for (int i = 0; i <= tenths; i++) {
            boolean avoided = settings.avoids(fromDeg + i / 10.0);
            crosses |= avoided;

            bareDeg = avoided || i == 0 ? 0 : bareDeg + 0.1;
            if (bareDeg > ArcFluence.WIDEST_SPACING_DEG + 0.05) {
                throw new BadInputException(
                        "an arc needs beams at most " + Decimals.plain(ArcFluence.WIDEST_SPACING_DEG)
                                + " degrees apart, with one isocentre, couch and collimator angle, but the case has none between gantry "
                                + Decimals.plain((fromDeg + 360) % 360) + " and " + Decimals.plain((toDeg + 360) % 360)
                                + ". Compute closer beams, avoid that sector, or give the case its CT so that the dose engine can compute them");
            }
        }
        return crosses;
    }
}
