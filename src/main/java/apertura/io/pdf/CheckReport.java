package apertura.io.pdf;

import apertura.evaluation.check.Gamma;
import apertura.evaluation.check.GammaMap;
import apertura.evaluation.check.PointCheck;
import apertura.evaluation.check.SecondCheck;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Note;
import apertura.model.Palette;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** The report of a second check. */
public final class CheckReport {
    private static final double MAP_HEIGHT = 190;
    private static final double GAP = 10;

    private CheckReport() {}

    public static void write(SecondCheck check, String planName, Path path) {
        Case patientCase = check.patientCase();
        Document.write(
                path,
                "Second check",
                Tables.patient(patientCase.patient()) + " · " + patientCase.name() + " · " + planName,
                flow -> {
                    for (Note note : check.notes()) {
                        if (note.isWarning()) {
                            flow.paragraph(note.toString(), Document.WARNING);
                        }
                    }
                    for (String line : check.summary()) {
                        flow.paragraph(line, Style.BODY);
                    }
                    for (Note note : check.notes()) {
                        if (!note.isWarning()) {
                            flow.paragraph(note.text(), Style.SMALL);
                        }
                    }
                    flow.heading(check.point().title(), 40);
                    flow.table(
                            new double[] {Flow.WIDTH - 330, 70, -70, -70, -60, -60},
                            PointCheck.HEADS,
                            check.point().rows().stream()
                                    .map(row -> new Flow.Row(row.toArray(String[]::new)))
                                    .toList());
                    Gamma gamma = check.gamma();
                    if (gamma != null) {
                        maps(flow, check, gamma);
                    }
                    flow.heading("Apertura's dose, and what it has more than the plan's own", 40);
                    flow.table(
                            new double[] {Flow.WIDTH - 330, -60, -50, -60, -50, -60, -50},
                            SecondCheck.Row.HEADS,
                            check.structures().stream()
                                    .map(row -> new Flow.Row(
                                            Palette.of(patientCase, row.structure()), Style.BODY, row.cells()))
                                    .toList());
                });
    }

    private static void maps(Flow flow, SecondCheck check, Gamma gamma) throws IOException {
        flow.heading("Gamma " + gamma.criteria(), MAP_HEIGHT + 40);
        Box row = flow.block(MAP_HEIGHT + 18);
        DoseGrid theirs = gamma.reference();
        int[] planes = {
            Arrays.binarySearch(theirs.planesMm(), theirs.hottestMm().z()), gamma.worstPlane()
        };
        double width = (Flow.WIDTH - GAP) / 2;
        for (int i = 0; i < planes.length; i++) {
            GammaMap map = GammaMap.of(check, gamma, planes[i]);
            double scale = Math.min(width / map.columns(), MAP_HEIGHT / map.rows());
            Box box = new Box(row.x() + i * (width + GAP), row.y(), scale * map.columns(), scale * map.rows());
            flow.pen().image(map.pixels(), map.columns(), box);
            flow.pen()
                    .text(
                            "z = " + Decimals.fixed(map.zMm(), 1) + " mm, "
                                    + (i == 0 ? "through the greatest dose" : "where most points fail"),
                            box.x(),
                            box.bottom() + 10,
                            0,
                            Style.SMALL);
        }
        flow.paragraph(GammaMap.LEGEND, Style.SMALL);
    }
}
