package apertura.io.export;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.Delivery;
import apertura.dose.Dose;
import apertura.io.exportdata.ExportData;
import apertura.io.files.TextFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.MachineRules;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.model.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExportTest {
    private final Case odd = OddCase.build();
    private final ExportData exportData = Plans.export(
            odd,
            "Boost",
            new SavedPlan(
                    OddCase.PLAN, OddCase.GOALS, Settings.DEFAULT, new RunSummary("it was done", 3, 0.05, 0.1, true)),
            Machine.GENERIC,
            false);

    @TempDir
    Path temp;

    private List<CSVRecord> table(String name) throws IOException {
        String text = TextFiles.read(temp.resolve(name));
        return CSVParser.parse(text, CSVFormat.RFC4180.builder().setHeader().get())
                .getRecords();
    }

    private Map<Path, Integer> contents() throws IOException {
        Map<Path, Integer> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(temp)) {
            for (Path file : files.toList()) {
                contents.put(
                        temp.relativize(file), Files.isDirectory(file) ? 0 : Arrays.hashCode(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    private String report(ExportData of) throws IOException {
        new Export(Format.PDF, temp.resolve("report.pdf")).write(of, true, Progress.NONE);
        try (PDDocument document = Loader.loadPDF(temp.resolve("report.pdf").toFile())) {
            return new PDFTextStripper().getText(document).replaceAll("\\s+", " ");
        }
    }

    @Test
    void theTablesHoldTheFiguresAndKeepNamesAsText() throws IOException {
        assertEquals(5, new Export(Format.CSV, temp).write(exportData, false, Progress.NONE));
        List<CSVRecord> goals = table("goals.csv");
        assertEquals(
                List.of("PTV", "'=SUM(A1);'+1,\"x\"", OddCase.RING),
                goals.stream().map(r -> r.get("structure")).toList());
        assertTrue(goals.get(1).get("goal").startsWith("'="));
        Dose dose = Plans.dose(odd, OddCase.PLAN);
        double[] target = Arrays.stream(odd.structure("PTV").voxels())
                .mapToDouble(dose::atVoxel)
                .toArray();
        assertEquals(
                Arrays.stream(target).average().orElseThrow(),
                Double.parseDouble(goals.get(0).get("value")),
                1e-6);
        CSVRecord point = table("dvh.csv").stream()
                .filter(r -> r.get("structure").equals("PTV") && r.get("doseGy").equals("50"))
                .findFirst()
                .orElseThrow();
        assertEquals(
                0.06 * Arrays.stream(target).filter(gy -> gy >= 50).count(),
                Double.parseDouble(point.get("volumeCc")),
                1e-4);
        CSVRecord undosed = table("structures.csv").get(4);
        assertEquals(
                List.of(OddCase.PATH, "0", ""),
                Stream.of("structure", "coveredPercent", "maxGy")
                        .map(undosed::get)
                        .toList());
        assertEquals(
                List.of("1 30 -10 -15 -5", "1 30 0 5 25", "3 12.5 -10 -5 5", "3 12.5 22.5 -15 -5", "1 20 7.5 5 25"),
                table("leaves.csv").stream()
                        .map(r -> Stream.of("aperture", "weight", "yMm", "leftMm", "rightMm")
                                .map(r::get)
                                .collect(Collectors.joining(" ")))
                        .toList());
        assertEquals("nominal", table("leaves.csv").get(0).get("muBasis"));
    }

    @Test
    void theReportShowsNamesSignsAndCaveats() throws IOException {
        String text = report(exportData);
        for (String expected : List.of(
                "Müller, Žofia, ID ID-4711",
                "Rückenmark Печень",
                "[U+809D]",
                "Dmean ≥ 60 Gy",
                "Dmax ≤ 1 Gy",
                "Φ = 0.05",
                "MISSED",
                "83.3 %",
                "The dose is a sum of beamlets, without leaf transmission or output factors.",
                "Monitor units are nominal",
                "unknown, not zero, in 16.7%",
                "Beam 1: gantry -30° (couch -45°)",
                "Apertura " + Version.current())) {
            assertTrue(text.contains(expected), expected + " is not in: " + text);
        }
    }

    @Test
    void anAnonymousReportOfABarePlanNamesNobody() throws IOException {
        String text = report(Plans.export(odd, "Müller", SavedPlan.of(OddCase.PLAN), Machine.GENERIC, true));
        assertTrue(text.contains("The plan has no goals."));
        assertFalse(text.contains("Müller") || text.contains("4711"));
    }

    @Test
    void closedPairsKeepToThePlansRuleAgainstInterdigitation() {
        Settings strict =
                Settings.DEFAULT.toBuilder().rules(new MachineRules(0, 0, true)).build();
        Plan connected = new Plan(1, OddCase.PLAN.beams().subList(1, 2));
        Delivery delivery = Plans.export(
                        odd, "", new SavedPlan(connected, GoalSet.EMPTY, strict, null), Machine.GENERIC, false)
                .delivery();
        assertArrayEquals(
                new double[] {15, 15, 15, 15, 5, 15, 15, 15},
                delivery.beams().get(0).points().get(0).leftMm());
        SavedPlan scattered = new SavedPlan(OddCase.PLAN, GoalSet.EMPTY, strict, null);
        assertEquals(
                3,
                Plans.export(odd, "", scattered, Machine.GENERIC, false)
                        .delivery()
                        .segmentCount());
    }

    @ParameterizedTest
    @EnumSource(Format.class)
    void aRefusedOrInterruptedExportChangesNothing(Format format) throws IOException {
        Export export = new Export(format, temp.resolve("out"));
        Progress interrupting = (task, fraction) -> {
            if (task.contains("rtdose") || task.contains("leaves") || fraction == 1) {
                throw new CancellationException();
            }
        };
        Map<Path, Integer> nothing = contents();
        assertThrows(CancellationException.class, () -> export.write(exportData, false, interrupting));
        assertEquals(nothing, contents());
        export.write(exportData, false, Progress.NONE);
        Map<Path, Integer> written = contents();
        assertThrows(BadInputException.class, () -> export.write(exportData, false, Progress.NONE));
        assertThrows(CancellationException.class, () -> export.write(exportData, true, interrupting));
        assertEquals(written, contents());
    }

    @Test
    void overwritingRemovesStaleSlicesAndNothingElse() throws IOException {
        Files.writeString(temp.resolve("CT1.dcm"), "the clinic's");
        Export export = new Export(Format.DICOM, temp);
        export.write(exportData, false, Progress.NONE);
        Case noCt = new Case("", odd.grid(), odd.rows(), null, odd.structures(), odd.beams(), odd.provenance());
        export.write(Plans.export(noCt, "", exportData.saved(), Machine.GENERIC, false), true, Progress.NONE);
        assertEquals(
                Set.of("", "CT1.dcm", "rtdose.dcm", "rtplan.dcm", "rtstruct.dcm"),
                contents().keySet().stream().map(Path::toString).collect(Collectors.toSet()));
    }

    @ParameterizedTest
    @CsvSource({"CSV, goals.csv", "DICOM, ct-0099.dcm"})
    void anotherProgramsFileOfTheSameNameIsNeverReplaced(Format format, String name) throws IOException {
        Files.writeString(temp.resolve(name), "structure,goal\nPTV,V60 >= 95%\n");
        Map<Path, Integer> before = contents();
        assertThrows(BadInputException.class, () -> new Export(format, temp).write(exportData, true, Progress.NONE));
        assertEquals(before, contents());
    }
}
