package apertura.ui.viewmodel;

import apertura.io.files.AtomicFile;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;

/** What the window remembers between starts. Losing it does no harm, so a damaged or unwritable file is passed over. */
public final class Preferences {
    private static final int MOST_RECENT = 10;

    private final Path file;
    private final Properties values = new Properties();
    private final BooleanProperty dark;
    private final ObservableList<Path> recent = FXCollections.observableArrayList();

    public Preferences(Path userFolder) {
        file = userFolder.resolve("preferences.properties");
        try (Reader in = Files.newBufferedReader(file)) {
            values.load(in);
            for (int i = 0; values.containsKey("recent." + i); i++) {
                recent.add(Path.of(values.getProperty("recent." + i)));
            }
        } catch (IOException | IllegalArgumentException missingOrDamaged) {
            values.clear();
        }
        dark = new SimpleBooleanProperty(!"light".equals(values.getProperty("theme")));
        dark.addListener((property, before, now) -> save());
    }

    /** The system property apertura.user, or else the platform's place for a program's settings. */
    public static Path userFolder() {
        String given = System.getProperty("apertura.user");
        if (given != null) {
            return Path.of(given);
        }
        Path home = Path.of(System.getProperty("user.home"));
        if (System.getProperty("os.name").startsWith("Mac")) {
            return home.resolve("Library/Application Support/Apertura");
        }
        return Stream.of(System.getenv("APPDATA"), System.getenv("XDG_CONFIG_HOME"))
                .filter(folder -> folder != null && !folder.isBlank())
                .map(Path::of)
                .findFirst()
                .orElse(home.resolve(".config"))
                .resolve("apertura");
    }

    public BooleanProperty dark() {
        return dark;
    }

    /** Newest first. */
    public ObservableList<Path> recent() {
        return recent;
    }

    void remember(Path opened) {
        Path path = opened.toAbsolutePath().normalize();
        recent.setAll(Stream.concat(Stream.of(path), recent.stream())
                .distinct()
                .limit(MOST_RECENT)
                .toList());
        save();
    }

    /** A remembered position or size. */
    public double number(String key, double otherwise) {
        String text = values.getProperty(key, "");
        return text.matches("-?[0-9]{1,6}(\\.[0-9]+)?") ? Double.parseDouble(text) : otherwise;
    }

    public void putNumber(String key, double value) {
        values.setProperty(key, Decimals.fixed(value, 3));
    }

    /** Whether it could be written. */
    public boolean save() {
        values.setProperty("theme", dark.get() ? "dark" : "light");
        values.keySet().removeIf(key -> key.toString().startsWith("recent."));
        for (int i = 0; i < recent.size(); i++) {
            values.setProperty("recent." + i, recent.get(i).toString());
        }
        try {
            StringWriter text = new StringWriter();
            values.store(text, null);
            Files.createDirectories(file.getParent());
            AtomicFile.write(file, text.toString().getBytes(StandardCharsets.UTF_8));
            return true;
        } catch (IOException | BadInputException unwritable) {
            return false;
        }
    }
}
