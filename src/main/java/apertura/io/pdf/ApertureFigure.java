package apertura.io.pdf;

import apertura.evaluation.Evaluation;
import apertura.evaluation.picture.Drr;
import apertura.evaluation.picture.Silhouette;
import apertura.io.exportdata.ExportData;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Case;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Palette;
import apertura.model.Rectangle;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.TreatmentBeam;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A beam's segments as the source sees them, with the outlines of the targets. */
final class ApertureFigure {
    private static final int COLUMNS = 3;
    private static final double GAP = 8;
    private static final double SIDE = (Flow.WIDTH - (COLUMNS - 1) * GAP) / COLUMNS;
    static final double ROW_HEIGHT = SIDE + 18;
    /** Of an arc's control points, at most this many are drawn. */
    private static final int MOST_OF_AN_ARC = 12;

    private static final int LEAF = 0xb4bdc7;
    private static final int UNDER_JAW = 0x6e7985;
    private static final int LEAF_TIP = 0xffe14d;
    private static final int DRR_PIXELS = 180;

    private final ExportData exportData;
    private final TreatmentBeam beam;

    /** The square that is shown: the beam's openings and no more, so that single leaves can be told apart. */
    private final Rectangle frame;

    ApertureFigure(ExportData exportData, TreatmentBeam beam) {
        this.exportData = exportData;
        this.beam = beam;
        Rectangle open = beam.extent().orElse(new Rectangle(0, 0, 0, 0));
        double halfMm = Math.max(open.x2Mm() - open.x1Mm(), open.y2Mm() - open.y1Mm()) * 0.56 + 6;
        double x = (open.x1Mm() + open.x2Mm()) / 2;
        double y = (open.y1Mm() + open.y2Mm()) / 2;
        frame = new Rectangle(x - halfMm, x + halfMm, y - halfMm, y + halfMm);
    }

    private double sideMm() {
        return frame.x2Mm() - frame.x1Mm();
    }

    /** Marks x along the foot and y along the left edge. */
    private void rulers(Pen pen, Box box) throws IOException {
        int stepMm = sideMm() > 200 ? 50 : sideMm() > 80 ? 20 : 10;
        Style figures = new Style(6, Pen.WHITE, false);
        for (int mm = stepMm * (int) Math.ceil(Math.min(frame.x1Mm(), frame.y1Mm()) / stepMm);
                mm < Math.max(frame.x2Mm(), frame.y2Mm());
                mm += stepMm) {
            Box at = place(box, mm, mm, mm, mm);
            if (at.x() > box.x() + 14 && at.x() < box.right() - 6) {
                pen.line(Pen.WHITE, 0.4, at.x(), box.bottom(), at.x(), box.bottom() - 2);
                pen.text(Integer.toString(mm), at.x(), box.bottom() - 3, 0.5, figures);
            }
            if (at.y() > box.y() + 4 && at.y() < box.bottom() - 10) {
                pen.line(Pen.WHITE, 0.4, box.x(), at.y(), box.x() + 2, at.y());
                pen.text(Integer.toString(mm), box.x() + 3, at.y() + 2, 0, figures);
            }
        }
    }

    void draw(Flow flow) throws IOException {
        int[] shapes = beam.shapes();
        int stride = beam.isArc() ? 1 + (shapes.length - 1) / MOST_OF_AN_ARC : 1;
        List<Silhouette> targets = List.of();
        double top = flow.block(ROW_HEIGHT).y();
        anatomy(flow.pen(), new Box(Flow.LEFT, top, SIDE, SIDE));
        for (int s = 0; s < shapes.length; s += stride) {
            ControlPoint point = beam.points().get(shapes[s]);
            if (s == 0 || beam.isArc()) {
                targets = exportData.evaluation().targets().stream()
                        .map(target -> Silhouette.of(
                                exportData.patientCase(), target.structure(), beam.geometryAt(point.gantryDeg())))
                        .toList();
            }
            int column = (1 + s / stride) % COLUMNS;
            if (column == 0) {
                top = flow.block(ROW_HEIGHT).y();
            }
            Box box = new Box(Flow.LEFT + column * (SIDE + GAP), top, SIDE, SIDE);

            Pen pen = flow.pen();
            pen.clip(box);
            leaves(pen, box, point);
            rulers(pen, box);
            for (Silhouette target : targets) {
                outline(pen, box, target);
            }
            pen.release();
            pen.text(
                    beam.number() + "." + (s + 1) + ": "
                            + (beam.isArc()
                                    ? "gantry " + Decimals.plain(point.gantryDeg()) + "°"
                                    : Decimals.fixed(beam.muAfter(shapes[s]), 1) + " MU (aperture "
                                            + exportData.delivery().aperture(beam, s) + ")"),
                    box.x(),
                    box.bottom() + 10,
                    0,
                    Style.SMALL);
        }
    }

    /** The radiograph at the first control point, under the skin, the structures with goals and the first opening's leaf tips. */
    private void anatomy(Pen pen, Box box) throws IOException {
        Case patientCase = exportData.patientCase();
        Evaluation evaluation = exportData.evaluation();
        pen.clip(box);
        int[] pixels = Drr.of(patientCase, beam.geometry(), frame, DRR_PIXELS).orElse(new int[] {0xff000000});
        pen.image(pixels, (int) Math.sqrt(pixels.length), box);
        for (Structure structure : Stream.of(
                        patientCase.body().stream(),
                        evaluation.results().stream().map(evaluation::judged),
                        evaluation.targets().stream().map(Target::structure))
                .flatMap(some -> some)
                .distinct()
                .toList()) {
            outline(pen, box, Silhouette.of(patientCase, structure, beam.geometry()));
        }
        for (Rectangle open : beam.opening(beam.points().get(beam.shapes()[0]))) {
            Box gap = place(box, open.x1Mm(), open.x2Mm(), open.y1Mm(), open.y2Mm());
            pen.line(LEAF_TIP, 0.8, gap.x(), gap.y(), gap.x(), gap.bottom());
            pen.line(LEAF_TIP, 0.8, gap.right(), gap.y(), gap.right(), gap.bottom());
        }
        rulers(pen, box);
        pen.release();
        pen.text(
                (patientCase.ct() == null ? "Anatomy" : "DRR") + ", with the leaf tips of " + beam.number()
                        + ".1 in yellow",
                box.x(),
                box.bottom() + 10,
                0,
                Style.SMALL);
    }

    private void outline(Pen pen, Box box, Silhouette seen) throws IOException {
        pen.pieces(
                Palette.of(exportData.patientCase(), seen.structure()),
                0.7,
                seen.piecesMm().stream()
                        .map(mm -> {
                            Box ends = place(box, mm[0], mm[2], mm[3], mm[1]);
                            return new double[] {ends.x(), ends.y(), ends.right(), ends.bottom()};
                        })
                        .toList());
    }

    private void leaves(Pen pen, Box box, ControlPoint point) throws IOException {
        Rectangle jaws = point.jaws().within(frame);
        pen.fill(UNDER_JAW, box);
        pen.fill(LEAF, place(box, jaws.x1Mm(), jaws.x2Mm(), jaws.y1Mm(), jaws.y2Mm()));
        for (Rectangle open : beam.opening(point)) {
            pen.fill(Pen.WHITE, place(box, open.x1Mm(), open.x2Mm(), open.y1Mm(), open.y2Mm()));
        }
        for (double yMm : beam.leafBoundariesMm()) {
            if (yMm > jaws.y1Mm() && yMm < jaws.y2Mm()) {
                Box line = place(box, jaws.x1Mm(), jaws.x2Mm(), yMm, yMm);
                pen.line(Pen.RULE, 0.3, line.x(), line.y(), line.right(), line.y());
            }
        }
        Box axis = place(box, 0, 0, 0, 0);
        pen.line(Pen.TEXT, 0.5, axis.x() - 3, axis.y(), axis.x() + 3, axis.y());
        pen.line(Pen.TEXT, 0.5, axis.x(), axis.y() - 3, axis.x(), axis.y() + 3);
    }

    private Box place(Box box, double x1Mm, double x2Mm, double y1Mm, double y2Mm) {
        double scale = SIDE / sideMm();
        return new Box(
                box.x() + scale * (x1Mm - frame.x1Mm()),
                box.y() + scale * (frame.y2Mm() - y2Mm),
                scale * (x2Mm - x1Mm),
                scale * (y2Mm - y1Mm));
    }
}
