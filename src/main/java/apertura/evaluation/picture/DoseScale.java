package apertura.evaluation.picture;

import apertura.model.DoseStyle;
import apertura.model.Target;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A style in Gy, for one dose.
 *
 * @param prescriptionsGy the highest first, to which percentages refer; for a dose without any, its peak
 */
public record DoseScale(DoseStyle style, List<Double> prescriptionsGy) {
    /** From the highest level down. They are paler than any structure's and any wash's. */
    private static final int[] LINES = {
        0xff9cf5, 0xffff66, 0x9dff8a, 0x7dfff0, 0xffffff, 0xffc890, 0xa9c6ff, 0xd9bcff, 0xc4ffd6, 0x8fa0ff
    };

    /** A line of equal dose. */
    public record Isodose(double gy, int rgb) {}

    /** {@code otherwiseGy} stands for the prescription where there is no target. */
    public static DoseScale of(DoseStyle style, List<Target> targets, double otherwiseGy) {
        return new DoseScale(
                style,
                targets.isEmpty()
                        ? List.of(otherwiseGy)
                        : targets.stream()
                                .map(Target::prescriptionGy)
                                .distinct()
                                .toList());
    }

    public double referenceGy() {
        return prescriptionsGy.get(0);
    }

    public double lowGy() {
        return style.washFrom().gy(referenceGy());
    }

    /** Above the low end, even where one is in Gy and the other in percent. */
    public double highGy() {
        return Math.max(style.washTo().gy(referenceGy()), 1.001 * lowGy());
    }

    /** At this share of the way from the low end to the high one. */
    public int rgbAt(double share) {
        return style.colours().at(share);
    }

    /** The highest first. The usual ones are 100 and 95 % of each prescription, and 107, 50 and 30 % of the highest. */
    public List<Isodose> isodoses() {
        Stream<Double> usual = Stream.concat(
                prescriptionsGy.stream().flatMap(gy -> Stream.of(gy, 0.95 * gy)),
                Stream.of(1.07, 0.5, 0.3).map(share -> share * referenceGy()));
        List<Double> levels = (style.isodoses().isEmpty()
                        ? usual
                        : style.isodoses().stream().map(level -> level.gy(referenceGy())))
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
        return IntStream.range(0, levels.size())
                .mapToObj(i -> new Isodose(levels.get(i), LINES[i % LINES.length]))
                .toList();
    }
}
