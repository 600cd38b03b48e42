package apertura.io.goals;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.model.BadInputException;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Unit;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GoalFilesTest {
    private static final GoalSet CLEAN = new GoalSet(
            List.of(
                    new Goal("PTV 68", new Metric.VolumeAtDose(74.8, Unit.PERCENT), Sense.AT_MOST, 10),
                    new Goal("PTV 68", new Metric.DoseAtVolume(95, Unit.PERCENT), Sense.AT_LEAST, 64.6, 1),
                    new Goal("Rückenmark", Metric.Statistic.MAX, Sense.AT_MOST, 45),
                    new Goal("Body", new Metric.VolumeAtDose(53.2, Unit.CC), Sense.AT_MOST, 800)),
            List.of(new Prescription("PTV 68", 68)));

    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PTV 68: Rx 68 Gy\nPTV 68: V74.8 <= 10%\nPTV 68: D95% >= 64.6 Gy priority 1\nRückenmark: Dmax <= 45 Gy\nBody: V53.2 <= 800 cc",
                "# mine\n\nPTV\u00a068 : v110% < 10 %\n PTV 68:d95>95% Priority 1 # why\nRückenmark MAX<4500cGy\nBody:\tV5320cGy <= 800cm³\nPTV 68: Rx: 68,0Gy",
                "Protocol 7;;\n;;\nStructure;Goal;Priority\nPTV 68;Rx 68 Gy;\nPTV 68;V74,8Gy <= 10%;\nPTV 68;D95% >= 64,6 Gy;1\n;;\nRückenmark;Max <= 45 Gy;2\nBody;V53,2 <= 800 cm³;",
                "sep=,\n\"Goal\",\"Structure\",\"Notes\"\nRx 68 Gy,PTV 68\n\"V74,8 <= 10%\",PTV 68,\"two\nlines\"\nD95% >= 64.6 Gy priority 1,PTV 68\nDmax <= 45 Gy,Rückenmark\nV53.2 <= 800 cc,Body",
                "No.\tSTRUCTURE\tMetric\tLimit\tUnit\tOperator\tPriority\n1\tPTV 68\tRx\t68\tGy\n2\tPTV 68\tV74.8\t10\t%\t<=\n3\tPTV 68\tD95%\t64.6\tGy\t>=\t1\n4\tRückenmark\tMax\t4.5E+03\tcGy\t<\n5\tBody\tV53.2\t800\tcc\t<=",
                "ROI,Type,Dose (Gy),Operator,Volume,Priority\nPTV 68,Rx,68\nPTV 68,V,74.8,<=,10%\nPTV 68,D,64.6,>=,95%,1\nRückenmark,Max,45,<=\nBody,V,53.2,<=,800 cc",
                "PTV 68;Rx 68 Gy\nPTV 68;V74,8 <= 10%;;\n\"PTV 68: D95% >= 64,6 Gy priority 1\"\n\"Rückenmark\",\"Dmax <= 45 Gy\"\nBody,V53.2 <= 800 cc"
            })
    void everyFormInEveryEncodingGivesTheCleanGoals(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                assertClean(
                        Files.writeString(temp.resolve("goals"), text.replace("\n", end), Charset.forName(charset)));
            }
        }
        assertClean(Files.writeString(
                temp.resolve("goals"), "\ufeff" + text.replace("<=", "≤").replace(">=", "≥")));
    }

    /** A dose in percent stands for the clean file's dose in Gy. */
    private static void assertClean(Path file) throws IOException {
        GoalSet read = GoalFiles.read(file);
        assertEquals(CLEAN.prescriptions(), read.prescriptions());
        assertEquals(
                CLEAN.goals(),
                read.goals().stream().map(goal -> goal.asPercentOf(0)).toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "A: V68 >= 95|line 1|needs the unit",
                "A: D2 <= 70 Gy|line 1|D2% or D2cc",
                "A: V6800 >= 95%|line 1|V6800cGy",
                "A: Dmax <= 4,500 cGy|line 1|thousands",
                "A: V5 <= 1,200 cc|line 1|thousands",
                "A: V68 ? 95%|line 1|UTF-8",
                "A: V68 >= 101%|line 1|100 %",
                "A: Dmax <= -1 Gy|line 1|0 or more",
                "A: Dmax <= 1 Gy priority 9|line 1|priority",
                "~~A: Dmax <= 107%|line 3|there is none",
                "A: Rx 68 Gy~B: Rx 56 Gy~C: V50% <= 9%|line 3|several (56, 68 Gy)",
                "A: Rx 1 Gy~A: Rx 2 Gy|line 2|two different",
                "My goals|line 1|cannot read",
                "A: Dmax < 1 Gy, Dmin > 0 Gy|line 1|cannot read",
                "A: Dmax < 1 Gy; B: Dmax < 2 Gy|line 1|one goal",
                "Structure,Goal~A,V5 <= 9,5%|line 2|more cells",
                "Structure,Goal~~,Dmax < 1 Gy|line 3|name is missing",
                "A,Dmax < 1 Gy~Structure,Goal|line 1|above",
                "Structure,Goal~A,|line 2|has no goal",
                "Structure;Goal~A;V5 < 1.200 cc|line 2|thousands",
                "Structure,Goal,Goal 2~A,Dmax < 2 Gy,Dmean < 1 Gy|line 2|further goal",
                "Structure,Goal~A,\"Dmax|line 2|quotation"
            })
    void whatIsAmbiguousIsRefusedWithItsLine(String text, String line, String cause) {
        assertRefused(() -> GoalFiles.parse(text.replace('~', '\n')), line + ":", cause);
    }

    @Test
    void aConditionTakesItsPrescriptionFromTheContext() {
        assertEquals(
                "Body: Dmax <= 71.4 Gy",
                GoalFiles.parseGoals("Body", "max ≤ 105 %", CLEAN)
                        .goals()
                        .get(0)
                        .toString());
        assertEquals(
                "ptv: V57 >= 99%",
                GoalFiles.parseGoals("ptv", "V95% > 99%", GoalFiles.parse("PTV: V60 >= 95%\nB: Rx 9 Gy"))
                        .goals()
                        .get(0)
                        .toString());
    }

    private static GoalSet random(Random random) {
        List<String> names = List.of(
                "PTV",
                "Lung L",
                "PTV #1",
                "a:b",
                "\"x\"",
                "Ω, y; z",
                " pad ",
                "Max",
                "V20",
                "{a}",
                "Structure, Goal,",
                "D 5");
        Draw number = most -> random.nextInt(1000 * most + 1) / 1000.0;
        List<Goal> goals = new ArrayList<>();
        for (int n = random.nextInt(8); n > 0; n--) {
            Unit unit = random.nextBoolean() ? Unit.CC : Unit.PERCENT;
            Metric metric = List.of(
                            new Metric.VolumeAtDose(number.upTo(400), unit),
                            new Metric.DoseAtVolume(number.upTo(100), unit),
                            new Metric.ColdVolume(number.upTo(400), unit),
                            new Metric.ColdDose(Math.max(1, number.upTo(99)), unit),
                            new Metric.Geud(random.nextInt(40) - 19.5),
                            Metric.Statistic.values()[random.nextInt(3)])
                    .get(random.nextInt(6));
            goals.add(new Goal(
                    names.get(random.nextInt(names.size())),
                    metric,
                    Sense.values()[random.nextInt(2)],
                    number.upTo(100),
                    1 + random.nextInt(5)));
        }
        return new GoalSet(
                goals, List.of(new Prescription(names.get(random.nextInt(names.size())), 1 + random.nextInt(80))));
    }

    private interface Draw {
        double upTo(int most);
    }

    @Test
    void whatIsFormattedReadsBack() {
        Random random = new Random(1);
        for (int trial = 0; trial < 1000; trial++) {
            GoalSet goals = random(random);
            assertEquals(goals, GoalFiles.parse(GoalFiles.format(goals)));
        }
    }

    @Test
    void aMistypedLineIsRefusedOrKeptButNeverDropped() {
        Random random = new Random(2);
        String typos = " :;,.%<>=\"-0aVD\t≥";
        for (int trial = 0; trial < 3000; trial++) {
            String clean = GoalFiles.format(CLEAN);
            StringBuilder text =
                    new StringBuilder(trial % 2 == 0 ? clean : "Structure;Goal\n" + clean.replace(':', ';'));
            text.setCharAt(random.nextInt(text.length()), typos.charAt(random.nextInt(typos.length())));
            try {
                GoalSet goals = GoalFiles.parse(text.toString());
                assertEquals(5, goals.goals().size() + goals.prescriptions().size(), text.toString());
            } catch (BadInputException e) {
                assertTrue(e.getMessage().startsWith("line "), e.getMessage());
            }
        }
    }

    @Test
    void criteriaTranslate() {
        String text = """
                {"pres_per_fraction_gy": 2.7, "num_of_fractions": 20, "criteria": [
                 {"type": "max_dose", "parameters": {"structure_name": "A"},
                  "constraints": {"limit_dose_gy": "1.1*prescription_gy", "goal_dose_perc": 105}},
                 {"type": "dose_volume_V", "parameters": {"structure_name": "B", "dose_gy": "prescription_gy"},
                  "constraints": {"limit_volume_cc": 9, "constraint_type": "lower"}},
                 {"type": "dose_volume_D", "parameters": {"structure_name": "B", "volume_perc": 2, "coldest": true},
                  "constraints": {"goal_dose_gy": 50, "bound_type": "lower"}}]}""";
        assertEquals("""
                PTV: Rx 54 Gy
                A: Dmax <= 59.4 Gy priority 1
                A: Dmax <= 105% priority 3
                B: V54 >= 9 cc priority 1
                B: D98% >= 50 Gy priority 3
                """, GoalFiles.format(GoalFiles.parse(text)));
        assertRefused(() -> GoalFiles.parse(text.replace("max_dose", "gEUD")), "criteria[0]", "gEUD");
        assertRefused(() -> GoalFiles.parse(text.replace("1.1*", "exit()*")), "criteria[0]", "cannot read");
    }

    @ParameterizedTest
    @CsvSource({
        "data/portpy/Prostate_26Fx.json, 22",
        "data/portpy/Lung_2Gy_30Fx.json, 22",
        "goals/prostate-strict.txt, 14"
    })
    void realFilesKeepEveryGoal(String name, int count) {
        assertEquals(count, GoalFiles.read(ReferenceData.path(name)).goals().size());
    }
}
