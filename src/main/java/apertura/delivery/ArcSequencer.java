package apertura.delivery;

import apertura.model.Arc;
import apertura.model.ArcLimits;
import apertura.model.BadInputException;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** Puts an arc on a machine's leaves, or refuses with the control point and the rule. */
record ArcSequencer(Machine machine, LeafBank bank, double muPerWeight, int fractions) {
    private static final double SLACK = 1e-4;

    /** One for each control point, with the weight of the interval that follows. The jaws enclose the whole arc. */
    List<Segment> segments(Arc arc) {
        int low = bank.boundaryAt(arc.boundariesMm().get(0));
        int[] rows = new int[bank.pairCount()];
        for (int row = 0; row < arc.rowCount(); row++) {
            int high = bank.boundaryAt(arc.boundariesMm().get(row + 1));
            if (low < 0 || high < 0) {
                throw refusal(
                        arc,
                        "its leaves do not fit the row from y = "
                                + Decimals.plain(arc.boundariesMm().get(row)) + " to "
                                + Decimals.plain(arc.boundariesMm().get(row + 1)) + " mm");
            }
            Arrays.fill(rows, low, rows.length, row);
            low = high;
        }
        Rectangle open = extent(arc);
        List<Segment> parked = segments(arc, rows, open, true);
        List<Segment> segments = fault(arc, parked).isEmpty() ? parked : segments(arc, rows, open, false);
        String fault = fault(arc, segments);
        if (!fault.isEmpty()) {
            throw refusal(arc, fault);
        }
        return segments;
    }

    private BadInputException refusal(Arc arc, String rule) {
        return new BadInputException("the machine " + machine.name() + " cannot deliver the arc from " + arc + ": "
                + rule + "; plan again for that machine");
    }

    /** Around all that is ever open. */
    private static Rectangle extent(Arc arc) {
        List<Rectangle> open = new ArrayList<>();
        for (int row = 0; row < arc.rowCount(); row++) {
            for (int k = 1; k < arc.points().size(); k++) {
                Arc.Point from = arc.points().get(k - 1);
                Arc.Point to = arc.points().get(k);
                if (from.rightMm()[row] > from.leftMm()[row] || to.rightMm()[row] > to.leftMm()[row]) {
                    open.add(new Rectangle(
                            Math.min(from.leftMm()[row], to.leftMm()[row]),
                            Math.max(from.rightMm()[row], to.rightMm()[row]),
                            arc.boundariesMm().get(row),
                            arc.boundariesMm().get(row + 1)));
                }
            }
        }
        return open.stream()
                .reduce(Rectangle::around)
                .orElseThrow(() -> new BadInputException("the arc from " + arc + " opens nothing"));
    }

    /** Pairs beyond the arc's rows lie behind the jaws: closed and still if {@code parked}, or else like the nearest row. */
    private List<Segment> segments(Arc arc, int[] rows, Rectangle open, boolean parked) {
        Rectangle jaws = machine.limits().travel().jawsAround(open);
        double parkingMm = parkingMm(arc, open);
        List<Segment> segments = new ArrayList<>();
        for (int k = 0; k < arc.points().size(); k++) {
            Arc.Point point = arc.points().get(k);
            double[] leftMm = new double[rows.length];
            double[] rightMm = new double[rows.length];
            for (int pair = 0; pair < rows.length; pair++) {
                boolean still = parked && !open.spans(bank.centreMm(pair));
                leftMm[pair] = still ? parkingMm : point.leftMm()[rows[pair]];
                rightMm[pair] = still ? leftMm[pair] : point.rightMm()[rows[pair]];
            }
            double weight =
                    arc.points().get(Math.min(k + 1, arc.points().size() - 1)).weight() - point.weight();
            segments.add(new Segment(k + 1, weight * muPerWeight / fractions, jaws, leftMm, rightMm));
        }
        return segments;
    }

    /** The middle of the field or, with fixed carriages, the nearest place to it that both banks reach. */
    private double parkingMm(Arc arc, Rectangle open) {
        double spreadMm = machine.limits().maxSpreadMm();
        double middleMm = Math.rint((open.x1Mm() + open.x2Mm()) / 2);
        DoubleSummaryStatistics tips = arc.points().stream()
                .flatMap(point -> Stream.of(point.leftMm(), point.rightMm()))
                .flatMapToDouble(Arrays::stream)
                .summaryStatistics();
        boolean bound = machine.limits().travel().fixedCarriages() && tips.getMax() - tips.getMin() <= 2 * spreadMm;
        return bound ? Math.max(tips.getMax() - spreadMm, Math.min(tips.getMin() + spreadMm, middleMm)) : middleMm;
    }

    private String fault(Arc arc, List<Segment> segments) {
        ArcLimits limits = machine.speeds().arcs();
        for (int k = 0; k < segments.size(); k++) {
            String fault = leafFault(segments.get(k).shape());
            double perDeg = k + 1 == segments.size()
                    ? limits.minMuPerDeg()
                    : segments.get(k).mu()
                            / Math.abs(Arc.turnDeg(
                                    arc.points().get(k), arc.points().get(k + 1)));
            if (perDeg < limits.minMuPerDeg() - SLACK || perDeg > limits.maxMuPerDeg() + SLACK) {
                fault = "it would give " + Decimals.fixed(perDeg, 2)
                        + " MU a degree, outside minMuPerDeg and maxMuPerDeg";
            }
            if (!fault.isEmpty()) {
                return "at " + arc.points().get(k).angle() + " " + fault;
            }
        }
        return "";
    }

    private String leafFault(ControlPoint at) {
        try {
            new LeafRules(bank, machine.limits())
                    .check(
                            at.leftMm(),
                            at.rightMm(),
                            pair -> true,
                            pair -> at.jaws().spans(bank.centreMm(pair)));
            return "";
        } catch (BadInputException e) {
            return String.valueOf(e.getMessage());
        }
    }
}
