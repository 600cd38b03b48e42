package apertura.io.pdf;

import apertura.dose.Dvh;
import apertura.dose.StructureDose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.scenario.DvhBand;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Palette;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** The cumulative DVHs, with a marker for each goal. */
final class DvhFigure {
    static final double HEIGHT = 290;

    private final Pen pen;
    private final Box plot;
    private final double stepGy;
    private final double endGy;

    private DvhFigure(Pen pen, Box box, double maxGy) {
        this.pen = pen;
        plot = new Box(box.x() + 30, box.y() + 18, box.width() - 36, box.height() - 50);
        double range = Math.max(maxGy, 0.1);
        double decade = Math.pow(10, Math.floor(Math.log10(range / 10)));
        stepGy = decade * (range <= 12 * decade ? 1 : range <= 24 * decade ? 2 : range <= 60 * decade ? 5 : 10);
        endGy = stepGy * (Math.floor(range / stepGy) + 1);
    }

    static void draw(Flow flow, Evaluation evaluation, List<StructureDose> doses, List<DvhBand> bands)
            throws IOException {
        draw(
                flow,
                evaluation,
                doses,
                bands,
                "Dose over the whole course",
                goal -> goal.basis().isPlain());
    }

    /** Only goals that speak of the dose on the axis are {@code marked}. */
    static void draw(
            Flow flow,
            Evaluation evaluation,
            List<StructureDose> doses,
            List<DvhBand> bands,
            String axis,
            Predicate<Goal> marked)
            throws IOException {
        Box box = flow.block(HEIGHT);
        Case patientCase = evaluation.dose().patientCase();
        double maxGy = evaluation.results().stream()
                .filter(result -> result.goal().sense() == Sense.AT_LEAST)
                .mapToDouble(result -> result.goal().doseGy())
                .reduce(
                        doses.stream().mapToDouble(StructureDose::maxGy).reduce(evaluation.maxGy(), Math::max),
                        Math::max);
        DvhFigure figure = new DvhFigure(
                flow.pen(),
                box,
                bands.stream()
                        .mapToDouble(band -> band.dosesGy()[band.dosesGy().length - 1])
                        .reduce(maxGy, Math::max));
        figure.axes(axis);
        for (DvhBand band : bands) {
            figure.band(band, Palette.of(patientCase, band.structure()));
        }
        for (StructureDose dose : doses) {
            figure.curve(dose.dvh(), Palette.of(patientCase, dose.structure()));
        }
        for (GoalResult result : evaluation.results().stream()
                .filter(one -> marked.test(one.goal()))
                .toList()) {
            Structure structure = patientCase.structure(result.goal().structure());
            figure.marker(
                    result,
                    result.coveredShare() * patientCase.volumeCc(structure),
                    Palette.of(patientCase, structure));
        }
    }

    private void axes(String axis) throws IOException {
        for (int tick = 0; tick <= Math.round(endGy / stepGy); tick++) {
            double x = x(tick * stepGy);
            pen.line(Pen.RULE, 0.4, x, plot.y(), x, plot.bottom());
            pen.text(Decimals.plain(tick * stepGy), x, plot.bottom() + 12, 0.5, Style.SMALL);
        }
        for (int percent = 0; percent <= 100; percent += 10) {
            pen.line(Pen.RULE, 0.4, plot.x(), y(percent), plot.right(), y(percent));
            pen.text(Integer.toString(percent), plot.x() - 6, y(percent) + 2.5, 1, Style.SMALL);
        }
        pen.text("Volume (%)", Flow.LEFT, plot.y() - 10, 0, Style.SMALL);
        pen.text(axis + " (Gy)", x(endGy / 2), plot.bottom() + 24, 0.5, Style.SMALL);
    }

    private void curve(Dvh dvh, int rgb) throws IOException {
        double[] points = new double[2 * dvh.size()];
        for (int i = 0; i < dvh.size(); i++) {
            points[2 * i] = x(dvh.doseGy(i));
            points[2 * i + 1] = y(dvh.volumePercent(i));
        }
        pen.line(rgb, 1.2, points);
    }

    private void band(DvhBand band, int rgb) throws IOException {
        double[] points = new double[2 * band.outlineSize()];
        for (int i = 0; i < band.outlineSize(); i++) {
            points[2 * i] = x(band.outlineGy(i));
            points[2 * i + 1] = y(band.outlinePercent(i));
        }
        pen.wash(rgb, points);
    }

    private void marker(GoalResult result, double coveredCc, int rgb) throws IOException {
        Goal goal = result.goal();
        double percent = goal.metric()
                .markerVolume(goal.limit())
                .map(volume -> volume.in(Unit.PERCENT, coveredCc))
                .orElse(50.0);
        if (percent >= 0 && percent <= 100 && goal.doseGy() <= endGy) {
            double x = x(goal.doseGy());
            double y = y(percent);
            double tip = 3.5 * goal.sense().sign();
            // A figure of the whole curve is no point of it, so its marker is a diamond.
            double[] corners = goal.metric().markerVolume(goal.limit()).isPresent()
                    ? new double[] {x - 4, y - tip, x + 4, y - tip, x, y + tip}
                    : new double[] {x - 4, y, x, y - 4, x + 4, y, x, y + 4};
            pen.polygon(result.met() ? Pen.TEXT : rgb, result.met() ? rgb : Pen.WHITE, corners);
        }
    }

    private double x(double doseGy) {
        return plot.x() + plot.width() * doseGy / endGy;
    }

    private double y(double percent) {
        return plot.bottom() - plot.height() * percent / 100;
    }
}
