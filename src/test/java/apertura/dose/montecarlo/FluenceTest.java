package apertura.dose.montecarlo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.delivery.Exposure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FluenceTest {
    private static final double[] JAWS = {-30, 30, -10, 10};
    private static final double[] BOUNDARIES = {-10, 0, 10};

    private static Exposure leaves(double firstHalfMm, double secondHalfMm) {
        return Exposure.ofLeaves(
                1,
                JAWS,
                BOUNDARIES,
                new double[] {-firstHalfMm, -secondHalfMm},
                new double[] {firstHalfMm, secondHalfMm},
                0);
    }

    private static Fluence of(double transmission, Exposure... exposures) {
        float[] flat = new float[100];
        Arrays.fill(flat, 1);
        return new Fluence(List.of(exposures), transmission, flat, 3);
    }

    private static double at(Fluence fluence, int xMm, int yMm) {
        return fluence.values[(yMm - fluence.firstY) * fluence.nx + xMm - fluence.firstX];
    }

    @Test
    void leavesPassTheirShareAndJawsNothing() {
        Fluence fluence = of(0.02, leaves(10, 10));
        assertArrayEquals(
                new double[] {1, 0.02, 0},
                new double[] {at(fluence, 0, 5), at(fluence, 25, 5), at(fluence, 32, 5)},
                1e-6);
    }

    @Test
    void aRoundedTipHasATailButPassesWhatASharpOneWould() {
        Fluence fluence = of(0, leaves(10, 10));
        assertEquals(
                20,
                IntStream.rangeClosed(-30, 30)
                        .mapToDouble(x -> at(fluence, x, 5))
                        .sum(),
                1e-5);
        assertEquals(0.25, at(fluence, 11, 5), 0.01);
    }

    @Test
    void rowsThatOpenInTurnLeaveALineOfLessDoseBetweenThem() {
        assertEquals(1, at(of(0, leaves(10, 10)), 0, 0), 1e-6);
        Fluence inTurn = of(0, leaves(10, 0), leaves(0, 10));
        assertEquals(0.4, at(inTurn, 0, 0), 1e-6);
        assertEquals(1, at(inTurn, 0, 1), 1e-6);
    }

    @Test
    void gapsThatAreNotBetweenLeavesPassTheirArea() {
        float[] cells = of(0, new Exposure(1, JAWS, leaves(10, 4).gapsMm(), Exposure.Leaves.NONE)).values;
        assertEquals(
                280,
                IntStream.range(0, cells.length)
                        .mapToDouble(cell -> cells[cell])
                        .sum(),
                1e-4);
    }

    @Test
    void leavesThatTravelAlongYGiveTheMirrorImage() {
        Exposure alongX = leaves(10, 4);
        double[] gaps = new double[8];
        Arrays.setAll(gaps, i -> alongX.gapsMm()[i ^ 2]);
        Fluence turned = of(0.01, new Exposure(1, new double[] {-10, 10, -30, 30}, gaps, Exposure.Leaves.ALONG_Y));
        Fluence straight = of(0.01, alongX);
        for (int cell = 0; cell < 25 * 25; cell++) {
            assertEquals(
                    at(straight, cell % 25 - 12, cell / 25 - 12), at(turned, cell / 25 - 12, cell % 25 - 12), 1e-6);
        }
    }
}
