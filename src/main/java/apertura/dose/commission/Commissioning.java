package apertura.dose.commission;

import apertura.dose.pencil.WaterTank;
import apertura.model.BadInputException;
import apertura.model.BeamModel;
import apertura.model.Curve;
import apertura.model.Decimals;
import apertura.model.Dosimetry;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A beam model fitted to measurements, and how well it gives them back.
 *
 * @param warnings what the data left open, or the model misses, a sentence each
 * @param peakDose the greatest dose on the axis of the reference field with the surface at the isocentre, over that at
 *     the reference point
 */
public record Commissioning(BeamModel model, List<Agreement> agreements, List<String> warnings, double peakDose) {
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
        List<Agreement> poor =
                agreements.stream().filter(a -> a.worstPercent() > GOOD_PERCENT).toList();
        if (!poor.isEmpty()) {
            warnings.add("The model misses " + poor.size() + " of " + agreements.size() + " scans by more than "
                    + Decimals.plain(GOOD_PERCENT) + " %. Look at the report before using it.");
        }
        double side = WaterTank.REFERENCE_MM;
        double peak = IntStream.range(5, 60)
                .mapToDouble(mm -> tank.relativeDose(side, side, data.sadMm(), new Vec3(0, 0, mm)))
                .max()
                .orElseThrow();
        return new Commissioning(model, agreements, warnings, peak);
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

    /** The leaves and limits of another machine, with this beam. A null calibration is the usual one. */
    public Machine machine(Machine base, String name, @Nullable Double gyPerMu) {
        Dosimetry old = base.dosimetry();
        return new Machine(
                name,
                model.energyMv(),
                base.leafBoundariesMm(),
                base.limits(),
                base.speeds(),
                base.muPerWeight(),
                model.unflattened(),
                new Dosimetry(
                        model,
                        gyPerMu != null ? gyPerMu : usualGyPerMu(),
                        old.leafTransmission(),
                        old.leafGapMm(),
                        old.densities()));
    }

    /** The result, a sentence each. */
    public List<String> summary(Machine machine) {
        Dosimetry dosimetry = machine.dosimetry();
        return List.of(
                "Worst error from " + Decimals.plain(Agreement.FROM_DEPTH_MM) + " mm depth: "
                        + Decimals.fixed(
                                agreements.stream()
                                        .mapToDouble(Agreement::worstPercent)
                                        .max()
                                        .orElse(0),
                                2) + " % over "
                        + agreements.size() + " scans of a " + Decimals.plain(model.energyMv()) + " MV"
                        + (model.unflattened() ? " FFF" : "") + " beam.",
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
