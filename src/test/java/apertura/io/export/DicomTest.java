package apertura.io.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.ReferenceData;
import apertura.io.cases.CaseFiles;
import apertura.io.exportdata.ExportData;
import apertura.io.files.Folders;
import apertura.io.files.Json;
import apertura.io.hdf5.CaseFile;
import apertura.io.machine.Preset;
import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Palette;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Structure;
import apertura.model.Travel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The DICOM export in the eyes of dciodvfy and pydicom. */
class DicomTest {
    @TempDir
    Path temp;

    private Path export(ExportData exportData, String name) {
        new Export(Format.DICOM, temp.resolve(name)).write(exportData, false, Progress.NONE);
        return temp.resolve(name);
    }

    private Json readBack(ExportData exportData, String name) throws Exception {
        Path caseFile = temp.resolve(name + ".h5");
        CaseFile.write(exportData.patientCase(), caseFile, false, Progress.NONE);
        Json read = Tools.readBack(caseFile, export(exportData, name));
        double peakGy = exportData.evaluation().maxGy();
        assertEquals(peakGy, read.get("rebuiltPeakGy").number(), 1e-5 * peakGy);
        assertEquals(peakGy, read.get("storedPeakGy").number(), 1e-5 * peakGy);
        assertEquals(0, read.get("differenceGy").number(), 1e-5 * peakGy);
        assertEquals(
                exportData.delivery().mu(),
                read.get("mu").number(),
                1e-6 * exportData.delivery().mu());
        List<Structure> structures = exportData.patientCase().structures();
        assertEquals(structures.size(), read.get("structures").list().size());
        for (int s = 0; s < structures.size(); s++) {
            Json region = read.get("structures").list().get(s);
            assertEquals(
                    0, region.get("wrongVoxels").integer(), structures.get(s).name());
            assertEquals(
                    Palette.of(exportData.patientCase(), structures.get(s)),
                    region.get("rgb").integer());
        }
        return read;
    }

    private static ExportData odd(Case patientCase, Machine machine, boolean anonymise) {
        return Plans.export(
                patientCase,
                "Müller's long-named plan",
                new SavedPlan(OddCase.PLAN, OddCase.GOALS, null, null),
                machine,
                anonymise);
    }

    private static Case withoutCt(Case c) {
        return new Case(c.name(), c.grid(), c.rows(), null, c.structures(), c.beams(), c.provenance());
    }

    private static List<String> identity(Json read) {
        return read.get("identity").list().stream().map(Json::text).toList();
    }

    @Test
    void dciodvfyFindsNoError() throws Exception {
        Path full = export(odd(OddCase.build(), Machine.GENERIC, false), "full");
        Path bare = export(
                Plans.export(withoutCt(OddCase.build()), "", SavedPlan.of(OddCase.PLAN), Preset.MLC160.machine(), true),
                "bare");
        assertEquals(
                List.of(15, 3),
                List.of(Folders.list(full).size(), Folders.list(bare).size()));
        for (Path folder : List.of(full, bare)) {
            for (Path file : Folders.list(folder)) {
                String verdict = Tools.run("dciodvfy", file);
                assertTrue(verdict.matches("(?s).*(CTImage|RTPlan|RTDose|RTStructureSet).*"), verdict);
                assertFalse(verdict.contains("Error"), file + verdict);
            }
        }
    }

    @Test
    void anAwkwardCaseComesBackWhole() throws Exception {
        Json read = readBack(odd(OddCase.build(), Machine.GENERIC, false), "odd");
        assertEquals(List.of("Müller^Žofia", "ID-4711", "1.2.3.4", "1.2.3.5"), identity(read));
        assertEquals("FFP", read.get("position").text());
        assertEquals(
                List.of(
                        "Body",
                        "PTV",
                        OddCase.RING,
                        OddCase.FORMULA,
                        "../.._escape",
                        "Ж".repeat(32),
                        "Ж".repeat(30) + " (2)"),
                read.get("structures").list().stream()
                        .map(s -> s.get("name").text())
                        .toList());
        assertTrue(read.get("planComment").text().contains("Monitor units are nominal"));
        assertTrue(read.get("doseComment").text().contains("recalculated by a commissioned system"));
        assertTrue(read.get("doseComment").text().contains("unknown, not zero, in 16.7%"));
    }

    @Test
    void aCalibratedMachineWithFinerLeavesGivesTheSameDose() throws Exception {
        Machine preset = Preset.MLC120HD.machine();
        Machine machine = new Machine("Linac 1", 10, preset.leafBoundariesMm(), preset.limits(), preset.speeds(), 4);
        Json read = readBack(odd(withoutCt(OddCase.build()), machine, false), "fine");
        assertEquals((30 + 12.5 + 20) * 4 / 5, read.get("mu").number(), 1e-6);
        assertFalse(read.get("planComment").text().contains("nominal"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHeadWithoutXJawsHidesEveryClosedPairBehindAYJaw(boolean tracking) throws Exception {
        Machine preset = Preset.MLC160.machine();
        Machine.Limits limits =
                tracking ? preset.limits() : new Machine.Limits(200, 150, 200, 0, 0, true, false, false, Travel.FREE);
        ExportData exportData =
                odd(OddCase.build(), new Machine("M", 0, preset.leafBoundariesMm(), limits, preset.speeds(), 1), false);
        readBack(exportData, "out");
        RawDicom plan = RawDicom.read(temp.resolve("out/rtplan.dcm"));
        assertEquals(Set.of("ASYMY", "MLCX"), Set.copyOf(plan.texts(0x300A_00B8)));
        assertEquals(tracking ? 2 : 4, plan.numbers(0x300A_0080)[0]);
        List<String> positions = plan.texts(0x300A_011C);
        assertEquals(4 * 4, positions.size());
        for (int point = 0; point < positions.size(); point += 2) {
            double[] y = RawDicom.numbers(positions.get(point));
            double[] leaves = RawDicom.numbers(positions.get(point + 1));
            for (int pair = 0; pair < 80; pair++) {
                double centreMm = 5 * pair - 197.5;
                assertEquals(centreMm > y[0] && centreMm < y[1], leaves[pair] < leaves[80 + pair]);
            }
        }
    }

    @Test
    void beamsStateTheirDoseDistanceAndFluenceMode() throws IOException {
        Machine generic = Machine.GENERIC;
        ExportData exportData = odd(
                OddCase.build(),
                new Machine("M", 6, List.of(), generic.limits(), generic.speeds(), 1, true, generic.dosimetry()),
                false);
        RawDicom plan = RawDicom.read(export(exportData, "out").resolve("rtplan.dcm"));
        double courseGy = exportData.evaluation().dose().atVoxel(OddCase.GRID.voxelAt(plan.point(0x300A_0018)));
        assertEquals(
                courseGy,
                5
                        * plan.texts(0x300A_0084).stream()
                                .mapToDouble(Double::parseDouble)
                                .sum(),
                1e-6);
        // The lateral beam meets the body at x = 14.5 mm, 13.5 mm before the isocentre.
        assertEquals(
                "986.5", plan.texts(0x300A_0130).get(plan.texts(0x300A_0130).size() - 1));
        assertEquals(List.of("NON_STANDARD", "FFF"), List.of(plan.text(0x3002_0051), plan.text(0x3002_0052)));
        assertEquals(List.of(), plan.texts(0x0012_0062));

        RawDicom other = RawDicom.read(
                export(odd(OddCase.build(), generic, true), "other").resolve("rtplan.dcm"));
        assertEquals(List.of("STANDARD", "YES"), List.of(other.text(0x3002_0051), other.text(0x0012_0062)));
        assertNotEquals(plan.text(0x0008_0018), other.text(0x0008_0018));
    }

    @Test
    void theReportNamesTheRtPlanAndCarriesTheImportsNotes() throws IOException {
        Case c = OddCase.build();
        Case noted = new Case(
                c.name(),
                c.grid(),
                c.rows(),
                c.ct(),
                c.structures(),
                c.beams(),
                c.provenance().noting(Note.of("Supine was assumed.")).noting(Note.warning("a scenario.")));
        Path dicom = export(odd(noted, Machine.GENERIC, false), "dicom");
        new Export(Format.PDF, temp.resolve("r.pdf")).write(odd(noted, Machine.GENERIC, false), false, Progress.NONE);
        new Export(Format.CSV, temp.resolve("csv")).write(odd(noted, Machine.GENERIC, false), false, Progress.NONE);
        try (PDDocument document = Loader.loadPDF(temp.resolve("r.pdf").toFile())) {
            String report = new PDFTextStripper().getText(document);
            for (String part :
                    List.of(RawDicom.read(dicom.resolve("rtplan.dcm")).text(0x0008_0018), "SSD", "987", "Checked by")) {
                assertTrue(report.contains(part), part);
            }
            for (String text : List.of(
                    report,
                    Files.readString(temp.resolve("csv/notes.csv")),
                    RawDicom.read(dicom.resolve("rtdose.dcm")).text(0x0020_4000))) {
                assertTrue(text.contains("Supine was assumed.") && text.contains("a scenario."), text);
            }
        }
    }

    @Test
    void anonymisedExportsOfOneCaseShareAStudyAndHoldNoIdentity() throws Exception {
        ExportData exportData = odd(OddCase.build(), Machine.GENERIC, true);
        assertEquals(identity(readBack(exportData, "first")), identity(readBack(exportData, "second")));
        for (Path file : Folders.list(temp.resolve("first"))) {
            assertFalse(Files.readString(file, StandardCharsets.ISO_8859_1)
                    .matches("(?s).*(ller['^]|ID-4711|1\\.2\\.3\\.[45]).*"));
        }
    }

    @Test
    void theCerrPelvisComesBackWhole() throws Exception {
        Case pelvis = CaseFiles.open(ReferenceData.path("data/cerr/pelvis.mat"), Progress.NONE);
        Beam beam = pelvis.beams().get(1);
        List<Aperture> apertures = beam.beamlets().stream()
                .map(b -> new Aperture(100 + b.xMm(), List.of(new Leaf(b.yMm(), b.leftMm(), b.rightMm()))))
                .toList();
        Plan plan = new Plan(30, List.of(new PlanBeam(beam.angle(), apertures)));
        readBack(Plans.export(pelvis, "Plan", SavedPlan.of(plan), Machine.GENERIC, false), "cerr");
    }
}
