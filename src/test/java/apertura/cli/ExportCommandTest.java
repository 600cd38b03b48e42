package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.export.OddCase;
import apertura.io.hdf5.CaseFile;
import apertura.model.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path temp;

    @BeforeEach
    void writeACaseAndAPlanWithOnlyTheRequiredFields() throws IOException {
        CaseFile.write(OddCase.build(), temp.resolve("case.h5"), false, Progress.NONE);
        Files.writeString(temp.resolve("goals.txt"), "PTV: Dmean >= 1 Gy");
        Files.writeString(temp.resolve("plan.json"), """
                {"format": "apertura-plan", "version": 1, "fractions": 2, "beams": [{"gantryDeg": 90, "couchDeg": 0,
                 "apertures": [{"weight": 10, "leaves": [{"yMm": 0, "leftMm": 5, "rightMm": 25}]}]}]}""");
    }

    private int run(String command, Object... options) {
        return Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.concat(
                                Stream.of(command, temp.resolve("case.h5"), temp.resolve("plan.json")),
                                Arrays.stream(options))
                        .map(Object::toString)
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dicom", "pdf", "csv"})
    void anExportIsReplacedOnlyOnRequest(String format) {
        Path output = temp.resolve("out");
        assertEquals(0, run("export", "--format", format, "-o", output), err.toString());
        assertTrue(out.toString().contains("MU a fraction (nominal)"));
        assertTrue(err.toString().contains("unknown, not zero"));
        assertEquals(2, run("export", "--format", format, "-o", output));
        assertTrue(err.toString().contains("--overwrite"));
        assertEquals(0, run("export", "--format", format, "-o", output, "--overwrite"));
    }

    @Test
    void goalsMayBeGiven() throws IOException {
        assertEquals(0, run("export", "--format", "csv", "-o", temp, "--goals", temp.resolve("goals.txt")));
        assertTrue(Files.readString(temp.resolve("goals.csv")).contains("PTV: Dmean >= 1 Gy"));
    }

    @Test
    void anUndeliverablePlanLeavesNothing() throws IOException {
        Path machine = Files.writeString(temp.resolve("machine.json"), "{\"maxRetractionMm\": 20}");
        assertEquals(2, run("export", "--format", "dicom", "-o", temp.resolve("out"), "--machine", machine));
        assertTrue(
                err.toString().contains("plan.json: the machine Generic cannot deliver aperture 1 at gantry 90"),
                err.toString());
        assertEquals(4, temp.toFile().list().length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"case.h5", "plan.json"})
    void anInputIsNeverTheOutput(String input) {
        assertEquals(2, run("export", "--format", "pdf", "-o", temp.resolve(input), "--overwrite"));
        assertTrue(err.toString().contains("also an input"));
    }

    @Test
    void evaluateShowsMonitorUnitsAndTime() {
        assertEquals(0, run("evaluate", "--goals", temp.resolve("goals.txt")));
        assertTrue(out.toString().matches("(?s).*\\d+ MU a fraction \\(nominal\\), about [0-9.]+ min to deliver.*"));
    }
}
