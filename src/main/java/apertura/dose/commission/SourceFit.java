package apertura.dose.commission;

import apertura.dose.montecarlo.SourceTank;
import apertura.dose.pencil.WaterTank;
import apertura.model.BeamModel;
import apertura.model.Curve;
import apertura.model.MachineBeam;
import apertura.model.PhotonSource;
import apertura.model.ShippedBeams;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits the Monte Carlo's source to scans in water.
 */
public final class SourceFit {

    /** Longer scans are thinned to about this many readings. */
    private static final int MOST_READINGS = 45;

    /** The output of a field this small tells the size of the source. */
    private static final double TINY_FIELD_MM = 15;

    /** Shallower readings depend on the detector more than on the beam. */
    private static final double LEAST_DEPTH_MM = 3;

    private static final double OUTPUT_WEIGHT = 5;
    private static final double SHALLOW_WEIGHT = 0.3;
    private static final double PROFILE_WEIGHT = 0.5;
    private static final double PENUMBRA_WEIGHT_PER_MM = 0.05;

    /** The head's scatter is two Gaussians, of which the second is so much wider. */
    private static final double WIDER = 3;

    /** What is fitted: the usual value, its bounds, and the weight that holds it near the usual where the scans leave it open. */
    private enum Value {
        END_OVER_NOMINAL(1, 0.7, 1.25, 0.1),
        FALL(1.2, 0.3, 5, 0.02),
        HARDENING(2, 0.01, 12, 0.003),
        SOURCE_MM(1.2, 0.5, 6, 0.005),
        NEAR_SHARE(0.04, 1e-4, 0.25, 0.002),
        FAR_SHARE(0.04, 1e-4, 0.3, 0.002),
        NEAR_MM(25, 8, 80, 0.01),
        ELECTRONS(0.4, 1e-3, 10, 0.002),
        ELECTRON_RANGE_PER_MV(1.4, 0.4, 3, 0.02),
        ELECTRONS_MM(80, 20, 300, 0.01);

        private final double usual;
        private final double least;
        private final double most;
        private final double pull;

        Value(double usual, double least, double most, double pull) {
            this.usual = usual;
            this.least = least;
            this.most = most;
            this.pull = pull;
        }
    }

    private final BeamModel model;
    private final Curve profile;
    private final SourceTank tank;

    private SourceFit(BeamModel model, Curve profile) {
        this.model = model;
        this.profile = profile;
        tank = new SourceTank(model, profile, endMev(Value.END_OVER_NOMINAL.most));
    }

    /** The beam's own source, or the shipped one. A beam that has only a pencil beam's model gets one that is fitted to that model's doses. */
    public static PhotonSource sourceOf(MachineBeam beam) {
        return Optional.ofNullable(beam.source())
                .or(() -> ShippedBeams.of(beam.model()).map(MachineBeam::source))
                .orElseGet(
                        () -> of(beam.model(), List.of(), List.of(), () -> {}).source());
    }

    /** The scans, with the model's own in the place of those that are missing. Without any, it is all the model's. */
    private static List<Scan> completed(BeamModel model, List<Scan> scans) {
        // A model whose blur was assumed knows no more of the penumbra than the scans do.
        boolean sharp = showSource(scans, model) || model.source().equals(BeamModel.SYNERGY_6MV.source());
        boolean profiled = scans.stream().anyMatch(scan -> scan.kind() == Scan.Kind.PROFILE);
        return Stream.concat(
                        scans.stream(),
                        scansOf(model).stream()
                                .filter(scan -> scan.kind() != Scan.Kind.PROFILE
                                        ? scans.isEmpty()
                                        : ProfileFit.showsSource(scan, model) ? !sharp : !profiled))
                .toList();
    }

    private static boolean showSource(List<Scan> scans, BeamModel model) {
        return scans.stream()
                .anyMatch(scan -> ProfileFit.showsSource(scan, model)
                        || scan.readings().stream().anyMatch(r -> r.widthMm() <= TINY_FIELD_MM));
    }

    /** What would be measured of a beam that is just as its model says. */
    private static List<Scan> scansOf(BeamModel model) {
        WaterTank tank = new WaterTank(model);
        double ssdMm = model.sadMm() - WaterTank.REFERENCE_MM;
        BiFunction<Double, Vec3, Scan.Reading> reading =
                (side, at) -> new Scan.Reading(side, side, ssdMm, at, tank.relativeDose(side, side, ssdMm, at));
        List<Double> sidesMm = List.of(20.0, 30.0, 50.0, 100.0, 200.0, 300.0);
        List<Scan> scans = new ArrayList<>();
        for (double side : sidesMm) {
            scans.add(new Scan(
                    Scan.Kind.DEPTH_DOSE,
                    IntStream.rangeClosed(2, 17)
                            .mapToObj(i -> reading.apply(side, new Vec3(0, 0, i * i)))
                            .toList()));
        }
        double depthMm = WaterTank.REFERENCE_MM;
        scans.add(new Scan(
                Scan.Kind.OUTPUT,
                sidesMm.stream()
                        .map(side -> reading.apply(side, new Vec3(0, 0, depthMm)))
                        .toList()));
        scans.add(new Scan(
                Scan.Kind.PROFILE,
                IntStream.rangeClosed(0, 40)
                        .mapToObj(mm -> reading.apply(50.0, new Vec3(mm, 0, depthMm)))
                        .toList()));
        scans.add(new Scan(
                Scan.Kind.PROFILE,
                IntStream.rangeClosed(0, 40)
                        .mapToObj(i -> reading.apply(400.0, new Vec3(4 * i, 4 * i, depthMm / 2)))
                        .toList()));
        return scans;
    }

    /** A source, and how well it gives back each of the compared scans. */
    record Result(PhotonSource source, List<Agreement> agreements) {}

    /** The model is the pencil beam's for the same scans, whose fluence off the axis the fit starts from. */
    static Result of(BeamModel model, List<Scan> given, List<Scan> compared, Runnable eachRound) {
        List<Scan> scans = completed(model, given);
        List<Scan> thinned =
                scans.stream().map(scan -> thinned(scan, model.sadMm())).toList();
        double[] usual = Arrays.stream(Value.values())
                .mapToDouble(value -> Math.log(value.usual))
                .toArray();
        double[] first = new SourceFit(model, model.profile())
                .fit(
                        usual,
                        thinned.stream()
                                .filter(scan -> scan.kind() != Scan.Kind.PROFILE || ProfileFit.showsSource(scan, model))
                                .toList(),
                        eachRound);
        Curve profile = ProfileFit.profile(model.profile(), scans, model.sadMm(), (tried, scan) -> {
            eachRound.run();
            SourceFit fit = new SourceFit(model, tried);
            return fit.compare(scan, fit.source(first, value -> value));
        });
        SourceFit fit = new SourceFit(model, profile);
        PhotonSource source = fit.source(fit.fit(first, thinned, eachRound), Commissioning::tidy);
        return new Result(
                source,
                compared.stream()
                        .map(scan -> {
                            eachRound.run();
                            return fit.compare(scan, source);
                        })
                        .toList());
    }

    private double endMev(double overNominal) {
        return Math.max(1, Math.min(PhotonSource.Spectrum.HIGHEST_MEV, overNominal * model.energyMv()));
    }

    /** Keeps the reference reading, and of a profile its edges. Depths are kept closer together near the surface. */
    private static Scan thinned(Scan scan, double sadMm) {
        List<Scan.Reading> readings = scan.readings();
        if (scan.kind() == Scan.Kind.OUTPUT || readings.size() <= MOST_READINGS) {
            return scan;
        }
        Set<Integer> kept = new TreeSet<>(Set.of(scan.anchor()));
        for (int i = 0; i <= MOST_READINGS; i++) {
            double way = (double) i / MOST_READINGS;
            kept.add((int) Math.round((scan.isDepthCurve() ? way * Math.sqrt(way) : way) * (readings.size() - 1)));
        }
        double[] measured = scan.measured();
        IntStream.range(0, measured.length)
                .filter(i -> !scan.isDepthCurve()
                        && measured[i] > 0.12
                        && measured[i] < 0.88
                        && Math.abs(readings.get(i).outsideMm(sadMm)) < 12)
                .forEach(kept::add);
        return new Scan(scan.kind(), kept.stream().map(readings::get).toList());
    }

    private double[] fit(double[] start, List<Scan> scans, Runnable eachRound) {
        return LogFit.solve(
                start,
                Arrays.stream(Value.values()).mapToDouble(value -> value.least).toArray(),
                Arrays.stream(Value.values()).mapToDouble(value -> value.most).toArray(),
                logs -> residuals(logs, scans),
                eachRound);
    }

    private PhotonSource source(double[] logs, DoubleUnaryOperator tidy) {
        ToDoubleFunction<Value> of = value -> tidy.applyAsDouble(Math.exp(logs[value.ordinal()]));
        PhotonSource.Spectrum spectrum = new PhotonSource.Spectrum(
                tidy.applyAsDouble(endMev(of.applyAsDouble(Value.END_OVER_NOMINAL))),
                of.applyAsDouble(Value.FALL),
                of.applyAsDouble(Value.HARDENING));
        double nearMm = of.applyAsDouble(Value.NEAR_MM);
        DoubleFunction<PhotonSource> calibrated = referenceDosePerMm -> new PhotonSource(
                spectrum,
                profile,
                of.applyAsDouble(Value.SOURCE_MM),
                List.of(
                        new PhotonSource.HeadScatter(of.applyAsDouble(Value.NEAR_SHARE), nearMm),
                        new PhotonSource.HeadScatter(
                                of.applyAsDouble(Value.FAR_SHARE), tidy.applyAsDouble(WIDER * nearMm))),
                new BeamModel.Electrons(
                        of.applyAsDouble(Value.ELECTRONS),
                        tidy.applyAsDouble(of.applyAsDouble(Value.ELECTRON_RANGE_PER_MV) * model.energyMv()),
                        of.applyAsDouble(Value.ELECTRONS_MM)),
                referenceDosePerMm);
        double side = WaterTank.REFERENCE_MM;
        // The head's electrons hardly reach the reference point, so any calibration serves to find the true one.
        double reference = tank.doses(
                        calibrated.apply(0.002),
                        List.of(new SourceTank.Place(side, side, model.sadMm() - side, new Vec3(0, 0, side))))[0];
        return calibrated.apply(tidy.applyAsDouble(reference));
    }

    private Agreement compare(Scan scan, PhotonSource source) {
        double[] doses = tank.doses(
                source,
                scan.readings().stream()
                        .map(r -> new SourceTank.Place(r.widthMm(), r.heightMm(), r.ssdMm(), r.pointMm()))
                        .toList());
        double unit = doses[scan.anchor()];
        return new Agreement(
                scan,
                scan.measured(),
                Arrays.stream(doses).map(dose -> dose / unit).toArray(),
                model.sadMm());
    }

    private double[] residuals(double[] logs, List<Scan> scans) {
        PhotonSource source = source(logs, value -> value);
        DoubleStream.Builder residuals = DoubleStream.builder();
        for (Scan scan : scans) {
            Agreement now = compare(scan, source);
            if (scan.kind() == Scan.Kind.PROFILE) {
                now.judged().forEach(i -> residuals.add(PROFILE_WEIGHT * now.errorPercent(i) / 100));
                double tooWideMm = now.penumbraMm(now.computed()) - now.penumbraMm(now.measured());
                residuals.add(
                        ProfileFit.showsSource(scan, model) && Double.isFinite(tooWideMm)
                                ? PENUMBRA_WEIGHT_PER_MM * tooWideMm
                                : 0);
                continue;
            }
            for (int i = 0; i < now.measured().length; i++) {
                double depthMm = scan.readings().get(i).depthMm();
                double weight = scan.kind() == Scan.Kind.OUTPUT ? OUTPUT_WEIGHT : depthMm < 10 ? SHALLOW_WEIGHT : 1;
                if (depthMm >= LEAST_DEPTH_MM && now.measured()[i] > 0) {
                    residuals.add(weight * now.errorPercent(i) / 100);
                }
            }
        }
        for (Value value : Value.values()) {
            // Left free, the source's blur would stand in for scatter.
            double pull = value == Value.SOURCE_MM && !showSource(scans, model) ? 1 : value.pull;
            residuals.add(pull * (logs[value.ordinal()] - Math.log(value.usual)));
        }
        return residuals.build().toArray();
    }
}
