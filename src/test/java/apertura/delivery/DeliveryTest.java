package apertura.delivery;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.export.OddCase;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.ControlPoint;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Provenance;
import apertura.model.Rectangle;
import apertura.model.RowMap;
import apertura.model.Travel;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryTest {
    private static final BeamAngle FRONT = new BeamAngle(0, 0);
    private static final BeamAngle RIGHT = new BeamAngle(300, 0);

    /** Rows at y = -15 to 15 and columns from x = -100 to 100 mm. Every beamlet gives the one voxel 1 mGy. */
    private static Case field() {
        List<Beamlet> beamlets = IntStream.range(0, 80)
                .mapToObj(j -> new Beamlet(10 * (j % 20) - 95, 10 * Math.floorDiv(j, 20) - 15, 10, 10))
                .toList();
        float[] data = new float[80];
        Arrays.fill(data, 0.001f);
        DoseMatrix matrix = new DoseMatrix(1, IntStream.rangeClosed(0, 80).toArray(), new int[80], data);
        Vec3 origin = new Vec3(0, 0, 0);
        Grid grid = new Grid(1, 1, 1, new Vec3(1, 1, 1), origin);
        List<Beam> beams = Stream.of(FRONT, RIGHT)
                .map(angle -> new Beam(new BeamGeometry(angle, 0, 1000, origin, 6), beamlets, () -> matrix))
                .toList();
        return new Case("field", grid, RowMap.identity(grid), null, List.of(), beams, Provenance.of("test"));
    }

    private static Aperture aperture(Leaf... leaves) {
        return new Aperture(10, List.of(leaves));
    }

    private static List<Segment> segments(Machine.Limits limits, Aperture... apertures) {
        Machine machine = new Machine("M", 0, List.of(), limits, Machine.Speeds.TYPICAL, 1);
        Plan plan = new Plan(2, List.of(new PlanBeam(FRONT, List.of(apertures))));
        Delivery delivery = Delivery.of(field(), plan, machine);
        TreatmentBeam beam = delivery.beams().get(0);
        int[] shapes = beam.shapes();
        return IntStream.range(0, shapes.length)
                .mapToObj(s -> new Segment(
                        delivery.aperture(beam, s),
                        beam.muAfter(shapes[s]),
                        beam.points().get(shapes[s])))
                .toList();
    }

    private static Delivery withTravel(Travel travel, boolean interdigitation, Aperture... apertures) {
        Machine machine = new Machine(
                        "M",
                        0,
                        List.of(),
                        new Machine.Limits(200, 200, 150, 0, 0, interdigitation, true),
                        Machine.Speeds.TYPICAL,
                        1)
                .with(travel);
        return Delivery.of(field(), new Plan(2, List.of(new PlanBeam(FRONT, List.of(apertures)))), machine);
    }

    @Test
    void jawsStopAtTheirTravelAndFixedCarriagesDivideABeam() {
        Travel travel = new Travel(20, 5, true, 0.5);
        Aperture[] apart = {
            aperture(new Leaf(15, 80, 100)), aperture(new Leaf(-5, -100, -70)), aperture(new Leaf(15, 70, 100))
        };
        Delivery delivery = withTravel(travel, true, apart);
        assertEquals(
                new Rectangle(20, 100, 5, 20),
                withTravel(travel, true, apart[0])
                        .beams()
                        .get(0)
                        .points()
                        .get(0)
                        .jaws());
        assertEquals(
                new Rectangle(-100, -20, -10, 0),
                withTravel(travel, true, apart[1])
                        .beams()
                        .get(0)
                        .points()
                        .get(0)
                        .jaws());
        assertEquals(
                List.of(5.0, 10.0),
                delivery.beams().stream().map(TreatmentBeam::mu).toList());
        assertEquals(List.of(), TravelCheck.warnings(delivery.beams(), travel, 150));

        List<Note> warnings =
                TravelCheck.warnings(withTravel(Travel.FREE, false, apart).beams(), travel, 150);
        assertEquals(
                List.of(
                        "an X jaw reaches 80.0 mm past the axis, but xJawOvertravelMm is 20",
                        "a Y jaw reaches 10.0 mm past the axis, but yJawOvertravelMm is 5",
                        "a bank's leaves range over 190.0 mm, but the machine has fixedCarriages and maxSpreadMm is 150"),
                warnings.stream()
                        .map(note -> note.text().replaceAll(".*in beam 1 |\\. Plan again.*", ""))
                        .toList());
    }

    @Test
    void aPlanThatOnlyTheJawsTravelForbidsIsStillFormed() {
        // Without interdigitation only a Y jaw can hide the closed pair between the axis and the opening.
        Delivery delivery = withTravel(new Travel(20, 0, false, 0), false, aperture(new Leaf(15, 0, 10)));
        assertEquals(
                new Rectangle(0, 10, 10, 20),
                delivery.beams().get(0).points().get(0).jaws());
        assertTrue(delivery.calibrated());
    }

    @ParameterizedTest
    @CsvSource({"0.5, 3, 0", "0.4, 3, 1", "0, 0, 0"})
    void onlyAPairThatMovesNeedsTheLeastGap(double gapMm, double moveMm, int warnings) {
        Rectangle jaws = new Rectangle(-9, 9, -9, 9);
        TreatmentBeam arc = new TreatmentBeam(
                1,
                "",
                field().beams().get(0).geometry(),
                9,
                1,
                List.of(),
                new double[] {0, 5},
                false,
                List.of(
                        new ControlPoint(0, 0, jaws, new double[] {1}, new double[] {1 + gapMm}),
                        new ControlPoint(1, 4, jaws, new double[] {1 - moveMm}, new double[] {1 + gapMm})));
        assertEquals(
                warnings,
                TravelCheck.warnings(List.of(arc), new Travel(20, 100, true, 0.5), 150)
                        .size());
    }

    @Test
    void monitorUnitsAndTimeAddUp() {
        Plan plan = new Plan(
                2,
                List.of(
                        new PlanBeam(FRONT, List.of(aperture(new Leaf(5, 0, 10)), aperture(new Leaf(5, 20, 60)))),
                        new PlanBeam(RIGHT, List.of(aperture(new Leaf(5, 0, 10))))));
        Delivery delivery = Delivery.of(field(), plan, Machine.GENERIC);
        // The open field gives 8 cGy a unit weight; the beam is on for 12 s, leaves move for 2 s, the gantry for 10 s.
        assertEquals(3 * 10 * 8 / 2.0, delivery.mu(), 1e-9);
        assertEquals(12 + 2 + 10 + 3, delivery.seconds(), 1e-9);
        assertEquals("120 MU a fraction (nominal), about 0.5 min to deliver", delivery.summary());
    }

    @Test
    void theGenericLeavesHoldUnequalRowsWithoutGaps() {

        assertArrayEquals(
                new double[] {-35, -25, -15, -5, 5, 10, 20, 25, 35},
                Delivery.of(OddCase.build(), OddCase.PLAN, Machine.GENERIC)
                        .beams()
                        .get(0)
                        .leafBoundariesMm());
    }

    @Test
    void closedPairsMeetBehindJawsThatStayStill() {
        Segment segment = segments(
                        Machine.Limits.NONE,
                        aperture(new Leaf(-15, 0, 10), new Leaf(5, 30, 40)),
                        aperture(new Leaf(15, -20, 0)))
                .get(0);
        assertEquals(new Rectangle(-20, 40, -20, 20), segment.shape().jaws());
        assertArrayEquals(
                new double[] {-25, 0, -25, 30, -25, -25}, segment.shape().leftMm());
        assertArrayEquals(
                new double[] {-25, 10, -25, 40, -25, -25}, segment.shape().rightMm());
    }

    @Test
    void withoutInterdigitationTheJawsFollowAndClosedPairsFaceTheOpening() {
        Segment segment = segments(
                        new Machine.Limits(200, 200, 400, 0, 0, false, true),
                        aperture(new Leaf(-5, 0, 10), new Leaf(5, 10, 40)),
                        aperture(new Leaf(15, -20, 0)))
                .get(0);
        assertEquals(new Rectangle(0, 40, -10, 10), segment.shape().jaws());
        assertArrayEquals(new double[] {5, 5, 0, 10, 25, 25}, segment.shape().leftMm());
    }

    @ParameterizedTest
    @CsvSource({
        "80, 200, 400, 0, 0, true, y = 15 mm draws a leaf back 90 mm",
        "200, 60, 400, 0, 0, true, y = 15 mm has a leaf 70 mm past the axis",
        "200, 200, 100, 0, 0, true, maxSpreadMm is 100",
        "200, 200, 400, 15, 0, true, y = 5 mm opens by 10 mm",
        "200, 200, 400, 0, 4, true, a least weight of 8",
        "200, 200, 400, 0, 0, false, allows no interdigitation",
        "200, 200, 130, 0, 0, true, y = -5 mm is closed inside the jaws"
    })
    void aBrokenRuleIsNamedWithItsAperture(
            double back, double past, double spread, double gap, double mu, boolean interdigitation, String rule) {
        Machine.Limits limits = new Machine.Limits(back, past, spread, gap, mu, interdigitation, true);
        Aperture hard = new Aperture(6, List.of(new Leaf(-15, -50, 0), new Leaf(5, 0, 10), new Leaf(15, 70, 90)));
        String message = assertThrows(
                        BadInputException.class, () -> segments(limits, aperture(new Leaf(5, -10, 10)), hard))
                .getMessage();
        assertTrue(message.contains("aperture 2 at gantry 0") && message.contains(rule), message);
    }

    @Test
    void otherLeavesOrAnotherEnergyAreRefused() {
        Plan plan = new Plan(1, List.of(new PlanBeam(FRONT, List.of(aperture(new Leaf(5, 0, 10))))));
        Machine shifted = new Machine("M", 0, List.of(-5.0, 5.0, 15.0), Machine.Limits.NONE, Machine.Speeds.TYPICAL, 0);
        Machine harder = new Machine("M", 18, List.of(), Machine.Limits.NONE, Machine.Speeds.TYPICAL, 0);
        assertTrue(assertThrows(BadInputException.class, () -> Delivery.of(field(), plan, shifted))
                .getMessage()
                .contains("leaf boundaries"));
        assertTrue(assertThrows(BadInputException.class, () -> Delivery.of(field(), plan, harder))
                .getMessage()
                .contains("computed for 6 MV"));
    }

    @Test
    void theOrderIsCloseToTheBestOfAll() {
        Random random = new Random(3);
        for (int trial = 0; trial < 40; trial++) {
            Aperture[] apertures = Stream.generate(() -> aperture(IntStream.range(0, 4)
                            .mapToObj(row ->
                                    new Leaf(10 * row - 15, -10 * random.nextInt(10), 10 + 10 * random.nextInt(9)))
                            .toArray(Leaf[]::new)))
                    .limit(7)
                    .toArray(Aperture[]::new);
            List<Segment> order = segments(Machine.Limits.NONE, apertures);
            assertEquals(7, order.stream().map(Segment::aperture).distinct().count());
            double travelMm = IntStream.range(1, 7)
                    .mapToDouble(s -> order.get(s).travelMm(order.get(s - 1)))
                    .sum();
            assertTrue(travelMm <= 1.05 * leastTravelMm(null, order));
        }
    }

    private static double leastTravelMm(Segment from, List<Segment> rest) {
        return rest.stream()
                .mapToDouble(next -> (from == null ? 0 : from.travelMm(next))
                        + leastTravelMm(
                                next,
                                rest.stream()
                                        .filter(other -> !other.equals(next))
                                        .toList()))
                .min()
                .orElse(0);
    }
}
