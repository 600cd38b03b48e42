package apertura.dose.phantom;

import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Metric;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.Prescription;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The synthetic instances of Lan, Romeijn and Zhou, Table 4.1: a 16 cm cube with two tumours and two organs at random
 * places, and 180 beams of parallel rays at random positions. A ray gives each voxel on it 2/d, where d is the distance
 * in cm from the aperture plane, 16 cm from the centre. Instances 2 to 5 are Cheng, Lan and Romeijn's 1 to 4.
 */
public record CubePhantom(int instance, long seed) {
    private static final double SIDE_CM = 16;
    private static final int ANGLES = 180;
    private static final double PRESCRIPTION_GY = 56;
    /** Far enough that the rays are parallel. */
    private static final double SAD_MM = 1e6;

    /** For each instance: the two underdose levels and the overdose level in Gy, then their tails in %. */
    private static final int[][] LIMITS = {
        {30, 40, 200, 5, 5, 5},
        {40, 50, 100, 1, 1, 5},
        {50, 60, 80, 1, 1, 1},
        {40, 50, 100, 1, 1, 5},
        {50, 60, 80, 1, 1, 1}
    };

    public CubePhantom {
        if (instance < 1 || instance > LIMITS.length) {
            throw new BadInputException("the cube instances run from 1 to " + LIMITS.length + ", not " + instance);
        }
    }

    private int cells() {
        return instance <= 3 ? 16 : 64;
    }

    private int rays() {
        return instance <= 3 ? 100 : 2000;
    }

    private GoalSet goals() {
        int[] limits = LIMITS[instance - 1];
        return new GoalSet(
                List.of(
                        new Goal(
                                "Tumour1",
                                new Metric.VolumeAtDose(limits[0], Unit.PERCENT),
                                Sense.AT_LEAST,
                                100 - limits[3]),
                        new Goal(
                                "Tumour2",
                                new Metric.VolumeAtDose(limits[1], Unit.PERCENT),
                                Sense.AT_LEAST,
                                100 - limits[4]),
                        new Goal(
                                "Tumour2", new Metric.VolumeAtDose(limits[2], Unit.PERCENT), Sense.AT_MOST, limits[5])),
                List.of(new Prescription("Tumour1", PRESCRIPTION_GY), new Prescription("Tumour2", PRESCRIPTION_GY)));
    }

    /** The goals are the case's suggested ones. One seed gives the same anatomy in every instance. */
    public Case build() {
        int n = cells();
        double mm = 10 * SIDE_CM / n;
        double corner = (1 - n) * mm / 2;
        Grid grid = new Grid(n, n, n, new Vec3(mm, mm, mm), new Vec3(corner, corner, corner));
        Random random = new Random(seed);
        BitSet taken = new BitSet();
        List<Structure> structures = List.of(
                box("Tumour1", grid, new int[] {3, 3, 3}, taken, random),
                box("Tumour2", grid, new int[] {3, 3, 3}, taken, random),
                box("Organ1", grid, random.ints(3, 3, 6).toArray(), taken, random),
                box("Organ2", grid, random.ints(3, 3, 6).toArray(), taken, random),
                new Structure("Body", IntStream.range(0, grid.voxelCount()).toArray()));
        List<Beamlet> beamlets = IntStream.range(0, n * n)
                .mapToObj(j -> new Beamlet(corner + mm * grid.ix(j), corner + mm * grid.iy(j), mm, mm))
                .toList();
        List<Beam> beams = new ArrayList<>();
        for (int b = 0; b < ANGLES; b++) {
            double gantryDeg = 360.0 * b / ANGLES;
            long raySeed = random.nextLong();
            beams.add(new Beam(
                    new BeamGeometry(new BeamAngle(gantryDeg, 0), 0, SAD_MM, new Vec3(0, 0, 0), 0),
                    beamlets,
                    () -> matrix(grid, Math.toRadians(gantryDeg), new Random(raySeed))));
        }
        return new Case(
                "cube-" + instance,
                grid,
                RowMap.identity(grid),
                null,
                structures,
                beams,
                new Provenance(
                        "phantom",
                        Patient.UNKNOWN,
                        0,
                        List.of(Note.of("Synthetic cube instance " + instance + " with seed " + seed
                                + "; its dose is not physical.")),
                        goals()));
    }

    /** A box of whole centimetres, 2 cm or more inside the cube, that overlaps no earlier one. */
    private static Structure box(String name, Grid grid, int[] sizeCm, BitSet taken, Random random) {
        int perCm = (int) (grid.nx() / SIDE_CM);
        while (true) {
            int[] from = Arrays.stream(sizeCm)
                    .map(size -> 2 + random.nextInt((int) SIDE_CM - 3 - size))
                    .toArray();
            int[] voxels = IntStream.range(0, grid.voxelCount())
                    .filter(v -> {
                        int[] at = {grid.ix(v) / perCm, grid.iy(v) / perCm, grid.iz(v) / perCm};
                        return IntStream.range(0, 3).allMatch(a -> at[a] >= from[a] && at[a] < from[a] + sizeCm[a]);
                    })
                    .toArray();
            if (Arrays.stream(voxels).noneMatch(taken::get)) {
                Arrays.stream(voxels).forEach(taken::set);
                return new Structure(name, voxels);
            }
        }
    }

    /** A beamlet is a cell of the aperture plane, and its column is the sum of the rays that start in it. */
    private DoseMatrix matrix(Grid grid, double gantry, Random random) {
        int n = cells();
        List<Map<Integer, Float>> columns = Stream.<Map<Integer, Float>>generate(TreeMap::new)
                .limit((long) n * n)
                .toList();
        double sin = Math.sin(gantry);
        double cos = Math.cos(gantry);
        double mm = grid.spacingMm().x();
        for (int ray = 0; ray < rays(); ray++) {
            double across = n * random.nextDouble();
            int slice = random.nextInt(n);
            double u = (across - n / 2.0) * mm;
            int previous = -1;
            for (int step = -4 * n; step <= 4 * n; step++) {
                double height = step * mm / 4;
                int voxel = grid.voxelAt(new Vec3(
                        u * cos + height * sin,
                        u * sin - height * cos,
                        grid.originMm().z() + slice * mm));
                if (voxel >= 0 && voxel != previous) {
                    Vec3 centre = grid.centreMm(voxel);
                    columns.get((int) across + n * slice)
                            .merge(
                                    voxel,
                                    (float) (2 / (SIDE_CM - (centre.x() * sin - centre.y() * cos) / 10)),
                                    Float::sum);
                }
                previous = voxel;
            }
        }
        int[] starts = new int[n * n + 1];
        for (int j = 0; j < n * n; j++) {
            starts[j + 1] = starts[j] + columns.get(j).size();
        }
        int[] rows = new int[starts[n * n]];
        float[] values = new float[rows.length];
        int at = 0;
        for (Map<Integer, Float> column : columns) {
            for (Map.Entry<Integer, Float> entry : column.entrySet()) {
                rows[at] = entry.getKey();
                values[at++] = entry.getValue();
            }
        }
        return new DoseMatrix(grid.voxelCount(), starts, rows, values);
    }
}
