package apertura.dose.commission;

import apertura.dose.pencil.WaterTank;
import apertura.model.BadInputException;
import apertura.model.BeamModel;
import apertura.model.BeamQuality;
import apertura.model.Curve;
import apertura.model.Decimals;
import apertura.model.Dosimetry;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.PhotonSource;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A beam's models for both engines, fitted to measurements, and how well they give them back.
 * @param agreements the pencil beam's, for each scan
 * @param sourceAgreements the Monte Carlo's, for the same
 * @param warnings what the data left open, or the model misses, a sentence each
 * @param peakDose the greatest dose on the axis of the reference field with the surface at the isocentre, over that at
 *     the reference point
 */
public record Commissioning(
        BeamModel model,
        PhotonSource source,
        List<Agreement> agreements,
        List<Agreement> sourceAgreements,
        List<String> warnings,
        double peakDose) {
    public static final double GOOD_PERCENT = 2;

    private static final double USUAL_GY_PER_MU = 0.01;
    private static final int ROUNDS = 3;
    private static final double FREE_PULL = 0.01;
    private static final double FIRM_PULL = 0.1;

    /** Refuses data without a depth curve of the reference field. */
    public static Commissioning of(Measurements data, String name, Progress progress) {
        List<Scan> scans = data.scans();
        if (scans.stream()
                .noneMatch(scan -> scan.isDepthCurve() && scan.readings().get(0).isReferenceField())) {
            throw new BadInputException(
                    "the measurements have no depth dose or TPR of the 100 x 100 mm reference field");
        }
        List<String> warnings = new ArrayList<>();
        long sizes = scans.stream()
                .filter(Scan::isDepthCurve)
                .map(scan -> scan.readings().get(0).widthMm())
                .distinct()
                .count();
        boolean whole = sizes >= 3 && scans.stream().anyMatch(scan -> scan.kind() == Scan.Kind.OUTPUT);
        if (!whole) {
            warnings.add(
                    "A full fit needs output factors, and depth curves of at least 3 field sizes. How the dose changes with"
                            + " the field's size is still largely the shipped beam's.");
        }
        BeamModel home = start(data, whole ? name : name + " (partly fitted)", whole);
        BeamModel model = home;
        for (int round = 0; round < ROUNDS; round++) {
            double done = (double) round / ROUNDS;
            model = new DepthFit(model, home, whole ? FREE_PULL : FIRM_PULL, scans)
                    .fit(() -> progress.report("Fitting the beam", done));
            if (round < ROUNDS - 1) {
                model = ProfileFit.source(ProfileFit.profile(model, scans), scans);
            }
        }
        warnings.addAll(ProfileFit.gaps(model, scans));
        WaterTank tank = new WaterTank(model);
        List<Agreement> agreements =
                scans.stream().map(scan -> compare(scan, tank, data.sadMm())).toList();
        warnings.addAll(misses("The model", agreements));
        // Too few scans say less of the source than the model does, which has taken the rest from the shipped beam.
        SourceFit.Result fit = SourceFit.of(
                model,
                whole ? scans : List.of(),
                scans,
                () -> progress.report("Fitting the Monte Carlo's source", Double.NaN));
        warnings.addAll(misses("The Monte Carlo's source", fit.agreements()));
        double side = WaterTank.REFERENCE_MM;
        double peak = IntStream.range(5, 60)
                .mapToDouble(mm -> tank.relativeDose(side, side, data.sadMm(), new Vec3(0, 0, mm)))
                .max()
                .orElseThrow();
        return new Commissioning(model, fit.source(), agreements, fit.agreements(), warnings, peak);
    }

    private static List<String> misses(String what, List<Agreement> agreements) {
        long poor =
                agreements.stream().filter(a -> a.worstPercent() > GOOD_PERCENT).count();
        return poor == 0
                ? List.of()
                : List.of(what + " misses " + poor + " of " + agreements.size() + " scans by more than "
                        + Decimals.plain(GOOD_PERCENT) + " %. Look at the report before using it.");
    }

    private static String worstPercent(List<Agreement> agreements) {
        return Decimals.fixed(
                agreements.stream().mapToDouble(Agreement::worstPercent).max().orElse(0), 2);
    }

    static Agreement compare(Scan scan, WaterTank tank, double sadMm) {
        return new Agreement(scan, scan.measured(), scan.computed(tank, scan.anchor()), sadMm);
    }

    /** Round numbers that owe nothing to the shipped beam, unless the data are too few to do without it. */
    private static BeamModel start(Measurements data, String name, boolean whole) {
        BeamModel shipped = BeamModel.SYNERGY_6MV;
        boolean profiled = data.scans().stream().anyMatch(scan -> scan.kind() == Scan.Kind.PROFILE);
        Curve flat = new Curve(
                shipped.profile().x(),
                shipped.profile().x().stream()
                        .map(mm -> mm < shipped.profile().lastX() ? 1.0 : 0)
                        .toList());
        if (data.unflattened() && !profiled) {
            throw new BadInputException("a beam without a flattening filter needs a profile of a large field");
        }
        return new BeamModel(
                name,
                data.energyMv(),
                data.unflattened(),
                data.sadMm(),
                whole
                        ? List.of(
                                new BeamModel.Component(1, 0.7, 0.2),
                                new BeamModel.Component(0.3, 4, 0.05),
                                new BeamModel.Component(0.3, 25, 0.01),
                                new BeamModel.Component(2, 100, 0.001))
                        : shipped.components(),
                whole ? new BeamModel.Depth(0.004, 0.0001, 2) : shipped.depth(),
                whole ? new BeamModel.Electrons(0.2, 15, 60) : shipped.electrons(),
                shipped.source(),
                data.unflattened() || (whole && profiled) ? flat : shipped.profile());
    }

    /** To five digits. */
    static double tidy(double value) {
        return new BigDecimal(value).round(new MathContext(5)).doubleValue();
    }

    /** The calibration of a machine that gives 1 cGy a monitor unit at the peak, with the surface at the isocentre. */
    public double usualGyPerMu() {
        return tidy(USUAL_GY_PER_MU / peakDose);
    }

    /** Another machine's leaves, limits and commissioned beams, with this one as its first. A null calibration is the usual one. */
    public Machine machine(Machine base, String name, @Nullable Double gyPerMu) {
        Dosimetry old = base.dosimetry();
        BeamQuality quality = new BeamQuality(model.energyMv(), model.unflattened());
        MachineBeam like = old.nearest(quality);
        MachineBeam fitted = new MachineBeam(
                model, source, gyPerMu != null ? gyPerMu : usualGyPerMu(), like.leafTransmission(), like.leafGapMm());
        Stream<MachineBeam> kept = old.beams().stream()
                .filter(beam -> !beam.isShipped() && !beam.quality().matches(quality));
        return new Machine(
                name,
                model.energyMv(),
                base.leafBoundariesMm(),
                base.limits(),
                base.speeds(),
                base.muPerWeight(),
                model.unflattened(),
                new Dosimetry(Stream.concat(Stream.of(fitted), kept).toList(), old.densities()));
    }

    /** The result, a sentence each. */
    public List<String> summary(Machine machine) {
        MachineBeam dosimetry = machine.beam();
        List<MachineBeam> beams = machine.dosimetry().beams();
        return List.of(
                "Worst error from " + Decimals.plain(Agreement.FROM_DEPTH_MM) + " mm depth: " + worstPercent(agreements)
                        + " % over " + agreements.size() + " scans of a " + dosimetry.quality()
                        + " beam for the pencil beam, and " + worstPercent(sourceAgreements) + " % for the Monte Carlo."
                        + (beams.size() == 1
                                ? ""
                                : " The machine also keeps its "
                                        + beams.stream()
                                                .skip(1)
                                                .map(beam -> beam.quality().toString())
                                                .collect(Collectors.joining(" and "))
                                        + "; a plan gets " + dosimetry.quality() + " unless it asks for another."),
                "Calibration: " + Decimals.plain(100 * dosimetry.gyPerMu())
                        + " Gy for 100 MU in a 100 mm field, 100 mm deep at the isocentre"
                        + (dosimetry.gyPerMu() == usualGyPerMu()
                                ? ", assumed from 1 cGy/MU at the peak with the surface at the isocentre."
                                : "."),
                "Leaf transmission (" + Decimals.plain(100 * dosimetry.leafTransmission()) + " %) and leaf gap ("
                        + Decimals.plain(dosimetry.leafGapMm())
                        + " mm) are not fitted; put your own in the machine file.");
    }
}
