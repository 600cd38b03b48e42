package apertura.io.pdf;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.picture.DoseScale;
import apertura.evaluation.picture.Plane;
import apertura.evaluation.scenario.Scenarios;
import apertura.io.exportdata.ExportData;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Case;
import apertura.model.Note;
import apertura.model.Palette;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import apertura.model.Version;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.pdfbox.pdmodel.PDDocument;

/** The plan's report: what it says, and in which order. */
public final class PdfReport {
    private static final double SLICE_HEIGHT = 200;
    private static final double SLICE_GAP = 10;
    private static final double SIGNATURE_HEIGHT = 34;

    private final ExportData exportData;
    private final Case patientCase;
    private final Evaluation evaluation;
    private final Flow flow;
    private final Tables tables;

    private PdfReport(ExportData exportData, Flow flow) {
        this.exportData = exportData;
        this.flow = flow;
        patientCase = exportData.patientCase();
        evaluation = exportData.evaluation();
        tables = new Tables(flow, exportData);
    }

    public static void write(ExportData exportData, Path file) throws IOException {
        String product = "Apertura " + Version.current();
        try (PDDocument document = new PDDocument();
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            document.getDocumentInformation().setTitle("Plan report: " + exportData.planName());
            document.getDocumentInformation().setCreator(product);
            Flow flow = new Flow(document);
            PdfReport report = new PdfReport(exportData, flow);
            report.front();
            report.signatures();
            report.volumes();
            Scenarios scenarios = exportData.scenarios();
            if (scenarios != null) {
                ShiftSection.draw(flow, exportData.evaluation(), scenarios);
            }
            slices(
                    flow,
                    exportData.evaluation().dose(),
                    exportData.scale(),
                    exportData.referenceVoxel(),
                    "Dose slices");
            report.beams();
            flow.finish(
                    Tables.patient(exportData.patientCase().patient()) + " · "
                            + exportData.patientCase().name() + " · " + exportData.planName(),
                    product + " · "
                            + DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT)
                                    .format(exportData.created()) + " · Unapproved. " + ExportData.RESEARCH_ONLY);
            document.save(out);
        }
    }

    private void front() throws IOException {
        flow.paragraph("Plan report", new Style(20, Pen.TEXT, true));
        tables.overview();
        List<String> assumptions = exportData.caseNotes().assumptions();
        for (Note note : exportData.notes()) {
            if (!assumptions.contains(note.text())) {
                flow.paragraph(note.toString(), new Style(9, 0x8a4600, note.isWarning()));
            }
        }
        if (evaluation.results().isEmpty()) {
            flow.heading("Goals", 15);
            flow.paragraph("The plan has no goals.", Style.BODY);
        } else {
            flow.heading(
                    "Goals: " + evaluation.metCount() + " of "
                            + evaluation.results().size() + " met",
                    40);
            Tables.goals(flow, evaluation);
        }
        QualityTable.draw(flow, exportData);
        flow.heading("Settings", 60);
        tables.settings();
        if (!assumptions.isEmpty()) {
            flow.heading("How the case was read", 30);
            for (String note : assumptions) {
                flow.paragraph(note, Style.SMALL);
            }
        }
    }

    private void signatures() throws IOException {
        flow.heading("Review", 2 * SIGNATURE_HEIGHT);
        for (String role : List.of("Planned by", "Checked by")) {
            Box box = flow.block(SIGNATURE_HEIGHT);
            List<String> fields = List.of(role, "Date", "Signature");
            for (int i = 0; i < fields.size(); i++) {
                double x = box.x() + i * (box.width() + 12) / 3;
                flow.pen().line(Pen.MUTED, 0.5, x, box.bottom() - 11, x + (box.width() - 24) / 3, box.bottom() - 11);
                flow.pen().text(fields.get(i), x, box.bottom() - 2, 0, Style.SMALL);
            }
        }
    }

    private void volumes() throws IOException {
        List<StructureDose> doses = patientCase.structures().stream()
                .flatMap(structure -> evaluation.dose().in(structure).stream())
                .toList();
        flow.heading("Dose-volume histograms", DvhFigure.HEIGHT + 90);
        DvhFigure.draw(flow, evaluation, doses, List.of());
        if (!evaluation.results().isEmpty()) {
            flow.paragraph(
                    "A triangle is a goal, and points to the side on which the curve should pass: filled if met, hollow if missed. A diamond at half height is the limit of a mean or a gEUD.",
                    Style.SMALL);
        }
        if (doses.stream().anyMatch(dose -> dose.coveredShare() < 1)) {
            flow.paragraph("Curves and figures describe the part of each structure whose dose is known.", Style.SMALL);
        }
        Tables.statistics(flow, patientCase, doses);
    }

    /** Through a voxel, and through the hottest. */
    static void slices(Flow flow, Dose dose, DoseScale scale, int centre, String heading) throws IOException {
        Case patientCase = dose.patientCase();
        flow.heading(heading, 2 * SLICE_HEIGHT + 120);
        int hottest = dose.hottestVoxel();
        Vec3[] region = SliceFigure.region(patientCase);
        double width = (Flow.WIDTH - SLICE_GAP) / 2;
        List<Plane> planes = List.of(Plane.AXIAL, Plane.AXIAL, Plane.CORONAL, Plane.SAGITTAL);
        double top = 0;
        for (int i = 0; i < planes.size(); i++) {
            top = i % 2 == 0 ? flow.block(SLICE_HEIGHT + 20).y() : top;
            Box box = new Box(Flow.LEFT + i % 2 * (width + SLICE_GAP), top, width, SLICE_HEIGHT);
            new SliceFigure(dose, scale, planes.get(i), i == 1 ? hottest : centre, region, box)
                    .draw(flow.pen(), i == 1 ? ", through the greatest dose" : "");
        }
        DoseKey.draw(flow.pen(), flow.block(DoseKey.HEIGHT), scale, dose.maxGy());
        Map<String, Integer> colours = new LinkedHashMap<>();
        patientCase
                .structures()
                .forEach(structure -> colours.put(structure.name(), Palette.of(patientCase, structure)));
        flow.legend(colours);
        flow.paragraph(
                "Dashed lines are isodoses, and solid ones structures. Doses below the scale or outside the skin have no colour. Where the picture is hatched, the dose is unknown, not zero.",
                Style.SMALL);
    }

    private void beams() throws IOException {
        flow.heading("Beams, for one fraction", 60);
        tables.beams();
        tables.setUp();

        flow.heading("Apertures, in the order of delivery", ApertureFigure.ROW_HEIGHT + 50);
        flow.paragraph(
                "Seen from the source at the isocentre plane, in mm, with x to the right and y up. White is open, light grey is under"
                        + " the leaves and dark grey under the jaws. Targets are outlined in their colours. Each beam's first picture also has the skin and the organs with goals.",
                Style.SMALL);
        for (TreatmentBeam beam : exportData.delivery().beams()) {
            if (beam.isArc()) {
                flow.subheading(
                        "Arc " + beam.number() + ": gantry "
                                + exportData.saved().plan().arcs().get(beam.number() - 1)
                                + ", with some of its control points",
                        ArcFigure.HEIGHT);
                ArcFigure.draw(flow, beam, exportData.delivery().machine().speeds());
            } else {
                flow.subheading(
                        "Beam " + beam.number() + ": gantry "
                                + Tables.angle(beam.geometry().angle()),
                        ApertureFigure.ROW_HEIGHT);
            }
            new ApertureFigure(exportData, beam).draw(flow);
        }
    }
}
