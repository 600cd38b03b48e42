package apertura.io.pdf;

import apertura.dose.Evaluation;
import apertura.dose.StructureDose;
import apertura.dose.delivery.TreatmentBeam;
import apertura.io.exportdata.ExportData;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.io.pdf.SliceFigure.Plane;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Grid;
import apertura.model.Palette;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.model.Version;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.pdfbox.pdmodel.PDDocument;

/** The plan's report: what it says, and in which order. */
public final class PdfReport {
    private static final double SLICE_HEIGHT = 200;
    private static final double SLICE_GAP = 10;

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
            report.volumes();
            report.slices();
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
        for (String note : exportData.notes()) {
            flow.paragraph(note, new Style(9, 0x8a4600, false));
        }
        if (evaluation.results().isEmpty()) {
            flow.heading("Goals", 15);
            flow.paragraph("The plan has no goals.", Style.BODY);
        } else {
            flow.heading(
                    "Goals: " + evaluation.metCount() + " of "
                            + evaluation.results().size() + " met",
                    40);
            tables.goals();
        }
        flow.heading("Settings", 60);
        tables.settings();
        if (!patientCase.provenance().notes().isEmpty()) {
            flow.heading("How the case was read", 30);
            for (String note : patientCase.provenance().notes()) {
                flow.paragraph(note, Style.SMALL);
            }
        }
    }

    private void volumes() throws IOException {
        List<StructureDose> doses = patientCase.structures().stream()
                .flatMap(structure -> evaluation.dose().in(structure).stream())
                .toList();
        flow.heading("Dose-volume histograms", DvhFigure.HEIGHT + 90);
        DvhFigure.draw(flow, evaluation, doses);
        if (!evaluation.results().isEmpty()) {
            flow.paragraph(
                    "A triangle is a goal, and points to the side on which the curve should pass: filled if met, hollow if missed.",
                    Style.SMALL);
        }
        if (doses.stream().anyMatch(dose -> dose.coveredShare() < 1)) {
            flow.paragraph("Curves and figures describe the part of each structure whose dose is known.", Style.SMALL);
        }
        tables.statistics(doses);
    }

    private void slices() throws IOException {
        flow.heading("Dose slices", 2 * SLICE_HEIGHT + 120);
        int hottest = evaluation.dose().hottestVoxel();
        int centre = evaluation.targets().isEmpty()
                ? isocentre(hottest)
                : middle(evaluation.targets().get(0).structure());
        Vec3[] region = SliceFigure.region(patientCase);
        double width = (Flow.WIDTH - SLICE_GAP) / 2;
        List<Plane> planes = List.of(Plane.AXIAL, Plane.AXIAL, Plane.CORONAL, Plane.SAGITTAL);
        double top = 0;
        for (int i = 0; i < planes.size(); i++) {
            top = i % 2 == 0 ? flow.block(SLICE_HEIGHT + 20).y() : top;
            Box box = new Box(Flow.LEFT + i % 2 * (width + SLICE_GAP), top, width, SLICE_HEIGHT);
            new SliceFigure(exportData, planes.get(i), i == 1 ? hottest : centre, region, box)
                    .draw(flow.pen(), i == 1 ? ", through the greatest dose" : "");
        }
        Box scale = flow.block(24);
        SliceFigure.scale(flow.pen(), scale, exportData.referenceGy());
        Map<String, Integer> colours = new LinkedHashMap<>();
        patientCase
                .structures()
                .forEach(structure -> colours.put(structure.name(), Palette.of(patientCase, structure)));
        flow.legend(colours);
        flow.paragraph(
                "Doses below the scale have no colour. Where the picture is hatched, the dose is unknown, not zero.",
                Style.SMALL);
    }

    private int isocentre(int otherwise) {
        int voxel = patientCase
                .grid()
                .voxelAt(exportData.delivery().beams().get(0).geometry().isocenterMm());
        return voxel < 0 ? otherwise : voxel;
    }

    /** The structure's own voxel that is nearest to its centre, which may lie outside it. */
    private int middle(Structure structure) {
        Grid grid = patientCase.grid();
        Vec3 centre = new Vec3(mean(structure, Vec3::x), mean(structure, Vec3::y), mean(structure, Vec3::z));
        return Arrays.stream(structure.voxels())
                .boxed()
                .min(Comparator.comparingDouble(voxel -> {
                    Vec3 off = grid.centreMm(voxel).minus(centre);
                    return off.x() * off.x() + off.y() * off.y() + off.z() * off.z();
                }))
                .orElseThrow();
    }

    private double mean(Structure structure, ToDoubleFunction<Vec3> axis) {
        return Arrays.stream(structure.voxels())
                .mapToObj(patientCase.grid()::centreMm)
                .mapToDouble(axis)
                .average()
                .orElseThrow();
    }

    private void beams() throws IOException {
        flow.heading("Beams, for one fraction", 60);
        tables.beams();
        ApertureFigure figure = new ApertureFigure(exportData);
        flow.heading("Apertures, in the order of delivery", ApertureFigure.ROW_HEIGHT + 50);
        flow.paragraph(
                "Seen from the source, " + Decimals.plain(figure.sideMm())
                        + " mm square at the isocentre plane, x to the right and y up. White is open, light grey is under"
                        + " the leaves and dark grey under the jaws. Targets are outlined in their colours.",
                Style.SMALL);
        for (TreatmentBeam beam : exportData.delivery().beams()) {
            flow.subheading(
                    "Beam " + beam.number() + ": gantry "
                            + Tables.angle(beam.geometry().angle()),
                    ApertureFigure.ROW_HEIGHT);
            figure.draw(flow, beam);
        }
    }
}
