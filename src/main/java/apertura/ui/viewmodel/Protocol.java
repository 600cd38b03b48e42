package apertura.ui.viewmodel;

import apertura.io.goals.GoalFiles;
import apertura.model.GoalSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** A template of goals, kept as a goal file under assets/protocols. */
public enum Protocol {
    PROSTATE("Prostate, 78 Gy in 39 fractions", "prostate", 39),
    PROSTATE_SHORT("Prostate, 60 Gy in 20 fractions", "prostate-20", 20),
    HEAD_AND_NECK("Head and neck, 70 and 56 Gy in 35 fractions", "head-neck", 35),
    LUNG("Lung, 60 Gy in 30 fractions", "lung", 30);

    private final String title;
    private final String file;
    private final int fractions;

    Protocol(String title, String file, int fractions) {
        this.title = title;
        this.file = file;
        this.fractions = fractions;
    }

    public String title() {
        return title;
    }

    int fractions() {
        return fractions;
    }

    GoalSet goals() {
        try (InputStream in = Protocol.class.getResourceAsStream("/assets/protocols/" + file + ".txt")) {
            return GoalFiles.parse(new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
