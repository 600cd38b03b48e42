package apertura.io.cases;

import static apertura.io.MarkedPatient.part;
import static apertura.io.MatWriter.struct;
import static apertura.io.Refusals.assertRefused;
import static apertura.io.TinyPatient.assertNear;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.io.MarkedPatient;
import apertura.io.MatWriter;
import apertura.io.TinyPatient;
import apertura.io.hdf5.CaseFile;
import apertura.io.plan.Fingerprint;
import apertura.io.plan.PlanFile;
import apertura.model.Aperture;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.PatientPosition;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What matRad and CERR leave unsaid, and what must be made of it. */
class SourceQuirksTest {
    private static final MarkedPatient PATIENT = new MarkedPatient(9, 5, 8, 30, 120);

    @TempDir
    Path temp;

    private Case open(Map<String, Object> source) throws IOException {
        return CaseFiles.open(MatWriter.write(Files.createTempFile(temp, "in", ".mat"), source), Progress.NONE);
    }

    private static String warnings(Case c) {
        return String.join(" ", CaseNotes.of(c, c.beams()).warnings());
    }

    private static void assertHas(String fragment, String text) {
        assertTrue(text.contains(fragment), text);
    }

    private static byte[] plan(String fingerprint, String beam) {
        return ("{\"format\": \"apertura-plan\", \"version\": 1, \"fractions\": 1, "
                        + (fingerprint.isEmpty()
                                ? ""
                                : "\"caseFingerprint\": \"" + fingerprint + "\", \"settings\": {\"required\": [{" + beam
                                        + "}]}, ")
                        + "\"beams\": [{" + beam
                        + ", \"apertures\": [{\"weight\": 1, \"leaves\": [{\"yMm\": 6, \"leftMm\": 0, \"rightMm\": 12}]}]}]}")
                .getBytes(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @CsvSource({
        "30, 0, ''",
        "31, 1, ''",
        "210, 0, opposite side",
        "45, 0, 14 degrees off",
        "120, 0, degrees off",
        "30, 8, 8 mm from"
    })
    void aBeamIsCheckedAgainstItsOwnDose(double gantryDeg, double shiftMm, String fault) throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        Vec3 at = PATIENT.markerMm;
        part(source, "stf", 0).putAll(struct("gantryAngle", gantryDeg, "isoCenter", new double[] {
            at.x(), at.y(), at.z() + shiftMm
        }));
        Case c = open(source);
        assertEquals(fault.isEmpty(), warnings(c).isEmpty(), warnings(c));
        assertHas(fault, warnings(c));
        Plan plan = new Plan(
                1,
                List.of(new PlanBeam(c.beams().get(0).angle(), List.of(new Aperture(1, List.of(new Leaf(6, 0, 12)))))));
        assertHas(
                fault,
                Plans.export(c, "p", SavedPlan.of(plan), Machine.GENERIC, true)
                        .notes()
                        .toString());
    }

    @Test
    void unevenSlicesKeepTheCtOnItsContours() throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        double[] z = IntStream.range(0, MarkedPatient.N)
                .mapToDouble(k -> 85 + (k < 4 ? 12 * k : 24 + 6 * k))
                .toArray();
        for (String grid : List.of("ctGrid", "doseGrid")) {
            part(source, "dij", grid).put("z", z);
            part(source, "dij", grid, "resolution").put("z", 12);
        }
        Case c = open(source);
        List<Vec3> bright = IntStream.range(0, c.ct().hu().length)
                .filter(v -> c.ct().hu()[v] > 500)
                .mapToObj(c.ct().grid()::centreMm)
                .toList();
        assertEquals(
                List.of(z[8], z[9]), bright.stream().map(Vec3::z).distinct().toList());
        assertEquals(
                bright,
                Arrays.stream(c.structure("PTV").voxels())
                        .mapToObj(c.grid()::centreMm)
                        .toList());
        assertEquals(
                TinyPatient.dose(open(PATIENT.matRad("HFS")), 0, 0).maxGy(),
                TinyPatient.dose(c, 0, 0).maxGy());
    }

    @Test
    void anIsocentreOfVersion2IsAVoxelNumberEvenWhereAPositionWouldLieNearerTheTarget() throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        part(source, "dij", "doseGrid").remove("cubeCoordOffset");
        for (String grid : List.of("ctGrid", "doseGrid")) {
            Stream.of("x", "y", "z")
                    .forEach(axis -> part(source, "dij", grid)
                            .put(
                                    axis,
                                    IntStream.range(0, MarkedPatient.N)
                                            .mapToDouble(i -> 6 * i - 3)
                                            .toArray()));
        }
        Stream.of(0, 1).forEach(b -> part(source, "stf", b).put("isoCenter", new double[] {57, 33, 51}));
        assertNear(new Vec3(48, 24, 42), open(source).beams().get(0).geometry().isocenterMm(), 1e-9);
    }

    @Test
    void voxelsThatWereNeverComputedAreUnknown() throws IOException {
        Case c = open(PATIENT.matRad("HFS", MarkedPatient.N, false));
        Dose dose = TinyPatient.dose(c, 0, 0);
        assertArrayEquals(
                c.structure("PTV").voxels(),
                IntStream.range(0, c.grid().voxelCount())
                        .filter(v -> !Double.isNaN(dose.atVoxel(v)))
                        .toArray());
        assertHas("no dose for 4088 of 4096 voxels", c.provenance().notes().toString());
    }

    @Test
    void aStructureThatTheDoseGridClipsKeepsItsVolume() throws IOException {
        Case c = open(PATIENT.matRad("HFS", 9, true));
        assertEquals(8 * 0.216, c.volumeCc(c.structure("PTV")), 1e-9);
        assertEquals(
                0.5,
                TinyPatient.dose(c, 0, 0).in(c.structure("PTV")).orElseThrow().coveredShare());
        assertEquals(16 * 16 * 9, c.rows().covered(c.structure("Body")));
    }

    @Test
    void targetVoxelsThatNoBeamletReachesAreReported() throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        source.put(
                "cst",
                new MatWriter.Cell(
                        2,
                        List.of(
                                0,
                                1,
                                "PTV",
                                "Body",
                                "TARGET",
                                "OAR",
                                new double[] {1, 2, 2198},
                                IntStream.rangeClosed(1, 4096).asDoubleStream().toArray())));
        assertHas("No beamlet reaches 2 of the 3 voxels of PTV", warnings(open(source)));
    }

    @ParameterizedTest
    @CsvSource({"rndScen, 5, random set-up error of 5.0 mm", "rndScen, 0, ''", "wcScen, 0, ''", "'', -1, Nothing shows"
    })
    void onlyANominalFirstScenarioPassesWithoutAWarning(String model, double shiftMm, String warning)
            throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        Object matrix = ((MatWriter.Cell) part(source, "dij").get("physicalDose"))
                .elements()
                .get(0);
        part(source, "dij")
                .put("physicalDose", new MatWriter.Cell(2, List.of(matrix, new double[0], new double[0], matrix)));
        if (shiftMm >= 0) {
            part(source, "pln")
                    .put(
                            "multScen",
                            struct("model", model, "isoShift", new MatWriter.Array(new int[] {2, 3}, new double[] {
                                0, 3, shiftMm, 0, 0, 0
                            })));
        }
        Case c = open(source);
        assertEquals(warning.isEmpty(), warnings(c).isEmpty());
        assertHas(warning, warnings(c));
        assertHas("f 2 scenarios", c.provenance().notes().toString());
    }

    @Test
    void beamsRaysAndVoxelsMayCountFromZero() throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        source.put(
                "cst",
                new MatWriter.Cell(
                        2,
                        ((MatWriter.Cell) source.get("cst"))
                                .elements().stream()
                                        .map(cell -> cell instanceof MatWriter.Cell voxels
                                                ? Arrays.stream((double[]) voxels.elements()
                                                                .get(0))
                                                        .map(index -> index - 1)
                                                        .toArray()
                                                : cell)
                                        .toList()));
        part(source, "dij").putAll(struct("beamNum", new double[] {0, 0, 0, 0, 1, 1, 1, 1}, "rayNum", new double[] {
            0, 1, 2, 3, 0, 1, 2, 3
        }));
        assertEquals(Fingerprint.of(open(PATIENT.matRad("HFS"))), Fingerprint.of(open(source)));
    }

    @Test
    void aWholeFieldMatrixIsRefusedAsThat() {
        Map<String, Object> source = PATIENT.matRad("HFS");
        part(source, "stf", 1).put("bixelWidth", "field");
        assertRefused(() -> open(source), "whole-field", "DICOM");
    }

    @Test
    void everyPartOfANameIsKept() throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        part(source, "ct", "dicomInfo")
                .put(
                        "PatientName",
                        struct(
                                "FamilyName",
                                "DOE",
                                "GivenName",
                                "JANE",
                                "MiddleName",
                                "ANN",
                                "NamePrefix",
                                "",
                                "NameSuffix",
                                "JR"));
        assertEquals("DOE^JANE^ANN^^JR", open(source).patient().name());
    }

    @Test
    void beamsThatRepeatTheirAnglesAreToldApart() throws IOException {
        Map<String, Object> source = PATIENT.matRad("HFS");
        part(source, "stf", 1).put("gantryAngle", 390);
        Case c = open(source);
        String angles = "\"gantryDeg\": 30, \"couchDeg\": 0";
        assertRefused(() -> PlanFile.fromBytes(plan("", angles), c), "2 beams at gantry 30", "occurrence");
        SavedPlan second = PlanFile.fromBytes(plan(Fingerprint.of(c), angles + ", \"occurrence\": 2"), c);
        Evaluation evaluation = Plans.evaluate(c, second.plan(), GoalSet.EMPTY);
        assertEquals(TinyPatient.dose(c, 1, 3).hottestVoxel(), evaluation.dose().hottestVoxel());
        assertEquals(
                second.plan(),
                PlanFile.fromBytes(PlanFile.toBytes(second, c, evaluation), c).plan());
    }

    /** The fingerprints are those that the first release wrote for these sources. */
    @ParameterizedTest
    @CsvSource({
        "prone, 3cbce03271917918, 0, 300",
        "clipped, b62e637b3d9cc235, 0, 120",
        "feet first, c7e3af6aa0dbaee5, 20, 240"
    })
    void aPlanOfTheReleaseStillFindsItsBeam(String kind, String fingerprint, int couchDeg, double gantryNowDeg)
            throws IOException {
        Case source = open(
                switch (kind) {
                    case "prone" -> PATIENT.matRad("HFP");
                    case "clipped" -> PATIENT.matRad("HFS", 9, true);
                    default ->
                        PATIENT.cerr(PatientPosition.FFS, PatientPosition.HFS, PatientPosition.HFS, 90, couchDeg);
                });
        Path file = temp.resolve("case.h5");
        CaseFile.write(source, file, false, Progress.NONE);
        for (Case c : List.of(source, CaseFiles.open(file, Progress.NONE))) {
            assertNotEquals(fingerprint, Fingerprint.of(c));
            SavedPlan saved = PlanFile.fromBytes(plan(fingerprint, "\"gantryDeg\": 120, \"couchDeg\": " + couchDeg), c);
            assertEquals(
                    new BeamAngle(gantryNowDeg, 0), saved.plan().beams().get(0).angle());
            assertEquals(List.of(c.beams().get(1).angle()), saved.settings().required());
        }
    }
}
