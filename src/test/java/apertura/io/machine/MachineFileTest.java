package apertura.io.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.BadInputException;
import apertura.model.Machine;
import apertura.model.Travel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MachineFileTest {
    @TempDir
    Path temp;

    @Test
    void version1IsRead() {
        assertEquals(
                new Machine(
                        "Linac Süd",
                        10,
                        List.of(-25.0, -15.0, -5.0, 5.0, 10.0, 20.0, 25.0),
                        new Machine.Limits(
                                190,
                                125,
                                145,
                                0.5,
                                2,
                                true,
                                false,
                                true,
                                Preset.MLC120.machine().limits().travel()),
                        new Machine.Speeds(400, 20, 5, 1.5),
                        1.25,
                        false,
                        Preset.MLC120.machine().dosimetry()),
                MachineFile.find("src/test/resources/export/machine-1.json"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"Name\": \" Linac 1\", \"preset\": \"MLC-120\", \"energy_mv\": \"6 FFF\", \"MU per weight\": \"1,25\", \"minGapMm\": \"0.2 cm\", \"xJaws\": \"no\",}",
                "// ours\n{name: 'Linac 1', preset: “mlc120”, energyMv:\u00a06, fff: 1, muPerWeight: 1.25, # measured\nminGapMm: \"2mm\", xJaws: false, minMu: \"\"}"
            })
    void aFileAsPeopleTypeItGivesTheCleanMachine(String text) {
        Machine preset = Preset.MLC120.machine();
        assertEquals(
                new Machine(
                        "Linac 1",
                        6,
                        preset.leafBoundariesMm(),
                        new Machine.Limits(200, 200, 150, 2, 0, true, true, false, new Travel(20, 100, true, 0.5)),
                        preset.speeds(),
                        1.25,
                        true,
                        preset.dosimetry()),
                MachineFile.parse(text));
    }

    @Test
    void aMachineThatStatesNoTravelIsCheckedByThatOfThePresetWithItsHead() {
        Machine own = MachineFile.parse(
                "{preset: 'mlc120', xJawOvertravelMm: '1 cm', yJawOvertravelMm: 80, fixedCarriages: 'no', minMovingGapMm: 1}");
        assertEquals(new Travel(10, 80, false, 1), Preset.travelOf(own));
        assertEquals(new Travel(20, 100, true, 0.5), Preset.travelOf(own.with(Travel.FREE)));
        assertEquals(Travel.FREE, Preset.travelOf(Machine.GENERIC.inMonitorUnits()));
    }

    @Test
    void aFileFromWindowsKeepsWhatItDoesNotSayFromItsPreset() throws IOException {
        Path file = Files.writeString(
                temp.resolve("m.json"),
                "\ufeff{\"preset\": \"MLC160\",\r\n\"muPerWeight\": 100}\r\n",
                StandardCharsets.UTF_16LE);
        Machine preset = Preset.MLC160.machine();
        assertEquals(
                new Machine("MLC160", 0, preset.leafBoundariesMm(), preset.limits(), preset.speeds(), 100),
                MachineFile.read(file));
    }

    @ParameterizedTest
    @CsvSource({"mlc120, 60, 200, 5", "mlc120hd, 60, 110, 2.5", "MLC160, 80, 200, 5"})
    void presetsAreCentredOnTheAxis(String name, int pairs, double reachMm, double centralMm) {
        List<Double> edges = MachineFile.find(name).leafBoundariesMm();
        assertEquals(pairs + 1, edges.size());
        assertEquals(
                List.of(-reachMm, 0.0, centralMm, reachMm),
                Stream.of(0, pairs / 2, pairs / 2 + 1, pairs).map(edges::get).toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{\"muPerWieght\": 2}|unknown field \"muPerWieght\"",
                "{\"muPerWeight\": \"1,250\"}|thousands",
                "{\"minGapMm\": \"2 in\"}|minGapMm must be a number",
                "{\"minMu\": 1, \"min_mu\": 2}|same field",
                "{\"muPerWeight\": -1}|muPerWeight must be 0 or more",
                "{\"leafBoundariesMm\": [0, 5, 5]}|must ascend",
                "{\"name\": \"A name of 23 characters\"}|1 to 16 characters",
                "{\"preset\": \"mlc99\"}|choose from generic, mlc120",
                "{\"version\": 3}|versions 1 and 2 only",
                "{\"format\": \"apertura-plan\"}|not a machine file",
                "[]|not a machine file"
            })
    void aFaultIsNamedWithItsFile(String content, String cause) throws IOException {
        Path file = Files.writeString(temp.resolve("m.json"), content);
        String message = assertThrows(BadInputException.class, () -> MachineFile.read(file))
                .getMessage();
        assertTrue(message.startsWith(file + ": ") && message.contains(cause), message);
    }
}
