package apertura.evaluation.check;

import apertura.dose.DensityMap;
import apertura.dose.Dose;
import apertura.model.BadInputException;
import apertura.model.BeamQuality;
import apertura.model.Decimals;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Each beam's dose around one point, beside the plan's own, and whether the two agree. Doses are over the whole course.
 *
 * @param theirsGy of all beams together; NaN without a dose to compare with
 */
public record PointCheck(Vec3 pointMm, List<BeamDose> beams, double theirsGy, double tolerancePercent) {
    public static final double USUAL_TOLERANCE_PERCENT = 5;
    public static final List<String> HEADS =
            List.of("Beam", "Energy", "Check (Gy)", "Plan (Gy)", "Diff. (%)", "Verdict");

    /** The dose is averaged as far around the point as an ionisation chamber would, which also evens out the Monte Carlo's noise. */
    private static final double RADIUS_MM = 4;

    private static final double HIGH_DOSE = 0.8;

    /** @param theirsGy NaN if the plan's own dose is not known beam by beam */
    public record BeamDose(String name, BeamQuality energy, double oursGy, double theirsGy) {}

    public PointCheck {
        beams = List.copyOf(beams);
        checkTolerance(tolerancePercent);
    }

    public static void checkTolerance(double percent) {
        if (!(percent > 0 && percent <= 100)) {
            throw new BadInputException(
                    "the tolerance must be above 0 and at most 100 %, not " + Decimals.plain(percent));
        }
    }

    /** Where a dose is high and level: the voxel of the body whose surroundings have the highest least dose. */
    static Optional<Vec3> levelPlace(Dose dose, DensityMap densities) {
        Grid grid = dose.patientCase().grid();
        double highGy = HIGH_DOSE * dose.maxGy();
        double mm = 1.5 * RADIUS_MM;
        List<Vec3> steps = List.of(
                new Vec3(mm, 0, 0),
                new Vec3(-mm, 0, 0),
                new Vec3(0, mm, 0),
                new Vec3(0, -mm, 0),
                new Vec3(0, 0, mm),
                new Vec3(0, 0, -mm));
        return Arrays.stream(densities.dosedVoxels())
                .filter(voxel -> dose.atVoxel(voxel) > highGy)
                .mapToObj(grid::centreMm)
                .filter(densities::inBody)
                .map(at -> Map.entry(
                        at,
                        steps.stream()
                                .map(at::plus)
                                .mapToDouble(near -> densities.inBody(near) && dose.at(near) > 0 ? dose.at(near) : 0)
                                .min()
                                .orElseThrow()))
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
    }

    /** Those that can get a dose; at least the nearest, if that can. */
    static int[] voxelsAround(Vec3 pointMm, Grid grid, DensityMap densities) {
        int nearest = grid.voxelAt(pointMm);
        return Arrays.stream(densities.dosedVoxels())
                .filter(voxel ->
                        voxel == nearest || grid.centreMm(voxel).minus(pointMm).length() <= RADIUS_MM)
                .toArray();
    }

    public double oursGy() {
        return beams.stream().mapToDouble(BeamDose::oursGy).sum();
    }

    /** Of all beams together, in % of the plan's own. */
    public double differencePercent() {
        return 100 * (oursGy() / theirsGy - 1);
    }

    /** In % of the beam's own dose or, if that is less, of the beams' mean: a beam that hardly reaches the point cannot fail by a trifle. */
    public double differencePercent(BeamDose beam) {
        return 100 * (beam.oursGy - beam.theirsGy) / Math.max(beam.theirsGy, theirsGy / beams.size());
    }

    public boolean isCompared() {
        return theirsGy > 0;
    }

    private boolean fails(double percent) {
        return Math.abs(percent) > tolerancePercent;
    }

    /** Whether the sum, and each beam that can be compared, lies within the tolerance. */
    public boolean passes() {
        return isCompared()
                && !fails(differencePercent())
                && beams.stream().noneMatch(beam -> fails(differencePercent(beam)));
    }

    /** Under {@link #HEADS}: the beams, then their sum. */
    public List<List<String>> rows() {
        return Stream.concat(
                        beams.stream()
                                .map(beam -> row(
                                        beam.name,
                                        beam.energy.toString(),
                                        beam.oursGy,
                                        beam.theirsGy,
                                        differencePercent(beam))),
                        Stream.of(row("All beams", "", oursGy(), theirsGy, differencePercent())))
                .toList();
    }

    private List<String> row(String name, String energy, double oursGy, double planGy, double percent) {
        return Double.isFinite(percent)
                ? List.of(
                        name,
                        energy,
                        Decimals.fixed(oursGy, 3),
                        Decimals.fixed(planGy, 3),
                        signed(percent),
                        fails(percent) ? "FAIL" : "pass")
                : List.of(name, energy, Decimals.fixed(oursGy, 3), "", "", "");
    }

    private static String signed(double percent) {
        String text = Decimals.fixed(percent, 1);
        return text.startsWith("-") ? text : "+" + text;
    }

    public String title() {
        return "The mean dose within " + Decimals.plain(RADIUS_MM) + " mm of x " + Decimals.fixed(pointMm.x(), 1)
                + ", y " + Decimals.fixed(pointMm.y(), 1) + ", z " + Decimals.fixed(pointMm.z(), 1) + " mm";
    }

    /** A sentence, for a check that {@link #isCompared}. */
    public String verdict() {
        long failing =
                beams.stream().filter(beam -> fails(differencePercent(beam))).count();
        boolean byBeam = beams.stream().anyMatch(beam -> Double.isFinite(beam.theirsGy));
        return (passes() ? "PASS" : "FAIL") + " at a tolerance of " + Decimals.plain(tolerancePercent)
                + " %: the point dose differs by " + signed(differencePercent()) + " %"
                + (byBeam
                        ? ", and " + (beams.size() - failing) + " of " + Decimals.count(beams.size(), "beam")
                                + " agree."
                        : "; the plan's own dose is not known beam by beam.");
    }
}
