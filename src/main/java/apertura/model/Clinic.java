package apertura.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What the clinic holds of a case: the files that an export can attach to, and its own plans. Unknown UIDs are empty.
 *
 * @param ctSliceUids one for each of {@link Ct#slicesMm}, or none
 */
public record Clinic(
        String ctSeriesUid,
        List<String> ctSliceUids,
        String structureSetUid,
        List<ClinicPlan> plans,
        List<Obstacle> obstacles) {
    public static final Clinic NONE = new Clinic("", List.of(), "", List.of(), List.of());

    /**
     * Something in the CT or the structure set that no dose can be computed past.
     *
     * @param structure the one that it concerns, which a density of the user's clears; else empty
     */
    public record Obstacle(String structure, String cause) {
        @Override
        public String toString() {
            return structure.isEmpty()
                    ? cause
                    : "the structure " + structure + " has " + cause + "; give it a density in the goals, as in \""
                            + structure + ": density 1\"";
        }
    }

    public Clinic {
        ctSliceUids = List.copyOf(ctSliceUids);
        plans = List.copyOf(plans);
        obstacles = List.copyOf(obstacles);
    }

    Clinic detached() {
        return new Clinic("", List.of(), "", plans, obstacles);
    }

    Clinic anonymised() {
        return new Clinic(
                "",
                List.of(),
                "",
                IntStream.range(0, plans.size())
                        .mapToObj(p -> plans.get(p).anonymised(p + 1))
                        .toList(),
                obstacles);
    }
}
