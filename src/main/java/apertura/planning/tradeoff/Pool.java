package apertura.planning.tradeoff;

import apertura.delivery.StaticView;
import apertura.model.Aperture;
import apertura.model.Arc;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.PlanSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;

/** The shapes that a set's plans share: apertures, or the intervals between an arc's control points. */
public record Pool(Case patientCase, Plan plan) {
    /** The same shapes with other weights, in the order of {@link PlanSet#weights}. */
    public Plan with(double[] weights) {
        PrimitiveIterator.OfDouble next = Arrays.stream(weights).iterator();
        if (plan.isArc()) {
            return StaticView.plan(
                    patientCase,
                    plan.fractions(),
                    plan.arcs().stream().map(arc -> reweighted(arc, next)).toList(),
                    plan.machine());
        }
        List<PlanBeam> beams = new ArrayList<>();
        for (PlanBeam beam : plan.beams()) {
            beams.add(beam.with(beam.apertures().stream()
                    .map(aperture -> new Aperture(next.nextDouble(), aperture.leaves()))
                    .toList()));
        }
        return new Plan(plan.fractions(), beams, plan.machine());
    }

    private static Arc reweighted(Arc arc, PrimitiveIterator.OfDouble next) {
        List<Arc.Point> points = new ArrayList<>();
        double given = 0;
        for (int k = 0; k < arc.points().size(); k++) {
            Arc.Point point = arc.points().get(k);
            given += k > 0 && point.weight() > arc.points().get(k - 1).weight() ? next.nextDouble() : 0;
            points.add(new Arc.Point(point.angle(), given, point.leftMm(), point.rightMm()));
        }
        return new Arc(arc.boundariesMm(), points, arc.geometry());
    }

    /** Each shape as a plan of its own, at a weight of 1. */
    List<Plan> parts() {
        return plan.isArc()
                ? intervals().stream()
                        .map(arc -> StaticView.plan(patientCase, plan.fractions(), List.of(arc), plan.machine()))
                        .toList()
                : plan.beams().stream()
                        .flatMap(beam -> beam.apertures().stream()
                                .map(aperture -> new Plan(
                                        plan.fractions(),
                                        List.of(beam.with(List.of(new Aperture(1, aperture.leaves())))),
                                        plan.machine())))
                        .toList();
    }

    private List<Arc> intervals() {
        List<Arc> intervals = new ArrayList<>();
        for (Arc arc : plan.arcs()) {
            BeamGeometry own = arc.geometry();
            for (int k = 1; k < arc.points().size(); k++) {
                Arc.Point from = arc.points().get(k - 1);
                Arc.Point to = arc.points().get(k);
                if (to.weight() > from.weight()) {
                    intervals.add(new Arc(
                            arc.boundariesMm(),
                            List.of(
                                    new Arc.Point(from.angle(), 0, from.leftMm(), from.rightMm()),
                                    new Arc.Point(to.angle(), 1, to.leftMm(), to.rightMm())),
                            own == null ? null : own.at(from.angle(), own.collimatorDeg())));
                }
            }
        }
        return intervals;
    }

    /**
     * The least and the greatest weight of each shape. An aperture has the plan's least MU. An arc keeps within the monitor
     * units a degree that it has already, and so within the machine's and the time's limits.
     */
    double[][] bounds(double leastWeight) {
        double[] weights = PlanSet.weights(plan);
        if (!plan.isArc()) {
            return new double[][] {
                Arrays.stream(weights)
                        .map(weight -> Math.min(weight, leastWeight))
                        .toArray(),
                Arrays.stream(weights).map(weight -> Float.MAX_VALUE).toArray()
            };
        }
        double[] degrees = intervals().stream()
                .mapToDouble(arc ->
                        Math.abs(Arc.turnDeg(arc.points().get(0), arc.points().get(1))))
                .toArray();
        DoubleSummaryStatistics perDeg = IntStream.range(0, weights.length)
                .mapToDouble(k -> weights[k] / degrees[k])
                .summaryStatistics();
        return new double[][] {
            Arrays.stream(degrees).map(deg -> deg * perDeg.getMin()).toArray(),
            Arrays.stream(degrees).map(deg -> deg * perDeg.getMax()).toArray()
        };
    }
}
