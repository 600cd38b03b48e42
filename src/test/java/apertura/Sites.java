package apertura;

import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Small CTs of simple shapes, for the techniques that need an anatomy of their own. */
public final class Sites {
    public static final String BREAST_GOALS = "PTV: Rx 40 Gy\nPTV: V38 >= 95%\nPTV: D2% <= 42.8 Gy\nLung: V17 <= 25%\n";

    private static final Vec3 BREAST_MM = new Vec3(62, -62, 0);

    private Sites() {}

    private static boolean inTrunk(Vec3 at) {
        return Math.hypot(at.x() / 130, at.y() / 90) < 1;
    }

    /** A left breast, a sphere of 50 mm, on an elliptic trunk. Its PTV ends 5 mm under the skin, and Deep lies in the middle. */
    public static Case breast() {
        Predicate<Vec3> body = at -> inTrunk(at) || at.minus(BREAST_MM).length() < 50;
        Predicate<Vec3> lung =
                at -> Math.hypot((at.x() - 50) / 55, at.y() / 55) < 1 && Math.hypot(at.x() / 115, at.y() / 72) < 1;
        return of(
                new Grid(68, 52, 30, new Vec3(5, 5, 5), new Vec3(-167, -152, -72)),
                at -> lung.test(at) ? -750 : body.test(at) ? 0 : -1000,
                List.of(
                        Map.entry("Body", body),
                        Map.entry("Lung", lung),
                        Map.entry("PTV", at -> at.minus(BREAST_MM).length() < 45 && !inTrunk(at)),
                        Map.entry("Deep", at -> at.minus(new Vec3(-40, 0, 0)).length() < 20)));
    }

    /** A sphere of water with two metastases, of radius 9 and 7 mm, on a grid of 3 mm. */
    public static Case head() {
        Predicate<Vec3> body = at -> at.length() < 60;
        return of(
                new Grid(44, 44, 44, new Vec3(3, 3, 3), new Vec3(-64, -64, -64)),
                at -> body.test(at) ? 0 : -1000,
                List.of(
                        Map.entry("Body", body),
                        Map.entry(
                                "PTV",
                                at -> at.minus(new Vec3(-20, 0, -10)).length() < 9
                                        || at.minus(new Vec3(20, 5, 12)).length() < 7)));
    }

    private static Case of(Grid grid, ToIntFunction<Vec3> hu, List<Map.Entry<String, Predicate<Vec3>>> shapes) {
        short[] values = new short[grid.voxelCount()];
        IntStream.range(0, values.length).forEach(voxel -> values[voxel] = (short) hu.applyAsInt(grid.centreMm(voxel)));
        return new Case(
                "site",
                grid,
                RowMap.identity(grid),
                new Ct(grid, values),
                shapes.stream()
                        .map(shape -> new Structure(
                                shape.getKey(),
                                IntStream.range(0, values.length)
                                        .filter(voxel -> shape.getValue().test(grid.centreMm(voxel)))
                                        .toArray()))
                        .toList(),
                List.of(),
                Provenance.of("test"));
    }
}
