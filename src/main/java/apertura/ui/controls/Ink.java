package apertura.ui.controls;

import apertura.model.Case;
import apertura.model.Palette;
import apertura.model.Structure;
import java.util.Arrays;
import java.util.List;
import javafx.scene.paint.Color;

/** The colours of a theme, for what is drawn by hand; they are those of AtlantaFX's Primer. */
public record Ink(Color paper, Color text, Color muted, Color grid, Color accent, Color good, Color bad) {
    public static final Ink LIGHT = of("#ffffff", "#24292f", "#57606a", "#e4e8ec", "#0969da", "#1a7f37", "#cf222e");
    public static final Ink DARK = of("#0d1117", "#c9d1d9", "#8b949e", "#232a33", "#58a6ff", "#3fb950", "#f85149");

    /** Slices are black in both themes. */
    public static final Ink FILM = of("#000000", "#d5dbe1", "#8b949e", "#232a33", "#58a6ff", "#3fb950", "#f85149");

    private static Ink of(String... web) {
        List<Color> c = colours(String.join(" ", web));
        return new Ink(c.get(0), c.get(1), c.get(2), c.get(3), c.get(4), c.get(5), c.get(6));
    }

    private static List<Color> colours(String web) {
        return Arrays.stream(web.split(" ")).map(Color::web).toList();
    }

    public static Color of(Case patientCase, Structure structure) {
        return of(Palette.of(patientCase, structure));
    }

    /** From 0xRRGGBB. */
    public static Color of(int rgb) {
        return Color.rgb(rgb >> 16, (rgb >> 8) & 255, rgb & 255);
    }

    public static Color faded(Color colour, double opacity) {
        return colour.deriveColor(0, 1, 1, opacity);
    }
}
