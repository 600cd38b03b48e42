package apertura.evaluation.scenario;

import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Delivered;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How far the patient lies from the planned position, in patient coordinates: x to the left, y to the back, z to the head. */
public record Shift(Vec3 mm) {
    public static final Shift NONE = new Shift(new Vec3(0, 0, 0));
    public static final double LONGEST_MM = Delivered.LONGEST_SHIFT_MM;

    public Shift {
        Delivered.checkShift(mm);
    }

    /** The 15 scenarios: none, then 6 along the axes and 8 towards the corners, each of this length. */
    public static List<Shift> scenarios(double lengthMm) {
        if (!(lengthMm >= 0 && lengthMm <= LONGEST_MM)) {
            throw new BadInputException("a shift must lie between 0 and " + Decimals.plain(LONGEST_MM) + " mm, not "
                    + Decimals.plain(lengthMm));
        }
        List<Shift> shifts = new ArrayList<>(List.of(NONE));
        for (int axes : new int[] {1, 3}) {
            for (int code = 0; code < 27; code++) {
                Vec3 way = new Vec3(code % 3 - 1, code / 3 % 3 - 1, Math.floorDiv(code, 9) - 1);
                if (way.dot(way) == axes) {
                    shifts.add(new Shift(way.times(lengthMm / Math.sqrt(axes))));
                }
            }
        }
        return List.copyOf(shifts);
    }

    public boolean isNone() {
        return mm.dot(mm) == 0;
    }

    /** Where the patient has moved: "nominal", "left" or "right-anterior-superior". */
    public String direction() {
        return isNone()
                ? "nominal"
                : Stream.of(
                                side(mm.x(), "left", "right"),
                                side(mm.y(), "posterior", "anterior"),
                                side(mm.z(), "superior", "inferior"))
                        .filter(side -> !side.isEmpty())
                        .collect(Collectors.joining("-"));
    }

    /** The same, after "the patient moved". */
    public String moved() {
        return isNone() ? "not at all" : direction();
    }

    private static String side(double mm, String positive, String negative) {
        return mm > 0 ? positive : mm < 0 ? negative : "";
    }
}
