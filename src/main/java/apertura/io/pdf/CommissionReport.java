package apertura.io.pdf;

import apertura.dose.commission.Agreement;
import apertura.dose.commission.Commissioning;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Decimals;
import apertura.model.Machine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Measured against computed curves of a fitted beam. */
public final class CommissionReport {
    private static final double CHART_HEIGHT = 160;
    private static final int COMPUTED = 0x2f6bef;
    private static final int MONTE_CARLO = 0x1f9d55;
    private static final int ERROR = 0xef3b1c;
    private static final double WIDEST_PERCENT = 4;

    private CommissionReport() {}

    /** Where the report of this machine file goes, unless the user says otherwise. */
    public static Path beside(Path machineFile) {
        return machineFile.resolveSibling(
                String.valueOf(machineFile.getFileName()).replaceFirst("(?i)\\.json$", "") + ".pdf");
    }

    public static void write(Commissioning fit, Machine machine, List<String> notes, Path path) {
        Document.write(path, "Beam model: " + fit.model().name(), machine.name(), flow -> {
            for (String line :
                    Stream.concat(fit.summary(machine).stream(), notes.stream()).toList()) {
                flow.paragraph(line, Style.BODY);
            }
            for (String warning : fit.warnings()) {
                flow.paragraph(warning, Document.WARNING);
            }
            flow.heading("Measured against computed", CHART_HEIGHT + 30);
            flow.paragraph(
                    "Dots are measured and the blue line is the pencil beam's, both in % of the reference reading. The red line is its"
                            + " error and the green one the Monte Carlo's, on the right-hand scale: in % of the local dose or, in a profile, of that on the axis. The worst error"
                            + " leaves out the first 15 mm, and in a profile the 10 mm on each side of an edge and the field's corners.",
                    Style.SMALL);
            Box row = new Box(0, 0, 0, 0);
            for (int i = 0; i < fit.agreements().size(); i++) {
                row = i % 2 == 0 ? flow.block(CHART_HEIGHT) : row;
                chart(
                        flow.pen(),
                        new Box(
                                row.x() + 22 + i % 2 * row.width() / 2,
                                row.y() + 26,
                                row.width() / 2 - 50,
                                CHART_HEIGHT - 50),
                        fit.agreements().get(i),
                        fit.sourceAgreements().get(i));
            }
        });
    }

    private static void chart(Pen pen, Box plot, Agreement curve, Agreement monteCarlo) throws IOException {
        pen.text(curve.scan().toString(), plot.x() - 20, plot.y() - 16, 0, new Style(8, Pen.TEXT, true));
        pen.text(
                "Worst " + Decimals.fixed(curve.worstPercent(), 2) + " %, rms " + Decimals.fixed(curve.rmsPercent(), 2)
                        + " %; Monte Carlo " + Decimals.fixed(monteCarlo.worstPercent(), 2) + " % and "
                        + Decimals.fixed(monteCarlo.rmsPercent(), 2) + " %",
                plot.x() - 20,
                plot.y() - 7,
                0,
                Style.SMALL);
        double[] mm = curve.scan().positionsMm();
        double low = 50 * Math.floor(mm[0] / 50);
        double high = low + 20 * Math.ceil(Math.max(1, mm[mm.length - 1] - low) / 20);
        double top = 0.4 * Math.ceil(Arrays.stream(curve.measured()).max().orElse(1) / 0.4);
        for (int tick = 0; tick <= 4; tick++) {
            double y = plot.bottom() - plot.height() * tick / 4;
            pen.line(Pen.RULE, 0.4, plot.x(), y, plot.right(), y);
            pen.text(Decimals.fixed(25 * top * tick, 0), plot.x() - 3, y + 2.5, 1, Style.SMALL);
            pen.text(
                    Decimals.fixed(WIDEST_PERCENT * (tick - 2) / 2, 0),
                    plot.right() + 3,
                    y + 2.5,
                    0,
                    new Style(7.5, ERROR, false));
            pen.text(
                    Decimals.plain(low + (high - low) * tick / 4) + (tick == 4 ? " mm" : ""),
                    plot.x() + plot.width() * tick / 4,
                    plot.bottom() + 10,
                    0.5,
                    Style.SMALL);
        }
        double[] computed = new double[2 * mm.length];

        pen.clip(plot);
        for (int i = 0; i < mm.length; i++) {
            double x = plot.x() + plot.width() * (mm[i] - low) / (high - low);
            pen.fill(
                    Pen.TEXT,
                    new Box(x - 0.8, plot.bottom() - plot.height() * curve.measured()[i] / top - 0.8, 1.6, 1.6));
            computed[2 * i] = x;
            computed[2 * i + 1] = plot.bottom() - plot.height() * curve.computed()[i] / top;
        }
        pen.line(COMPUTED, 0.7, computed);
        pen.line(ERROR, 0.5, errors(curve, computed, plot));
        pen.line(MONTE_CARLO, 0.5, errors(monteCarlo, computed, plot));
        pen.release();
    }

    /** A line over the same x as the given one. */
    private static double[] errors(Agreement curve, double[] line, Box plot) {
        double[] errors = line.clone();
        for (int i = 0; i < line.length / 2; i++) {
            errors[2 * i + 1] = plot.y()
                    + plot.height() / 2 * (1 - Math.max(-2, Math.min(2, curve.errorPercent(i) / WIDEST_PERCENT)));
        }
        return errors;
    }
}
