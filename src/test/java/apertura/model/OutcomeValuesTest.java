package apertura.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.evaluation.Evaluation;
import apertura.io.files.Json;
import apertura.io.goals.GoalFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the values of DVHmetrics and pyCERR. */
class OutcomeValuesTest {
    private static final Map<String, String> FORMULAS = Map.of(
            "lkb",
            "lkb",
            "relative-seriality",
            "seriality",
            "log-logistic",
            "log-logistic",
            "poisson-of-geud",
            "poisson",
            "logistic-of-mean",
            "logistic",
            "poisson-by-voxel",
            "poisson",
            "poisson-lq",
            "poisson");
    private static final Map<String, String> PARAMETERS = Map.of(
            "td50Gy",
            "TD50",
            "d50Gy",
            "D50",
            "m",
            "m",
            "n",
            "n",
            "gamma",
            "gamma",
            "s",
            "s",
            "a",
            "a",
            "b0",
            "b0",
            "b1PerGy",
            "b1",
            "alphaPerGy",
            "alpha");

    @TestFactory
    Stream<DynamicTest> everyCaseAgrees() throws IOException {
        Path file = ReferenceData.path("data/outcomes/outcome-values.json");
        Json root = Json.parse(Files.readString(file));
        return root.get("cases").list().stream()
                .map(one -> DynamicTest.dynamicTest(
                        one + " " + one.get("model").text(),
                        () -> assertEquals(
                                1,
                                value(one, root.get("dvhs")) / one.get("value").number(),
                                1e-6)));
    }

    private static double value(Json one, Json dvhs) {
        String model = one.get("model").text();
        int fractions = (int) one.get("fractions").number(0);
        double alphaBetaGy = one.get("alphaBetaGy").number(0);
        if (model.equals("eqd2")) {
            assertEquals(
                    one.get("bedGy").number(),
                    Weighting.of(DoseKind.BED, alphaBetaGy)
                            .convert(one.get("doseGy").number(), fractions),
                    1e-6);
            return Weighting.of(DoseKind.EQD2, alphaBetaGy)
                    .convert(one.get("doseGy").number(), fractions);
        }
        if (model.equals("remaining-dose")) {
            return Weighting.of(DoseKind.EQD2, alphaBetaGy)
                    .physicalGy(
                            one.get("limitEqd2Gy").number()
                                    - (1 - one.get("recovery").number())
                                            * one.get("priorEqd2Gy").number(),
                            fractions);
        }
        String parameters = one.fieldNames().stream()
                .filter(name -> PARAMETERS.containsKey(name) || name.equals("clonogens"))
                .map(name -> ", " + PARAMETERS.getOrDefault(name, name) + "="
                        + one.get(name).number())
                .collect(Collectors.joining());
        Json dvh = dvhs.get(one.get("dvh").text());
        double[] gy = IntStream.range(0, dvh.get("doseGy").list().size())
                .boxed()
                .flatMapToDouble(
                        bin -> DoubleStream.generate(dvh.get("doseGy").list().get(bin)::number)
                                .limit(dvh.get("volumeCc").list().get(bin).integer()))
                .toArray();
        return percent(
                        gy,
                        fractions,
                        "Organ: NTCP(" + FORMULAS.get(model) + parameters + ") <= 5%\n"
                                + (alphaBetaGy > 0 ? "Organ: alpha/beta " + alphaBetaGy + " Gy" : ""))
                / 100;
    }

    /** The goal's value on voxels of 1 cc. */
    private static double percent(double[] gy, int fractions, String goals) {
        Grid grid = new Grid(gy.length, 1, 1, new Vec3(10, 10, 10), new Vec3(0, 0, 0));
        Case row = new Case(
                "row",
                grid,
                RowMap.identity(grid),
                null,
                List.of(new Structure("Organ", IntStream.range(0, gy.length).toArray())),
                List.of(),
                Provenance.of("test"));
        return Evaluation.of(Dose.ofVoxels(row, voxel -> gy[voxel]).inFractions(fractions), GoalFiles.parse(goals))
                .results()
                .get(0)
                .value();
    }

    @Test
    void theShippedParotidSetGivesItsPapersRisksAndNamesIt() {
        // Dijkema et al. report 17 % at a mean of 25 Gy and 26 % at 30 Gy.
        assertEquals(17, percent(new double[] {25}, 0, "Organ: NTCP(parotid-dijkema-2010)"), 0.8);
        assertEquals(26, percent(new double[] {20, 40}, 0, "Organ: NTCP(parotid-dijkema-2010)"), 0.8);
        assertTrue(GoalFiles.parse("Organ: NTCP(parotid-dijkema-2010)")
                .goals()
                .get(0)
                .toString()
                .contains("source=Dijkema 2010"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lkb, TD50=60, m=0.2, n=0.1",
                "logistic, D50=60, gamma=1.2",
                "logistic, b0=-3.87, b1=0.06",
                "log-logistic, D50=60, gamma=2, a=8",
                "seriality, D50=60, gamma=1.3, s=0.2",
                "poisson, D50=60, gamma=2",
                "poisson, alpha=0.25, clonogens=1e6"
            })
    void aUniformDoseIsItsOwnEquivalentAndItsRiskLeadsBackToIt(String text) {
        Goal goal = GoalFiles.parse("Organ: NTCP(" + text + ") <= 5%").goals().get(0);
        Response response = ((Metric.Probability) goal.metric()).response();
        assertEquals(
                55,
                response.uniformGy(new StructureDose(new Structure("Organ", new int[0]), new double[] {55, 55}, 1, 1)),
                1e-9);
        assertEquals(55, response.doseGy(response.probability(55)), 1e-9);
        assertEquals(List.of(goal), GoalFiles.parse(goal.toString()).goals());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Cord: α/β = 2|Cord: alpha/beta 2 Gy",
                "Cord a/b 200 cGy|Cord: alpha/beta 2 Gy",
                "Cord: Alpha-Beta 2,5 Gy|Cord: alpha/beta 2.5 Gy",
                "Cord: Recovery 25 %|Cord: recovery 25%",
                "Cord: Dmax ≤ 50 Gy (EQD2)|Cord: Dmax <= 50 Gy EQD2",
                "Cord: max < 5000cGyEQD2 priority 1|Cord: Dmax <= 50 Gy EQD2 priority 1",
                "Cord: D2cc <= 90 Gy BED (acceptable 95 Gy) nominal|Cord: D2cc <= 90 Gy BED (acceptable 95 Gy) nominal",
                "Lung: V20Gy EQD2 <= 30%|Lung: V20 <= 30% EQD2",
                "Tumour bed: Dmax <= 50 Gy|Tumour bed: Dmax <= 50 Gy",
                "Tumour bed Dmax <= 50 Gy|Tumour bed: Dmax <= 50 Gy",
                "R: ntcp (LKB; n = 0,09; m = 0,13; td50 = 7690 cGy; source = Own Fit 2024) < 5 %|R: NTCP(lkb, TD50=76.9, m=0.13, n=0.09, source=Own Fit 2024) <= 5%"
            })
    void isReadAsPeopleWriteIt(String typed, String plain) {
        assertEquals(plain + "\n", GoalFiles.format(GoalFiles.parse(typed)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Cord: recovery 0.25",
                "Cord: recovery 125%",
                "Cord: alpha/beta 0 Gy",
                "Cord: alpha/beta 2 Gy\ncord: alpha/beta 3 Gy",
                "PTV: Rx 60 Gy EQD2",
                "Cord: Dmax <= 50 Gy EQD2 BED",
                "Cord: Dmax <= 50 Gy EQD2/3",
                "Cord: Dmax <= 50 Gy BED3",
                "R: NTCP(lkb, TD50=7690, m=0.13, n=0.09) <= 5%",
                "R: NTCP(lkb, TD50=76.9, m=0.13) <= 5%",
                "R: NTCP(lkb, TD50=76.9, m=0.13, n=0.09) <= 0.05",
                "R: NTCP(lkb, TD50=76.9, m=0.13, n=0.09) >= 5%",
                "R: NTCP(rectum) <= 5%"
            })
    void whatIsUnclearIsRefused(String typed) {
        assertThrows(BadInputException.class, () -> GoalFiles.parse(typed));
    }
}
