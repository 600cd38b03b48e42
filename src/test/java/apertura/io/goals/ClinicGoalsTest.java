package apertura.io.goals;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.DoseCalculator;
import apertura.evaluation.Evaluation;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.apache.poi.ss.util.CellRangeAddress;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Goals as protocols, plan checkers and spreadsheets have them. In the tables, ~ is a line end. */
class ClinicGoalsTest {
    @TempDir
    Path temp;

    /** Two structures of 25 cc in 200 voxels: PTV70 has 66.025 + 0.05 k Gy, and Bladder&PTV 0.125 + 0.35 k Gy. */
    private static Evaluation judge(String goals) {
        Grid grid = new Grid(400, 1, 1, new Vec3(5, 5, 5), new Vec3(0, 0, 0));
        float[] gy = new float[400];
        for (int k = 0; k < 200; k++) {
            gy[k] = 66.025f + 0.05f * k;
            gy[200 + k] = 0.125f + 0.35f * k;
        }
        DoseMatrix matrix =
                new DoseMatrix(400, new int[] {0, 400}, IntStream.range(0, 400).toArray(), gy);
        Beam beam = new Beam(
                new BeamGeometry(new BeamAngle(0, 0), 0, 1000, grid.originMm(), 6),
                List.of(new Beamlet(0, 0, 10, 10)),
                () -> matrix);
        Case c = new Case(
                "ramps",
                grid,
                RowMap.identity(grid),
                null,
                List.of(
                        new Structure("PTV70", IntStream.range(0, 200).toArray()),
                        new Structure("Bladder&PTV", IntStream.range(200, 400).toArray())),
                List.of(beam),
                Provenance.of("test"));
        return Evaluation.of(
                DoseCalculator.onMatrices(c).dose(List.of(beam), List.of(new double[] {1})),
                GoalFiles.parse(goals.replace('~', '\n')));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "V20Gy[%] <= 80|71.5|MET", "D0.03cc[Gy] <= 72|69.775|MET", "Mean[cGy] <= 3 400|34.95|MISSED",
                        "CV20Gy >= 5 cc|7.125|MET", "CV20Gy[%] >= 30|28.5|MISSED",
                        "CV20Gy[cc] >= 8 (7)|7.125|ACCEPTABLE",
                "DC10cc <= 30 Gy|27.775|MET", "DC40%[Gy] <= 27|27.775|MISSED", "gEUD(a=8) <= 60 Gy|53.15|MET",
                        "V50 <= 25% acceptable 30%|28.5|ACCEPTABLE", "V50 <= 25% acceptable 28%|28.5|MISSED",
                        "V50 <= 29-30%|28.5|MET"
            })
    void eachKindHasItsValueAndState(String condition, double value, GoalResult.State state) {
        Evaluation evaluation = judge("Bladder&PTV: " + condition);
        assertEquals(value, evaluation.results().get(0).value(), 0.005);
        assertEquals(state, evaluation.results().get(0).state());
        assertEquals(state == GoalResult.State.MET, evaluation.shortfallGy() == 0);
        assertEquals(List.of(), evaluation.targets());
        assertEquals(List.of(), evaluation.warnings());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "A: V5 000cGy[cc] <= 1 500|A: V50 <= 1500 cc",
                "A: V50 <= 1'500.5 cc|A: V50 <= 1500.5 cc",
                "A: V50 <= 1.500,5 cc|A: V50 <= 1500.5 cc",
                "A: Rx 60 Gy~A: V95%[%] >= 99 (98)~A: Max[%] < 105 (variation 110)|A: Rx 60 Gy~A: V95% >= 99% (acceptable 98%)~A: Dmax <= 105% (acceptable 110%)",
                "A: 69 Gy <= D50% <= 72 Gy|A: D50% >= 69 Gy~A: D50% <= 72 Gy",
                "A: 72 ≥ Median ≥ 69 Gy|A: D50% >= 69 Gy~A: D50% <= 72 Gy",
                "A: D50% 69–72 Gy|A: D50% >= 69 Gy~A: D50% <= 72 Gy",
                "A: D50%[cGy] between 6900 and 7200 priority 1|A: D50% >= 69 Gy priority 1~A: D50% <= 72 Gy priority 1",
                "A: EUD[a=−10] > 60 Gy|A: gEUD(a=-10) >= 60 Gy",
                "A: gEUD <= 60 Gy (a = 8)|A: gEUD(a=8) <= 60 Gy",
                "A: gEUD8[Gy] <= 60|A: gEUD(a=8) <= 60 Gy",
                "ROI;Clinical goal~A;At most 30.00 % volume at 5000 cGy dose~A;At least 6650 cGy dose at 0.03 cm³ volume~B;At most 2600 cGy average dose|A: V50 <= 30%~A: D0.03cc >= 66.5 Gy~B: Dmean <= 26 Gy",
                "Roi,Type,GoalCriteria,AcceptanceLevel,ParameterValue~A,MaxDvh,AtMost,5000,40|A: D40% <= 50 Gy",
                "Roi,Type,GoalCriteria,AcceptanceLevel,ParameterValue~A,VolumeAtDose,AtMost,0.3,5000~A,DoseAtVolume,AtLeast,6000,1~B,AbsoluteVolumeAtDose,AtMost,2,4500~B,AverageDose,AtMost,2600,0|A: V50 <= 30%~A: D100% >= 60 Gy~B: V45 <= 2 cc~B: Dmean <= 26 Gy",
                "Structure IDs,Structure Codes,Aliases,DVH Objective,Evaluator,Variation,Priority,Met~A,14544,rect,V50Gy[%],<=25,30,1,~B,,,Mean[Gy],<26,,,|A: V50 <= 25% (acceptable 30%) priority 1~B: Dmean <= 26 Gy",
                "Priority,Structure Template,Structure Plan,Type,Constraint,Goal~1,Rectum,A,OAR,V5000cGy ≤,25-30%|A: V50 <= 25% (acceptable 30%) priority 1",
                "Structure,Metric,Per protocol,Variation acceptable,Deviation unacceptable~A,V50Gy,<= 25%,<= 30%,> 30%~,Dmax,<= 70 Gy,70-72 Gy,~B,D95%,69-72 Gy,68-73 Gy,|A: V50 <= 25% (acceptable 30%)~A: Dmax <= 70 Gy (acceptable 72 Gy)~B: D95% >= 69 Gy (acceptable 68 Gy)~B: D95% <= 72 Gy (acceptable 73 Gy)",
                "Structure,Metric,Optimal,Mandatory~Organs at risk,,,~A,,,~,V50Gy,,<30%|A: V50 <= 30%",
                "Structure;Type;Dose;Operator;Volume~;;[cGy];;(%)~A;V;5 000;<=;30~;D;6000;>=;95|A: V50 <= 30%~A: D95% >= 60 Gy",
                "Structure;Type;Dose;Operator;Volume;Remarks~;;[cGy];;(%);checked~A;V;5 000;<=;30;checked|A: V50 <= 30%",
                "Structure,Metric,Limit,~,,Per protocol (Gy),Variation (Gy)~A,Dmax,<45,50|A: Dmax <= 45 Gy (acceptable 50 Gy)",
                "Structure,Metric,a,Min,Max,Unit~A,D50%,,69,72,Gy~B,gEUD,8,,60,Gy|A: D50% >= 69 Gy~A: D50% <= 72 Gy~B: gEUD(a=8) <= 60 Gy"
            })
    void aSpellingGivesThePlainGoalsWhichReadBack(String text, String plain) {
        GoalSet goals = GoalFiles.parse(text.replace('~', '\n'));
        assertEquals(plain.replace('~', '\n') + "\n", GoalFiles.format(goals));
        assertEquals(goals, GoalFiles.parse(GoalFiles.format(goals)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "A: V20Gy[%] <= 30 cc|both",
                "Structure;Metric;Operator;Limit;Unit;Variation~A;CV15Gy;>=;900;cc;1.200|thousands",
                "Structure,Metric,Operator,Limit,Unit,Variation~A,Dmax,<=,,Gy,50|cannot read",
                "A: gEUD <= 60 Gy|exponent",
                "A: V50 <= 30% (25%)|looser",
                "A: V50 <= 30% acceptable >= 40%|other way",
                "A: V50 <= 30% acceptable V60 <= 40%|same V50",
                "A: 72 Gy <= D50% <= 69 Gy|empty",
                "A: 69 Gy <= D50% >= 72 Gy|range",
                "A: DC10 <= 30 Gy|DC10% or DC10cc",
                "Roi,Type,GoalCriteria,AcceptanceLevel,ParameterValue~A,ConformityIndex,AtLeast,0.8,6000|ConformityIndex",
                "Roi,Type,GoalCriteria,AcceptanceLevel,ParameterValue~A,AverageDose,AtMost,26,0|looks like Gy",
                "Roi,Type,GoalCriteria,AcceptanceLevel,ParameterValue~A,DoseAtVolume,AtMost,5000,40~A,DoseAtVolume,AtMost,6000,0.5|share"
            })
    void anAmbiguityIsNamed(String text, String cause) {
        assertRefused(() -> GoalFiles.parse(text.replace('~', '\n')), "line ", cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "PTV70: Rx 70 Gy~PTV70: V105 <= 10%|Gy or % of the prescription",
                "PTV70: V95 >= 98%|Gy or % of the prescription",
                "PTV70: Rx 70 Gy~PTV70: V105Gy <= 10%~ptv_70: V77 <= 9%|",
                "PTV70: D95% >= 66.5 Gy~PTV70: Dmax <= 110%|66.5 Gy as 100 %",
                "PTV70: Rx 70 Gy~PTV70: Dmax <= 110%|",
                "Bladder-PTV: Dmean <= 40 Gy|\"Bladder&PTV\" was judged",
                "bladder & ptv: Dmean <= 40 Gy|",
                "PTV7.0: Dmean <= 40 Gy|\"PTV70\" was judged",
                "PTV70: D30cc <= 70 Gy|only 25.0 cc",
                "PTV70: V5 <= 1.500 cc|read as a decimal",
                "PTV70: CV20Gy >= 700 cc|no plan can meet",
                "PTV70: D25cc <= 70 Gy~PTV70: V9 <= 30 cc|"
            })
    void whatMayNotHaveBeenMeantIsSaid(String goals, String warning) {
        List<String> warnings = judge(goals).warnings();
        assertEquals(warning == null ? 0 : 1, warnings.size(), warnings.toString());
        assertTrue(warning == null || warnings.get(0).contains(warning), warnings.toString());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWorkbookIsReadAsItLooks(boolean xlsx) throws IOException {
        Path file = temp.resolve("goals");
        try (Workbook book = WorkbookFactory.create(xlsx)) {
            book.createSheet("About").createRow(0).createCell(0).setCellValue("Protocol 7");
            Sheet sheet = book.createSheet("Goals");
            row(sheet, 2, "Structure", "Metric", "Operator", "Limit", "Priority");
            format(row(sheet, 3, "A", "V50Gy", "≤", 0.285, 1.0).getCell(4), "0%");
            format(row(sheet, 4, "", "Dmax", "", 45.25, "").getCell(4), "0 \"Gy\"");
            IntStream.of(1, 3, 5).forEach(column -> sheet.addMergedRegion(new CellRangeAddress(3, 4, column, column)));
            write(book, file);
            assertEquals(
                    "A: V50 <= 28.5% priority 1\nA: Dmax <= 45.25 Gy priority 1\n",
                    GoalFiles.format(GoalFiles.read(file)));

            row(book.createSheet("Old"), 0, "A: Dmax <= 1 Gy");
            write(book, file);
            assertRefused(() -> GoalFiles.read(file), "several sheets", "Old");
        }
    }

    private static Row row(Sheet sheet, int number, Object... values) {
        Row row = sheet.createRow(number);
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof Double value) {
                row.createCell(i + 1).setCellValue(value);
            } else {
                row.createCell(i + 1).setCellValue((String) values[i]);
            }
        }
        return row;
    }

    private static void format(Cell cell, String format) {
        Workbook book = cell.getSheet().getWorkbook();
        CellStyle style = book.createCellStyle();
        style.setDataFormat(book.createDataFormat().getFormat(format));
        cell.setCellStyle(style);
    }

    private static void write(Workbook book, Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            book.write(out);
        }
    }
}
