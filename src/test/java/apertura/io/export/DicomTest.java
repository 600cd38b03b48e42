package apertura.io.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
import apertura.model.Palette;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Structure;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
        return ExportData.of(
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
                ExportData.of(
                        withoutCt(OddCase.build()), "", SavedPlan.of(OddCase.PLAN), Preset.MLC160.machine(), true),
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
        readBack(ExportData.of(pelvis, "Plan", SavedPlan.of(plan), Machine.GENERIC, false), "cerr");
    }
}
