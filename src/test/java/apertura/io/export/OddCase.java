package apertura.io.export;

import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.DoseMatrix;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Metric;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A small case with all that is awkward: a prone patient, turned couch and collimator, rows that are centred on the
 * axis, unequal and with holes, voxels without dose, a CT on a finer grid, and names that are trouble.
 */
public final class OddCase {
    public static final String RING = "Rückenmark Печень 肝臓";
    public static final String FORMULA = "=SUM(A1);+1,\"x\"";
    public static final String PATH = "../..\\escape";
    public static final String LONG = "Ж".repeat(70);
    public static final Patient PATIENT =
            new Patient("Müller^Žofia", "ID-4711", PatientPosition.FFP, "1.2.3.4", "1.2.3.5");
    public static final Grid GRID = new Grid(12, 10, 6, new Vec3(3, 4, 5), new Vec3(-20, 11, -7.5));
    public static final BeamAngle OBLIQUE = new BeamAngle(-30, -45);
    public static final BeamAngle LATERAL = new BeamAngle(90, 0);
    public static final GoalSet GOALS = GoalSet.of(
            new Goal("PTV", Metric.Statistic.MEAN, Sense.AT_LEAST, 60),
            new Goal(FORMULA, new Metric.VolumeAtDose(5, Unit.PERCENT), Sense.AT_MOST, 100),
            new Goal(RING, Metric.Statistic.MAX, Sense.AT_MOST, 1));
    public static final Plan PLAN = new Plan(
            5,
            List.of(
                    new PlanBeam(
                            OBLIQUE,
                            List.of(
                                    new Aperture(30, List.of(new Leaf(-10, -15, -5), new Leaf(0, 5, 25))),
                                    new Aperture(7, List.of()),
                                    new Aperture(12.5, List.of(new Leaf(-10, -5, 5), new Leaf(22.5, -15, -5))))),
                    new PlanBeam(LATERAL, List.of(new Aperture(20, List.of(new Leaf(7.5, 5, 25)))))));

    private OddCase() {}

    public static Case build() {
        Random random = new Random(5);
        int[] rows = IntStream.range(0, GRID.voxelCount())
                .map(v -> GRID.iz(v) == 0 ? -1 : v / 2)
                .toArray();
        Grid ctGrid = new Grid(20, 18, 12, new Vec3(2, 2.5, 2.5), new Vec3(-22, 9, -8.75));
        short[] hu = new short[ctGrid.voxelCount()];
        for (int v = 0; v < hu.length; v++) {
            hu[v] = (short) (random.nextInt(1400) - 1000);
        }
        return new Case(
                "Müller",
                GRID,
                RowMap.of(rows, GRID.voxelCount() / 2),
                new Ct(ctGrid, hu),
                List.of(
                        structure("Body", v -> true),
                        structure("PTV", v -> GRID.ix(v) > 7 && GRID.iy(v) < 3 && GRID.iz(v) > 2),
                        structure(RING, v -> Math.round(Math.hypot(GRID.ix(v) - 5, GRID.iy(v) - 5)) % 3 == 0),
                        structure(FORMULA, v -> random.nextInt(10) < 7),
                        structure(PATH, v -> GRID.iz(v) == 0),
                        structure(LONG + "1", v -> v == 200),
                        structure(LONG + "2", v -> false)),
                List.of(beam(OBLIQUE, 15, random), beam(LATERAL, 0, random)),
                new Provenance("Apertura", PATIENT, 0, List.of(), GoalSet.EMPTY));
    }

    private static Structure structure(String name, IntPredicate holds) {
        return new Structure(
                name, IntStream.range(0, GRID.voxelCount()).filter(holds).toArray());
    }

    private static Beam beam(BeamAngle angle, double collimatorDeg, Random random) {
        List<Beamlet> beamlets = new ArrayList<>();
        for (double[] row : new double[][] {{-10, 10}, {0, 10}, {7.5, 5}, {22.5, 5}}) {
            beamlets.add(new Beamlet(-10, row[0], 10, row[1]));
            beamlets.add(new Beamlet(15, row[0], 20, row[1]));
        }
        beamlets.add(new Beamlet(0, -10, 10, 10));
        int rows = GRID.voxelCount() / 2;
        float[] data = new float[rows * beamlets.size()];
        for (int i = 0; i < data.length; i++) {
            data[i] = random.nextFloat();
        }
        DoseMatrix matrix = new DoseMatrix(
                rows,
                IntStream.rangeClosed(0, beamlets.size()).map(j -> j * rows).toArray(),
                IntStream.range(0, data.length).map(i -> i % rows).toArray(),
                data);
        return new Beam(new BeamGeometry(angle, collimatorDeg, 1000, new Vec3(1, 25, 3), 0), beamlets, () -> matrix);
    }
}
