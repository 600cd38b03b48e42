package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher as the Linux package has it, with a Java that only says which character set it was given. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"C", "POSIX", "xx_XX.UTF-8"})
    void javaCanSpellAnyFileNameWhateverTheLocale(String locale) throws IOException {
        Path app = Files.createDirectory(folder.resolve("app"));
        Files.createFile(app.resolve("apertura.jar"));
        Path java = Files.writeString(
                Files.createDirectories(folder.resolve("runtime/bin")).resolve("java"), "#!/bin/sh\nlocale charmap\n");
        assertTrue(java.toFile().setExecutable(true));
        ProcessBuilder launcher = new ProcessBuilder(
                "bash", Files.copy(Path.of("apertura"), app.resolve("apertura")).toString(), "info");
        launcher.environment().putAll(Map.of("LC_ALL", locale, "XDG_CACHE_HOME", folder.toString()));
        assertEquals(
                "UTF-8\n", new String(launcher.start().getInputStream().readAllBytes(), StandardCharsets.US_ASCII));
    }
}
