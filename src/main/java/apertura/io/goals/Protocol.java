package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.GoalSet;
import apertura.model.Setting;
import apertura.model.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A site's goals and technique. The goals are a goal file under assets/protocols, which names their source. */
public enum Protocol {
    PROSTATE("Prostate, 78 Gy in 39 fractions", "prostate", 39, null),
    PROSTATE_SHORT("Prostate, 60 Gy in 20 fractions", "prostate-20", 20, null),
    HEAD_AND_NECK("Head and neck, 70 and 56 Gy in 35 fractions", "head-neck", 35, null),
    LUNG("Lung, 60 Gy in 30 fractions", "lung", 30, null),
    BREAST("Whole breast with tangents, 40 Gy in 15 fractions", "breast", 15, Setting.TANGENTS),
    LUNG_SBRT("Lung SBRT, 54 Gy in 3 fractions", "lung-sbrt", 3, Setting.STEREOTACTIC),
    BRAIN_METASTASES("Brain metastases, 27 Gy in 3 fractions", "brain-metastases", 3, Setting.STEREOTACTIC);

    private final String title;
    private final String id;
    private final int fractions;
    private final @Nullable Setting technique;

    Protocol(String title, String id, int fractions, @Nullable Setting technique) {
        this.title = title;
        this.id = id;
        this.fractions = fractions;
        this.technique = technique;
    }

    public static Protocol of(String id) {
        return Arrays.stream(values())
                .filter(protocol -> protocol.id.equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown protocol \"" + id + "\"; choose from "
                        + Arrays.stream(values()).map(Protocol::id).collect(Collectors.joining(", "))));
    }

    public String title() {
        return title;
    }

    public String id() {
        return id;
    }

    public int fractions() {
        return fractions;
    }

    /** Its fractions and technique in place of these settings' own. Tangents are never an arc. */
    public Settings over(Settings settings) {
        Settings.Builder own = settings.toBuilder()
                .fractions(fractions)
                .turn(Setting.TANGENTS, technique == Setting.TANGENTS)
                .turn(Setting.STEREOTACTIC, technique == Setting.STEREOTACTIC);
        if (technique == Setting.TANGENTS) {
            Arrays.stream(Setting.values()).filter(Setting::isForArcs).forEach(setting -> own.set(setting, null));
        }
        return own.build();
    }

    /** The same as options of the command line. */
    public String options() {
        return Setting.FRACTIONS.option() + " " + fractions + (technique == null ? "" : " " + technique.option());
    }

    public String text() {
        try (InputStream in = Protocol.class.getResourceAsStream("/assets/protocols/" + id + ".txt")) {
            return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public GoalSet goals() {
        return GoalFiles.parse(text());
    }
}
