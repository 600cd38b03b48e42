package apertura.dose.commission;

import apertura.dose.pencil.WaterTank;
import apertura.model.BeamModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Fits the sixteen values that doses on the axis determine, by Levenberg–Marquardt on their logarithms. The narrowest
 * width, the slowest build-up, the source and the profile are held.
 */
final class DepthFit {

    private static final double OUTPUT_WEIGHT = 5;
    private static final double SHALLOW_WEIGHT = 0.2;

    /** In the order of {@link #values}. */
    private static final double[] LEAST = {
        0.05, 1e-3, 1e-3, 1e-3, 2, 8, 30, 0.05, 0.01, 1e-3, 1e-3, 1e-6, 0.05, 1e-3, 1, 10
    };

    private static final double[] MOST = {20, 20, 20, 50, 15, 60, 250, 2, 1, 0.2, 0.02, 0.005, 20, 10, 60, 400};

    private final BeamModel start;
    private final WaterTank tank;
    private final List<Scan> scans;
    private final int[] anchors;
    private final List<double[]> measured;
    private final double[] home;
    private final double pull;

    /** The values are pulled towards those of {@code home} with this weight, which settles what the data leave open. */
    DepthFit(BeamModel start, BeamModel home, double pull, List<Scan> all) {
        this.start = start;
        this.pull = pull;
        this.home = values(home);
        tank = new WaterTank(start);
        scans = all.stream().filter(scan -> scan.kind() != Scan.Kind.PROFILE).toList();
        anchors = scans.stream().mapToInt(Scan::anchor).toArray();
        measured = scans.stream().map(Scan::measured).toList();
    }

    private static double[] values(BeamModel m) {
        List<BeamModel.Component> c = m.components();
        return DoubleStream.of(
                        c.get(0).amount(),
                        c.get(1).amount(),
                        c.get(2).amount(),
                        c.get(3).amount(),
                        c.get(1).sigmaMm(),
                        c.get(2).sigmaMm(),
                        c.get(3).sigmaMm(),
                        c.get(0).buildUpPerMm(),
                        c.get(1).buildUpPerMm(),
                        c.get(2).buildUpPerMm(),
                        m.depth().attenuationPerMm(),
                        m.depth().hardeningPerMm(),
                        m.depth().offsetMm(),
                        m.electrons().amount(),
                        m.electrons().rangeMm(),
                        m.electrons().sigmaMm())
                .map(Math::log)
                .toArray();
    }

    private BeamModel model(double[] logs, DoubleUnaryOperator tidy) {
        double[] v = Arrays.stream(logs).map(Math::exp).map(tidy).toArray();
        List<BeamModel.Component> held = start.components();
        return new BeamModel(
                start.name(),
                start.energyMv(),
                start.unflattened(),
                start.sadMm(),
                List.of(
                        new BeamModel.Component(v[0], held.get(0).sigmaMm(), v[7]),
                        new BeamModel.Component(v[1], v[4], v[8]),
                        new BeamModel.Component(v[2], v[5], v[9]),
                        new BeamModel.Component(v[3], v[6], held.get(3).buildUpPerMm())),
                new BeamModel.Depth(v[10], v[11], v[12]),
                new BeamModel.Electrons(v[13], v[14], v[15]),
                start.source(),
                start.profile());
    }

    BeamModel fit(Runnable eachRound) {
        return model(LogFit.solve(values(start), LEAST, MOST, this::residuals, eachRound), Commissioning::tidy);
    }

    private double[] residuals(double[] logs) {
        WaterTank now = tank.with(model(logs, value -> value));
        DoubleStream.Builder residuals = DoubleStream.builder();
        for (int s = 0; s < scans.size(); s++) {
            Scan scan = scans.get(s);
            double[] computed = scan.computed(now, anchors[s]);
            for (int i = 0; i < computed.length; i++) {
                double depthMm = scan.readings().get(i).depthMm();
                double weight = scan.kind() == Scan.Kind.OUTPUT ? OUTPUT_WEIGHT : depthMm < 10 ? SHALLOW_WEIGHT : 1;
                if (depthMm >= 2 && measured.get(s)[i] > 0) {
                    residuals.add(weight * (computed[i] / measured.get(s)[i] - 1));
                }
            }
        }
        for (int i = 0; i < logs.length; i++) {
            residuals.add(pull * (logs[i] - home[i]));
        }
        return residuals.build().toArray();
    }
}
