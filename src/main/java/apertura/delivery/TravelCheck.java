package apertura.delivery;

import apertura.model.Beamlet;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Note;
import apertura.model.Rectangle;
import apertura.model.Travel;
import apertura.model.TreatmentBeam;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Checks beams against a head's {@link Travel}, from their control points alone. */
public final class TravelCheck {
    private static final double SLACK_MM = Beamlet.TOLERANCE_MM;

    private final List<TreatmentBeam> beams;
    private final List<Note> warnings = new ArrayList<>();

    private TravelCheck(List<TreatmentBeam> beams) {
        this.beams = beams;
    }

    /** A warning for each limit that is broken, with the worst beam. */
    public static List<Note> warnings(List<TreatmentBeam> beams, Travel travel, double maxSpreadMm) {
        TravelCheck check = new TravelCheck(beams);
        check.atMost(
                beam -> most(beam, jaws -> Math.max(jaws.x1Mm(), -jaws.x2Mm())),
                travel.xJawOvertravelMm(),
                "an X jaw reaches %s past the axis, but xJawOvertravelMm");
        check.atMost(
                beam -> most(beam, jaws -> Math.max(jaws.y1Mm(), -jaws.y2Mm())),
                travel.yJawOvertravelMm(),
                "a Y jaw reaches %s past the axis, but yJawOvertravelMm");
        if (travel.fixedCarriages()) {
            check.atMost(
                    beam -> spreadMm(beam.points()),
                    maxSpreadMm,
                    "a bank's leaves range over %s, but the machine has fixedCarriages and maxSpreadMm");
        }
        check.atMost(
                beam -> -movingGapMm(beam), -travel.minMovingGapMm(), "a moving pair closes to %s, but minMovingGapMm");
        return check.warnings;
    }

    /** A lower limit and its values are given with their signs turned. */
    private void atMost(ToDoubleFunction<TreatmentBeam> valueMm, double limitMm, String rule) {
        beams.stream()
                .max(Comparator.comparingDouble(valueMm))
                .filter(beam -> valueMm.applyAsDouble(beam) > limitMm + SLACK_MM)
                .ifPresent(beam ->
                        warnings.add(Note.warning("The machine cannot deliver this plan: in beam " + beam.number() + " "
                                + rule.replace("%s", Decimals.fixed(Math.abs(valueMm.applyAsDouble(beam)), 1) + " mm")
                                + " is " + Decimals.plain(Math.abs(limitMm)) + ". Plan again for that machine.")));
    }

    private static double most(TreatmentBeam beam, ToDoubleFunction<Rectangle> ofJaws) {
        return beam.points().stream()
                .map(ControlPoint::jaws)
                .mapToDouble(ofJaws)
                .max()
                .orElseThrow();
    }

    /** The greatest distance between any two positions of one bank's leaves. */
    static double spreadMm(List<ControlPoint> points) {
        return Stream.<Function<ControlPoint, double[]>>of(ControlPoint::leftMm, ControlPoint::rightMm)
                .map(bank -> points.stream()
                        .map(bank)
                        .flatMapToDouble(Arrays::stream)
                        .summaryStatistics())
                .mapToDouble(tips -> tips.getMax() - tips.getMin())
                .max()
                .orElseThrow();
    }

    /** The least opening of any pair while it moves in a dynamic beam. */
    private static double movingGapMm(TreatmentBeam beam) {
        double leastMm = Double.POSITIVE_INFINITY;
        for (int p = beam.isDynamic() ? 1 : beam.points().size();
                p < beam.points().size();
                p++) {
            ControlPoint from = beam.points().get(p - 1);
            ControlPoint to = beam.points().get(p);
            for (int pair = 0; pair < from.leftMm().length; pair++) {
                if (from.leftMm()[pair] != to.leftMm()[pair] || from.rightMm()[pair] != to.rightMm()[pair]) {
                    leastMm = Math.min(
                            leastMm,
                            Math.min(
                                    from.rightMm()[pair] - from.leftMm()[pair],
                                    to.rightMm()[pair] - to.leftMm()[pair]));
                }
            }
        }
        return leastMm;
    }
}
