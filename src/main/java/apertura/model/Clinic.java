package apertura.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What the clinic holds of a case: the files that an export can attach to, and its own plans. Unknown UIDs are empty.
 *
 * @param ctSliceUids one for each of {@link Ct#slicesMm}, or none
 */
public record Clinic(String ctSeriesUid, List<String> ctSliceUids, String structureSetUid, List<ClinicPlan> plans) {
    public static final Clinic NONE = new Clinic("", List.of(), "", List.of());

    public Clinic {
        ctSliceUids = List.copyOf(ctSliceUids);
        plans = List.copyOf(plans);
    }

    Clinic detached() {
        return new Clinic("", List.of(), "", plans);
    }

    Clinic anonymised() {
        return new Clinic(
                "",
                List.of(),
                "",
                IntStream.range(0, plans.size())
                        .mapToObj(p -> plans.get(p).anonymised(p + 1))
                        .toList());
    }
}
