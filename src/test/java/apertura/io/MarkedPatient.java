package apertura.io;

import static apertura.io.MatWriter.struct;

import apertura.io.MatWriter.Array;
import apertura.io.MatWriter.Cell;
import apertura.io.MatWriter.Sparse;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A block of water with a dense marker, which is also its target, as matRad and CERR would save it. Each beam has four
 * attenuated pencils around the marker, placed by the source's own conventions and not by the product's.
 */
public final class MarkedPatient {
    public static final int N = 16;
    public static final double STEP_MM = 6;
    public static final Vec3 FIRST_MM = new Vec3(-20, -130, 85);
    private static final double[] X_MM = {-6, -6, 6, 6};
    private static final double[] Y_MM = {-6, 6, -6, 6};

    public final Vec3 markerMm;
    private final double[] gantriesDeg;

    /** The marker is the eight voxels from this one on. */
    public MarkedPatient(int ix, int iy, int iz, double... gantriesDeg) {
        markerMm = FIRST_MM.plus(new Vec3(ix + 0.5, iy + 0.5, iz + 0.5).times(STEP_MM));
        this.gantriesDeg = gantriesDeg;
    }

    /** CERR's axes are these signs times DICOM's; matRad's beams are those of HFS. */
    public static Vec3 signed(Vec3 v, PatientPosition axes) {
        return switch (axes) {
            case HFS -> new Vec3(v.x(), -v.y(), -v.z());
            case FFS -> new Vec3(-v.x(), -v.y(), v.z());
            case HFP -> new Vec3(-v.x(), v.y(), -v.z());
            case FFP -> v;
            default -> throw new IllegalArgumentException("CERR has no axes for " + axes);
        };
    }

    /** The beamlets' x, their y, and the way to the source. */
    public List<Vec3> directions(int beam, PatientPosition axes) {
        double g = Math.toRadians(gantriesDeg[beam]);
        return Stream.of(
                        new Vec3(Math.cos(g), -Math.sin(g), 0),
                        new Vec3(0, 0, -1),
                        new Vec3(Math.sin(g), Math.cos(g), 0))
                .map(v -> signed(v, axes))
                .toList();
    }

    private double gy(Vec3 point, int beam, int j, PatientPosition axes) {
        List<Vec3> directions = directions(beam, axes);
        Vec3 d = point.minus(markerMm);
        double off = Math.hypot(d.dot(directions.get(0)) - X_MM[j], d.dot(directions.get(1)) - Y_MM[j]);
        return off > 18 ? 0 : Math.exp(0.005 * d.dot(directions.get(2)) - off * off / 60);
    }

    private boolean inMarker(Vec3 point) {
        return point.minus(markerMm).length() < STEP_MM;
    }

    private static Vec3 place(int index) {
        return FIRST_MM.plus(new Vec3(index / N % N, index % N, index / N / N).times(STEP_MM));
    }

    private static double[] indices(IntPredicate holds) {
        return IntStream.range(0, N * N * N)
                .filter(holds)
                .mapToDouble(i -> i + 1)
                .toArray();
    }

    private static double[] axis(double firstMm, int count) {
        return IntStream.range(0, count).mapToDouble(i -> firstMm + i * STEP_MM).toArray();
    }

    private static double[] xyz(Vec3 v) {
        return new double[] {v.x(), v.y(), v.z()};
    }

    private static Map<String, Object> grid(int slices) {
        return struct(
                "resolution",
                struct("x", STEP_MM, "y", STEP_MM, "z", STEP_MM),
                "dimensions",
                new double[] {N, N, slices},
                "x",
                axis(FIRST_MM.x(), N),
                "y",
                axis(FIRST_MM.y(), N),
                "z",
                axis(FIRST_MM.z(), slices));
    }

    public Map<String, Object> matRad(String position) {
        return matRad(position, N, true);
    }

    /** The dose grid has the first slices only. Without a body, dose is computed in the marker alone. */
    public Map<String, Object> matRad(String position, int doseSlices, boolean body) {
        List<Map<String, Object>> stf = new ArrayList<>();
        List<double[]> columns = new ArrayList<>();
        for (double gantry : gantriesDeg) {
            int beam = stf.size();
            List<Map<String, Object>> rays = new ArrayList<>();
            IntStream.range(0, 4).forEach(j -> {
                rays.add(struct("rayPos_bev", new double[] {X_MM[j], 0, Y_MM[j]}));
                columns.add(IntStream.range(0, N * N * doseSlices)
                        .mapToDouble(i -> body || inMarker(place(i)) ? gy(place(i), beam, j, PatientPosition.HFS) : 0)
                        .toArray());
            });
            stf.add(struct(
                    "gantryAngle",
                    gantry,
                    "couchAngle",
                    0,
                    "bixelWidth",
                    12,
                    "SAD",
                    1000,
                    "isoCenter",
                    xyz(markerMm),
                    "ray",
                    rays));
        }
        Map<String, Object> doseGrid = grid(doseSlices);
        doseGrid.put("cubeCoordOffset", new double[3]);
        double[] hu = IntStream.range(0, N * N * N)
                .mapToDouble(i -> inMarker(place(i)) ? 1000 : 0)
                .toArray();
        Cell marker = Cell.of(indices(i -> inMarker(place(i))));
        return struct(
                "ct",
                struct(
                        "cubeHU",
                        Cell.of(new Array(new int[] {N, N, N}, hu)),
                        "dicomInfo",
                        struct("PatientPosition", position)),
                "cst",
                body
                        ? new Cell(
                                2, List.of(0, 1, "PTV", "Body", "TARGET", "OAR", marker, Cell.of(indices(i -> true))))
                        : Cell.of(0, "PTV", "TARGET", marker),
                "stf",
                stf,
                "pln",
                struct("radiationMode", "photons"),
                "dij",
                struct(
                        "ctGrid",
                        grid(N),
                        "doseGrid",
                        doseGrid,
                        "physicalDose",
                        Cell.of(new Sparse(columns)),
                        "beamNum",
                        IntStream.range(0, columns.size())
                                .mapToDouble(j -> 1 + j / 4)
                                .toArray(),
                        "rayNum",
                        IntStream.range(0, columns.size())
                                .mapToDouble(j -> 1 + j % 4)
                                .toArray()));
    }

    /** The images have the orientation that is usual for {@code imaged}, and CERR stored the axes of {@code axes}. */
    public Map<String, Object> cerr(
            PatientPosition position,
            PatientPosition imaged,
            PatientPosition axes,
            double collimatorDeg,
            double couchDeg) {
        double half = (N - 1) * STEP_MM / 2;
        Vec3 middle = FIRST_MM.plus(new Vec3(half, half, half));
        Vec3 stored = signed(middle, axes);
        IntFunction<Vec3> place = i -> signed(
                stored.plus(new Vec3(i / N % N * STEP_MM - half, half - i % N * STEP_MM, i / N / N * STEP_MM - half)),
                axes);
        Vec3 cosines = signed(new Vec3(1, -1, 0), imaged);
        List<Map<String, Object>> slices = IntStream.range(0, N)
                .mapToObj(k -> struct(
                        "sizeOfDimension1",
                        N,
                        "sizeOfDimension2",
                        N,
                        "grid1Units",
                        STEP_MM / 10,
                        "grid2Units",
                        STEP_MM / 10,
                        "xOffset",
                        stored.x() / 10,
                        "yOffset",
                        stored.y() / 10,
                        "zValue",
                        (stored.z() - half + k * STEP_MM) / 10,
                        "patientPosition",
                        position.name(),
                        "imageOrientationPatient",
                        new double[] {cosines.x(), 0, 0, 0, cosines.y(), 0},
                        "imagePositionPatient",
                        new double[] {
                            middle.x() - half * cosines.x(),
                            middle.y() - half * cosines.y(),
                            place.apply(k * N * N).z()
                        }))
                .toList();
        int count = N * N * N;
        double[] voxels = IntStream.range(0, 3 * count)
                .mapToDouble(i -> 1 + (i < count ? i % N : i < 2 * count ? i / N % N : i / N / N % N))
                .toArray();
        double[] marked = IntStream.range(0, count)
                .mapToDouble(i -> inMarker(place.apply(i)) ? 1 : 0)
                .toArray();
        return struct(
                "planC",
                Cell.of(
                        struct(
                                "scanArray",
                                new Array(
                                        new int[] {N, N, N},
                                        Arrays.stream(marked)
                                                .map(in -> 1000 * in)
                                                .toArray()),
                                "scanInfo",
                                slices,
                                "uniformScanInfo",
                                struct(
                                        "firstZValue",
                                        (stored.z() - half) / 10,
                                        "sliceThickness",
                                        STEP_MM / 10,
                                        "sliceNumSup",
                                        1,
                                        "sliceNumInf",
                                        N)),
                        List.of(
                                struct("structureName", "PTV", "strUID", "ptv"),
                                struct("structureName", "Body", "strUID", "body")),
                        struct(
                                "indicesArray",
                                new Array(new int[] {count, 3}, voxels),
                                "bitsArray",
                                Arrays.stream(marked).map(in -> 2 + in).toArray()),
                        struct("IMDosimetry", struct("beams", cerrBeams(place, axes, collimatorDeg, couchDeg))),
                        struct("scan", 1, "structures", 2, "structureArray", 3, "IM", 4)));
    }

    private List<Map<String, Object>> cerrBeams(
            IntFunction<Vec3> place, PatientPosition axes, double collimatorDeg, double couchDeg) {
        Vec3 centre = signed(markerMm, axes).times(0.1);
        return IntStream.range(0, gantriesDeg.length)
                .mapToObj(b -> struct(
                        "gantryAngle",
                        gantriesDeg[b],
                        "couchAngle",
                        couchDeg,
                        "collimatorAngle",
                        collimatorDeg,
                        "isodistance",
                        100,
                        "isocenter",
                        struct("x", centre.x(), "y", centre.y(), "z", centre.z()),
                        "beamletDelta_x",
                        1.2,
                        "beamletDelta_y",
                        1.2,
                        "xPBPosV",
                        Arrays.stream(X_MM).map(mm -> mm / 10).toArray(),
                        "yPBPosV",
                        Arrays.stream(Y_MM).map(mm -> mm / 10).toArray(),
                        "beamlets",
                        IntStream.range(0, 4)
                                .mapToObj(j -> {
                                    double[] at = indices(i -> gy(place.apply(i), b, j, axes) > 0.01);
                                    return struct(
                                            "strUID",
                                            "body",
                                            "beamNum",
                                            b + 1,
                                            "indexV",
                                            at,
                                            "maxInfluenceVal",
                                            2,
                                            "influence",
                                            Arrays.stream(at)
                                                    .map(i ->
                                                            Math.rint(127.5 * gy(place.apply((int) i - 1), b, j, axes)))
                                                    .toArray());
                                })
                                .toList()))
                .toList();
    }

    /** A struct within structs, by field names and, in a struct array, element numbers from 0. */
    @SuppressWarnings("unchecked")
    public static Map<String, Object> part(Object value, Object... path) {
        Object part = value;
        for (Object step : path) {
            part = step instanceof Integer i ? ((List<?>) part).get(i) : ((Map<?, ?>) part).get(step);
        }
        return (Map<String, Object>) part;
    }
}
