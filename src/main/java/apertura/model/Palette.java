package apertura.model;

import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The colours of structures, as 0xRRGGBB: the same in the window, the report and the structure set. */
public final class Palette {

    /** Each shows on white, on black and on a CT. */
    private static final int[] TARGETS = {0xf0443e, 0xff9029, 0xf06aa8, 0xc9553d, 0xd9b310};

    private static final int[] ORGANS = {
        0x2f8cff, 0xd4ac0d, 0x2db55d, 0xa371f7, 0x14b8c4, 0xb07d4f, 0x8fb81f, 0xd65cd6, 0x6674f0, 0x1f9e89, 0xc98b9b,
        0x5fa8d3
    };
    private static final int BODY = 0x8a949e;
    private static final Pattern NUMBER = Pattern.compile("[0-9]{2,4}");

    private Palette() {}

    /** A structure's one colour. It goes by the name, not the goals, so that editing a goal never changes it. */
    public static int of(Case patientCase, Structure structure) {
        for (Definition definition : patientCase.definitions()) {
            if (definition instanceof Definition.Colour colour && colour.name().equals(structure.name())) {
                return colour.rgb();
            }
        }
        if (structure.isNamedAsBody()) {
            return BODY;
        }
        boolean target = structure.isNamedAsTarget();
        // An earlier version keeps the colour, since it is on display until the new one has been judged.
        boolean present = patientCase.structures().contains(structure);
        // PTV70 comes before PTV56, and so takes the red.
        long earlier = patientCase.structures().stream()
                .filter(other -> other.isNamedAsTarget() == target)
                .sorted(Comparator.comparingInt(other -> target ? -number(other.name()) : 0))
                .takeWhile(other ->
                        present ? !other.equals(structure) : !other.name().equals(structure.name()))
                .count();
        int[] palette = target ? TARGETS : ORGANS;
        return palette[(int) (earlier % palette.length)];
    }

    private static int number(String name) {
        Matcher digits = NUMBER.matcher(name);
        return digits.find() ? Integer.parseInt(digits.group()) : 0;
    }

    /** The first colour with this share of the second. */
    public static int mix(int first, int second, double share) {
        int b = (int) (256 * share);
        int a = 256 - b;
        return ((((first & 0xff00ff) * a + (second & 0xff00ff) * b) >>> 8) & 0xff00ff)
                | ((((first & 0xff00) * a + (second & 0xff00) * b) >>> 8) & 0xff00);
    }
}
