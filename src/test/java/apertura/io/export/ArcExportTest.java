package apertura.io.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.Fields;
import apertura.dose.Dose;
import apertura.dose.pencil.PencilBeamEngine;
import apertura.dose.phantom.PelvisPhantom;
import apertura.io.cases.CaseFiles;
import apertura.io.cases.ImportOptions;
import apertura.io.exportdata.ExportData;
import apertura.io.goals.GoalFiles;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.Metric;
import apertura.model.Progress;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.planning.Planner;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArcExportTest {
    private static final Case PELVIS = new PelvisPhantom(12, 90, 20).build();

    @TempDir
    Path temp;

    private static Outcome arcs(Case patientCase) {
        Settings settings = Settings.DEFAULT.toBuilder()
                .set(Setting.ARCS, 2)
                .set(Setting.ARC_FROM, 300)
                .set(Setting.ARC_TO, 60)
                .iterations(10)
                .build();
        return Planner.plan(Plans.request(patientCase, GoalFiles.parse("PTV70: Rx 70 Gy"), settings), Monitor.NONE);
    }

    private Path export(Case patientCase, Outcome outcome, Format format, String name) {
        ExportData data = Plans.export(
                patientCase, "Arcs", outcome.saved(), outcome.saved().machine().orElse(Machine.GENERIC), false);
        new Export(format, temp.resolve(name)).write(data, false, Progress.NONE);
        return temp.resolve(name);
    }

    @Test
    void pydicomFindsADynamicBeamForEachArcAndDciodvfyNoError() throws Exception {
        Path plan = export(PELVIS, arcs(PELVIS), Format.DICOM, "dicom").resolve("rtplan.dcm");
        assertFalse(Tools.run("dciodvfy", plan).contains("Error"));
        String read = Tools.python("-c", """
                import sys, pydicom
                for b in pydicom.dcmread(sys.argv[1]).BeamSequence:
                    p = b.ControlPointSequence
                    w = [float(x.CumulativeMetersetWeight) for x in p]
                    print(b.BeamType, b.NumberOfControlPoints, int(p[0].GantryAngle), int(p[-1].GantryAngle),
                          *sorted({x.GantryRotationDirection for x in p[:-1]}), p[-1].GantryRotationDirection, w == sorted(w), w[0], w[-1])
                """, plan);
        assertEquals(
                List.of("DYNAMIC 31 300 60 CW NONE True 0.0 1.0", "DYNAMIC 31 60 300 CC NONE True 0.0 1.0"),
                read.lines().toList());
    }

    @Test
    void theExportedPlanGivesTheEnginesDoseAgain() {
        Case ct = PELVIS.withoutBeams();
        Outcome outcome = arcs(ct);
        Case read = CaseFiles.open(export(ct, outcome, Format.DICOM, "dicom"), ImportOptions.DEFAULT, Progress.NONE);
        Machine machine = outcome.plan().requireMachine();
        Dose again = new PencilBeamEngine(ct, machine)
                .dose(Fields.of(ct, read.clinic().plans().get(0), machine), Progress.NONE);
        for (Structure structure : ct.structures()) {
            double gy = outcome.evaluation().dose().in(structure).orElseThrow().value(Metric.Statistic.MEAN);
            assertEquals(
                    gy, again.in(structure).orElseThrow().value(Metric.Statistic.MEAN), 0.005 * gy, structure.name());
        }
    }

    @Test
    void theTablesAndTheReportFollowTheGantry() throws IOException {
        Outcome outcome = arcs(PELVIS);
        List<String> leaves =
                Files.readAllLines(export(PELVIS, outcome, Format.CSV, "csv").resolve("leaves.csv"));
        assertEquals(
                31,
                leaves.stream()
                        .skip(1)
                        .map(line -> line.split(",", -1)[1])
                        .distinct()
                        .count());
        try (PDDocument report =
                Loader.loadPDF(export(PELVIS, outcome, Format.PDF, "report.pdf").toFile())) {
            String text = new PDFTextStripper().getText(report);
            assertTrue(
                    text.contains("Arc 2: gantry 60° to 300° counter-clockwise") && text.contains("MU a degree"), text);
        }
    }
}
