package apertura.dose.commission;

import apertura.dose.pencil.WaterTank;
import apertura.model.BeamModel;
import apertura.model.Curve;
import apertura.model.Decimals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Fits what profiles determine: the fluence off the axis, and the size of the source. */
final class ProfileFit {
    private static final int ROUNDS = 6;
    /** A profile tells the fluence only this far inside its field. */
    private static final double INSIDE_MM = 12;
    /** Wider fields' edges are blurred by scatter more than by the source. */
    private static final double SHARP_MM = 205;

    private static final double LEAST_SOURCE_MM = 1;
    private static final double MOST_SOURCE_MM = 6;

    private ProfileFit() {}

    private static double radiusMm(Scan.Reading reading, double sadMm) {
        return Math.abs(reading.asideMm()) * sadMm / (reading.ssdMm() + reading.depthMm());
    }

    private static double reachMm(Scan scan, double sadMm) {
        return scan.readings().stream()
                .filter(r -> r.outsideMm(sadMm) < -INSIDE_MM)
                .mapToDouble(r -> radiusMm(r, sadMm))
                .max()
                .orElse(0);
    }

    /** The one that reaches furthest, to the nearest 20 mm, and of those the one nearest to 50 mm depth. */
    private static Optional<Scan> widest(List<Scan> scans, double sadMm) {
        return scans.stream()
                .filter(scan -> scan.kind() == Scan.Kind.PROFILE && reachMm(scan, sadMm) >= 20)
                .min(Comparator.<Scan>comparingDouble(scan -> -Math.rint(reachMm(scan, sadMm) / 20))
                        .thenComparingDouble(
                                scan -> Math.abs(scan.readings().get(0).depthMm() - 50)));
    }

    static BeamModel profile(BeamModel start, List<Scan> scans) {
        Curve fitted = profile(
                start.profile(),
                scans,
                start.sadMm(),
                (profile, scan) -> Commissioning.compare(
                        scan, new WaterTank(with(start, start.source(), profile)), start.sadMm()));
        return with(start, start.source(), fitted);
    }

    /** A scan in water is no fluence, so each knot is multiplied by measured over computed until they agree. */
    static Curve profile(Curve start, List<Scan> scans, double sadMm, BiFunction<Curve, Scan, Agreement> compare) {
        Curve profile = start;
        Optional<Scan> widest = widest(scans, sadMm);
        for (int round = 0; round < ROUNDS && widest.isPresent(); round++) {
            Agreement now = compare.apply(profile, widest.get());
            List<Double> fluence = new ArrayList<>();
            double ratio = 1;
            for (double knotMm : profile.x()) {
                // Beyond the scan, the last ratio holds.
                ratio = knotMm == 0 ? 1 : ratioNear(now, knotMm).orElse(ratio);
                fluence.add(Commissioning.tidy(ratio * profile.at(knotMm)));
            }
            profile = new Curve(profile.x(), fluence);
        }
        return profile;
    }

    private static OptionalDouble ratioNear(Agreement now, double knotMm) {
        List<Scan.Reading> readings = now.scan().readings();
        return IntStream.range(0, readings.size())
                .filter(i -> readings.get(i).outsideMm(now.sadMm()) < -INSIDE_MM
                        && Math.abs(radiusMm(readings.get(i), now.sadMm()) - knotMm) <= 6
                        && now.measured()[i] > 0)
                .mapToDouble(i -> now.measured()[i] / now.computed()[i])
                .average();
    }

    /** Whether the scan would cross an edge whose width is mostly the source's doing. */
    static boolean showsSource(Scan scan, BeamModel model) {
        return scan.kind() == Scan.Kind.PROFILE
                && !scan.toString().contains("diagonal")
                && scan.readings().get(0).widthMm() < (model.unflattened() ? SHARP_MM / 2 : SHARP_MM);
    }

    private static List<Scan> sharp(BeamModel model, List<Scan> scans) {
        WaterTank tank = new WaterTank(model);
        return scans.stream()
                .filter(scan -> showsSource(scan, model))
                .filter(scan -> Double.isFinite(tooWideMm(scan, tank, model.sadMm())))
                .toList();
    }

    private static double tooWideMm(Scan scan, WaterTank tank, double sadMm) {
        Agreement now = Commissioning.compare(scan, tank, sadMm);
        return now.penumbraMm(now.computed()) - now.penumbraMm(now.measured());
    }

    /** By bisection, until the penumbras are as wide as measured, on average. */
    static BeamModel source(BeamModel start, List<Scan> scans) {
        List<Scan> sharp = sharp(start, scans);
        BeamModel model = start;
        double low = LEAST_SOURCE_MM;
        double high = MOST_SOURCE_MM;
        while (high - low > 0.02 && !sharp.isEmpty()) {
            double sigmaMm = Commissioning.tidy((low + high) / 2);
            model = with(
                    start,
                    new BeamModel.Source(
                            sigmaMm, start.source().headShare(), start.source().headSigmaMm()),
                    start.profile());
            WaterTank tank = new WaterTank(model);
            if (sharp.stream()
                            .mapToDouble(scan -> tooWideMm(scan, tank, start.sadMm()))
                            .filter(Double::isFinite)
                            .sum()
                    > 0) {
                high = sigmaMm;
            } else {
                low = sigmaMm;
            }
        }
        return model;
    }

    /** What the profiles leave open, a sentence each. */
    static List<String> gaps(BeamModel model, List<Scan> scans) {
        List<String> gaps = new ArrayList<>();
        double reachMm = widest(scans, model.sadMm())
                .map(scan -> reachMm(scan, model.sadMm()))
                .orElse(0.0);
        if (reachMm < 180) {
            gaps.add("Profiles give the fluence only out to " + Decimals.fixed(reachMm, 0)
                    + " mm from the axis; beyond that it is assumed.");
        }
        if (sharp(model, scans).isEmpty()) {
            gaps.add("No profile shows a penumbra, so the source's blur is assumed: "
                    + Decimals.plain(model.source().sigmaMm()) + " mm.");
        }
        return gaps;
    }

    private static BeamModel with(BeamModel m, BeamModel.Source source, Curve profile) {
        return new BeamModel(
                m.name(),
                m.energyMv(),
                m.unflattened(),
                m.sadMm(),
                m.components(),
                m.depth(),
                m.electrons(),
                source,
                profile);
    }
}
