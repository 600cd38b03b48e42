package apertura.ui.kit;

import apertura.model.Case;
import apertura.model.Structure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javafx.scene.paint.Color;

/** The colours of a theme, for what is drawn by hand; they are those of AtlantaFX's Primer. */
public record Ink(Color paper, Color text, Color muted, Color grid, Color accent, Color good, Color bad) {
    public static final Ink LIGHT = of("#ffffff", "#24292f", "#57606a", "#e4e8ec", "#0969da", "#1a7f37", "#cf222e");
    public static final Ink DARK = of("#0d1117", "#c9d1d9", "#8b949e", "#232a33", "#58a6ff", "#3fb950", "#f85149");

    /** Slices are black in both themes. */
    public static final Ink FILM = of("#000000", "#d5dbe1", "#8b949e", "#232a33", "#58a6ff", "#3fb950", "#f85149");

    /** Each shows on white, on black and on a CT. */
    private static final List<Color> TARGETS = colours("#f0443e #ff9029 #f06aa8 #c9553d #d9b310");

    private static final List<Color> ORGANS =
            colours("#2f8cff #d4ac0d #2db55d #a371f7 #14b8c4 #b07d4f #8fb81f #d65cd6 #6674f0 #1f9e89 #c98b9b #5fa8d3");
    private static final Color BODY = Color.web("#8a949e");
    private static final Pattern BODY_NAME = Pattern.compile("(?i)body|external|skin|patient|outer.?contour");
    private static final Pattern TARGET_NAME = Pattern.compile("(?i)[pcgi]tv|target|tumou?r");
    private static final Pattern NUMBER = Pattern.compile("[0-9]{2,4}");

    private static Ink of(String... web) {
        List<Color> c = colours(String.join(" ", web));
        return new Ink(c.get(0), c.get(1), c.get(2), c.get(3), c.get(4), c.get(5), c.get(6));
    }

    private static List<Color> colours(String web) {
        return Arrays.stream(web.split(" ")).map(Color::web).toList();
    }

    /** A structure's one colour. It goes by the name, not the goals, so that editing a goal never changes it. */
    public static Color of(Case patientCase, Structure structure) {
        if (BODY_NAME.matcher(structure.name()).matches()) {
            return BODY;
        }
        boolean target = isTarget(structure);
        // PTV70 comes before PTV56, and so takes the red.
        long earlier = patientCase.structures().stream()
                .filter(other -> isTarget(other) == target)
                .sorted(Comparator.comparingInt(other -> target ? -number(other.name()) : 0))
                .takeWhile(other -> !other.equals(structure))
                .count();
        List<Color> palette = target ? TARGETS : ORGANS;
        return palette.get((int) (earlier % palette.size()));
    }

    private static boolean isTarget(Structure structure) {
        return TARGET_NAME.matcher(structure.name()).find();
    }

    private static int number(String name) {
        Matcher digits = NUMBER.matcher(name);
        return digits.find() ? Integer.parseInt(digits.group()) : 0;
    }

    public static Color faded(Color colour, double opacity) {
        return colour.deriveColor(0, 1, 1, opacity);
    }
}
