package apertura.io.machine;

import apertura.model.ClinicPlan;
import apertura.model.Dosimetry;
import apertura.model.Machine;
import apertura.model.Travel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The machines that need no file. None is calibrated, and their limits are typical of their kind. */
public enum Preset {
    GENERIC("Generic: leaves that fit the case", Machine.GENERIC),
    MLC120(
            "120 leaves of 5 and 10 mm",
            machine("MLC120", boundaries(10, 10, 40, 5), 200, 150, 25, true)
                    .with(new Travel(20, 100, true, 0.5))
                    .with(Dosimetry.TYPICAL.withLeaves(0.015, 1.5))),
    MLC120HD(
            "120 leaves of 2.5 and 5 mm",
            machine("MLC120HD", boundaries(14, 5, 32, 2.5), 200, 150, 25, true)
                    .with(new Travel(20, 100, true, 0.5))
                    .with(Dosimetry.TYPICAL.withLeaves(0.012, 0.8))),
    MLC160(
            "160 leaves of 5 mm, no X jaws",
            machine("MLC160", boundaries(0, 5, 80, 5), 150, 200, 35, false)
                    .with(new Travel(Double.POSITIVE_INFINITY, 120, false, 3.5)));

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // A machine copies its list.
    private final Machine machine;

    Preset(String description, Machine machine) {
        this.description = description;
        this.machine = machine;
    }

    public static Optional<Preset> named(String id) {
        return Arrays.stream(values())
                .filter(preset -> preset.id().equalsIgnoreCase(id.strip()))
                .findFirst();
    }

    /** The preset that has the leaves of all the plan's beams, or else the generic one. */
    public static Preset withLeavesOf(ClinicPlan plan) {
        return Stream.of(MLC120, MLC120HD)
                .filter(preset -> plan.beams().stream().allMatch(beam -> preset.hasLeaves(beam.leafBoundariesMm())))
                .findFirst()
                .orElse(GENERIC);
    }

    /** The machine's own limits of travel. Where it states none, as in an earlier plan, those of the preset with its head. */
    public static Travel travelOf(Machine machine) {
        double[] boundariesMm =
                machine.leafBoundariesMm().stream().mapToDouble(mm -> mm).toArray();
        return Stream.concat(
                        Stream.of(machine),
                        Arrays.stream(values())
                                .filter(preset -> preset.hasLeaves(boundariesMm)
                                        && preset.machine.limits().xJaws()
                                                == machine.limits().xJaws())
                                .map(Preset::machine))
                .map(one -> one.limits().travel())
                .filter(travel -> !travel.equals(Travel.FREE))
                .findFirst()
                .orElse(Travel.FREE);
    }

    private boolean hasLeaves(double[] boundariesMm) {
        List<Double> own = machine.leafBoundariesMm();
        return own.size() == boundariesMm.length
                && IntStream.range(0, own.size()).allMatch(i -> Math.abs(own.get(i) - boundariesMm[i]) < 0.1);
    }

    static String ids() {
        return Arrays.stream(values()).map(Preset::id).collect(Collectors.joining(", "));
    }

    /** The name on the command line and in machine files. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String description() {
        return description;
    }

    public Machine machine() {
        return machine;
    }

    private static Machine machine(
            String name,
            List<Double> boundariesMm,
            double overtravelMm,
            double spreadMm,
            double leafMmPerS,
            boolean xJaws) {
        Machine.Speeds typical = Machine.Speeds.TYPICAL;
        return new Machine(
                name,
                0,
                boundariesMm,
                new Machine.Limits(200, overtravelMm, spreadMm, 0, 0, true, true, xJaws, Travel.FREE),
                new Machine.Speeds(
                        typical.doseRateMuPerMin(), leafMmPerS, typical.gantrySpeedDegPerS(), typical.pauseS()),
                0);
    }

    /** The outer pairs are counted on each side. */
    private static List<Double> boundaries(int outer, double outerMm, int inner, double innerMm) {
        List<Double> boundaries = new ArrayList<>(List.of(-outer * outerMm - inner * innerMm / 2));
        for (int pair = 0; pair < 2 * outer + inner; pair++) {
            boundaries.add(boundaries.get(pair) + (pair >= outer && pair < outer + inner ? innerMm : outerMm));
        }
        return boundaries;
    }
}
