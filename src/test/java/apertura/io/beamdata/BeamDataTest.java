package apertura.io.beamdata;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.commission.Measurements;
import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BeamDataTest {
    @TempDir
    Path folder;

    private Measurements read(String name, String lines) throws IOException {
        return BeamData.read(List.of(Files.writeString(folder.resolve(name), lines.replace('~', '\n'))), 0, false);
    }

    private static List<Double> setUp(Scan.Reading r) {
        return List.of(r.widthMm(), r.heightMm(), r.ssdMm(), r.depthMm(), r.value());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Field size (mm),Output factor~30,0.8~100,1",
                "Output factors, linac 2~~Field size [cm];OF~3;0,8~10;1~~Measured by JD",
                "sep=;~Field;Scp~(cm);(-)~3x3;0.8~10 x 10;1",
                "Field size (cm)   Output factor~3   0.8~10   1",
                "Output factor\tNote\tField size (cm²)~0.8\tok\t3×3~1\t\t10×10",
                ",\"Field size\",\"Output factor (6 MV)\",~,\"30 mm\",\"0,8\",~,\"10 cm\",1,~,,,",
                "| X (cm) | Y (cm) | Output factor |~|---|---|---|~| 3 | 3 | 0.8 |~| 10 | 10 | 1 |",
                "# field_cm output_factor~3 0.8~10 1 # the reference",
                "30\t\t0.8~100\t1"
            })
    void outputFactorsAreReadHoweverTheyAreHeaded(String text) throws IOException {
        assertEquals(
                List.of(List.of(30.0, 30.0, 900.0, 100.0, 0.8), List.of(100.0, 100.0, 900.0, 100.0, 1.0)),
                read("factors.csv", text).scans().get(0).readings().stream()
                        .map(BeamDataTest::setUp)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SSD 95 cm, depth 5 cm",
                "At 5 cm depth and 95 cm SSD",
                "SSD (mm),950~Depth (cm),5",
                "SSD: 950 mm depth: 50 mm"
            })
    void aTitleGivesTheSetUp(String title) throws IOException {
        assertEquals(
                List.of(30.0, 30.0, 950.0, 50.0, 0.8),
                setUp(read("a.csv", title + "~Field (cm),OF~3,0.8~10,1")
                        .scans()
                        .get(0)
                        .readings()
                        .get(0)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tpr.csv|0,0,50,100|10|,", "a.csv|TMR table~Depth (cm),0x0,5x5,10x10|1|,", "tpr.txt|0 50 100|10|' '",
                "tpr.txt|Depth / field size (cm) 0 5 10|1|' '", "tpr.csv|,Field size (cm)~Depth (mm),0,5,10|10|,",
                        "tpr.csv|;0 cm;5 cm;10 cm|10|;"
            })
    void aTprTableMayHaveAColumnForFieldSizeZero(String name, String heading, int perCm, String separator)
            throws IOException {
        String rows = IntStream.of(0, 5, 10, 15, 20)
                .mapToObj(cm -> String.join(separator, "~" + cm * perCm, "0.5", "0.6", "0.7"))
                .collect(Collectors.joining());
        Measurements read = read(name, heading + rows);
        assertEquals(
                List.of(List.of(50.0, 50.0, 850.0, 150.0, 0.6), List.of(100.0, 100.0, 850.0, 150.0, 0.7)),
                read.scans().stream().map(scan -> setUp(scan.readings().get(3))).toList());
        assertTrue(read.notes().get(0).contains("field size 0"), read.notes().toString());
    }

    @Test
    void outputFactorsMayStandByBothJaws() throws IOException {
        Scan scan =
                read("output.csv", "Y/X (cm),5,10~5,0.9,0.94~10,0.95,1").scans().get(0);
        assertTrue(scan.readings().stream()
                .map(BeamDataTest::setUp)
                .toList()
                .contains(List.of(50.0, 100.0, 900.0, 100.0, 0.95)));
    }

    @Test
    void tablesMayFollowEachOtherAndHoldSeveralEnergies() throws IOException {
        String curve = "~Depth (cm),Relative dose (%)~0,50~2,100~5,85~10,67~20,38~";
        assertEquals(
                "[Depth dose, 50 x 50 mm, SSD 1000, Depth dose, 100 x 100 mm, SSD 900]",
                read("a.csv", "Field 5x5 cm, SSD 100" + curve + "Field size (cm),10~SSD,900" + curve)
                        .scans()
                        .toString());
        Path two = Files.writeString(
                folder.resolve("b.csv"), "Energy,Field (cm),OF\n6X,3,0.8\n6X,10,1\n10X,3,0.85\n10X,10,1");
        assertEquals(
                0.85,
                BeamData.read(List.of(two), 10, false)
                        .scans()
                        .get(0)
                        .readings()
                        .get(0)
                        .value());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Field size (mm),Output factor~3O,0.8~100,1~200,1.1|line 2: \"3O\" is not a number",
                "3O,0.8~100,1~200,1.1|line 1: \"3O\" is not a number",
                "Title~~field_mm,output_factor~30,0.8~50,~100,1|line 5: a number is missing",
                "field_mm,output_factor~30,0.8~50,#DIV/0!~100,1|line 3: \"#DIV/0!\"",
                "field_mm,output_factor~30,0,8~100,1|line 2: it has 3 cells for 2",
                "field_mm;output_factor~30;0.8~200;1,140|line 3: in \"1,140\"",
                "Feld,Faktor~30,0.8~100,1|line 1: its headings",
                "Field (cm),OF 6 MV,OF 10 MV~3,0.8,0.85~10,1,1|give the same quantity",
                "Field (in),OF~1,0.8~4,1|mm or cm",
                "Depth 10~Field (cm),OF~3,0.8~10,1|could be in mm or cm",
                "PDD~Depth,5,10~0,1,1~5,1,1|line 2: its field sizes could be",
                "0.8~0.9~1|line 1: its numbers need headings",
                "SAD 1OOO|line 1: \"1OOO\""
            })
    void rowsOfNumbersAreNeverPassedOver(String text, String cause) {
        String message =
                assertThrows(BadInputException.class, () -> read("a.csv", text)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static String w2cad(String keys, String row) {
        return "$STOM~# 10 MV~%BMTY PHO~%FLSZ 100*200~%SSD 0900~%PNTS 005~" + keys
                + IntStream.range(0, 5)
                        .mapToObj(i -> "~<" + row.formatted(50 * i) + " +0" + (90 - i) + ".5>")
                        .collect(Collectors.joining())
                + "~$ENOM~";
    }

    @Test
    void w2cadGivesDepthDosesAndDiagonalsOfOpenFields() throws IOException {
        String text = "$NUMS 003~" + w2cad("%TYPE OPD", "+000.0 +000.0 +%03d.0")
                + w2cad("%TYPE DPR~%DPTH 050", "+%03d.0 +000.0 +000.0")
                + w2cad("%TYPE WDD~%WDGL 30", "+000.0 +000.0 +%03d.0") + "$ENOF";
        Measurements read = read("a.asc", text);
        assertEquals(10, read.energyMv());
        assertEquals(
                List.of(100.0, 200.0, 900.0, 100.0, 88.5),
                setUp(read.scans().get(0).readings().get(2)));
        assertEquals(
                0,
                read.scans()
                        .get(1)
                        .readings()
                        .get(2)
                        .pointMm()
                        .minus(new Vec3(100 / Math.sqrt(5), 200 / Math.sqrt(5), 50))
                        .length(),
                1e-9);
        assertEquals(
                List.of("Passed over scan 3 of a.asc: it is no scan of an open field, but of the type \"WDD\"."),
                read.notes());
        Map.of(
                        text.replace("+088.5", "+O88.5"),
                        "line 11: ",
                        text.replace("NUMS 003", "NUMS 004"),
                        "cut short",
                        text.replace("PNTS 005", "PNTS 006"),
                        "5 of the 6 rows")
                .forEach((faulty, cause) -> assertTrue(
                        assertThrows(BadInputException.class, () -> read("a.asc", faulty))
                                .getMessage()
                                .contains(cause),
                        cause));
    }

    @Test
    void theBlockOfAnMccScanIsALabel() throws IOException {
        String scan = Files.readString(Path.of("src/test/resources/fuzz/seeds/scan.mcc"));
        UnaryOperator<String> with = line -> scan.replaceFirst("BEGIN_DATA", line + "\nBEGIN_DATA");
        assertTrue(read("a.mcc", with.apply("BLOCK=FFF")).unflattened());
        assertFalse(read("a.mcc", with.apply("BLOCK=0")).unflattened());
        assertTrue(assertThrows(BadInputException.class, () -> read("a.mcc", with.apply("BLOCK=Lung")))
                .getMessage()
                .contains("the block \"LUNG\""));
        assertTrue(assertThrows(BadInputException.class, () -> read("a.mcc", with.apply("SSD=far")))
                .getMessage()
                .matches(".*line \\d+, SSD: \"far\" is not a number"));
    }
}
