package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Sites;
import apertura.evaluation.Evaluation;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.GoalFiles;
import apertura.io.goals.Protocol;
import apertura.io.hdf5.CaseFile;
import apertura.model.Aperture;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Leaf;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.Vec3;
import apertura.planning.SmallCases;
import apertura.workflow.ClinicFiles;
import apertura.workflow.LeafErrors;
import apertura.workflow.OpenPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Beams by hand, conformal fields, edits and stereotactic plans, through the commands. */
class SiteCommandsTest {
    @TempDir
    Path temp;

    private Path patient;
    private Path goals;

    private void write(Case site, String text) throws IOException {
        patient = temp.resolve("case.h5");
        CaseFile.write(site, patient, false, Progress.NONE);
        goals = Files.writeString(temp.resolve("goals.txt"), text);
    }

    private String plan(int status, String name, String options) {
        return Commands.run(
                status,
                Stream.concat(
                                Stream.of("plan", patient, "--goals", goals, "-o", temp.resolve(name)),
                                Stream.of(options.split(" ")))
                        .toArray());
    }

    private OpenPlan open(String name) {
        return OpenPlan.read(temp.resolve(name), CaseFiles.open(patient, Progress.NONE));
    }

    private static double gyAt(OpenPlan plan, double xMm, double yMm) {
        return plan.course(Progress.NONE).planned().between(xMm, yMm, 0);
    }

    @Test
    void conformalFieldsByHandAreEditedAndNormalised() throws IOException {
        write(Sites.breast(), "Deep: Rx 8 Gy\nDeep: Dmean >= 8 Gy");
        plan(0, "plan.json", "--gantry 0,180/0/90:10@-38/0/0 --isocenter -40,0,0 --conformal 8 --fractions 1");
        OpenPlan plan = open("plan.json");
        List<BeamGeometry> beams =
                plan.plan().beams().stream().map(PlanBeam::geometry).toList();
        assertEquals(
                List.of(
                        new BeamGeometry(new BeamAngle(0, 0), 0, 1000, new Vec3(-40, 0, 0), 6),
                        new BeamGeometry(new BeamAngle(180, 0), 90, 1000, new Vec3(-38, 0, 0), 10)),
                beams);
        assertEquals(2, plan.saved().settings().beams().size());
        assertEquals(2, plan.plan().apertureCount());
        assertEquals(
                28,
                plan.plan().beams().get(0).apertures().get(0).leaves().stream()
                        .mapToDouble(Leaf::rightMm)
                        .max()
                        .orElseThrow(),
                2.5);

        Commands.run(
                0,
                "normalise",
                patient,
                temp.resolve("plan.json"),
                "--at",
                "isocentre",
                "--to",
                "9 Gy",
                "-o",
                temp.resolve("nine.json"));
        assertEquals(9, gyAt(open("nine.json"), -40, 0), 1e-3);

        Commands.run(
                0,
                "edit",
                patient,
                temp.resolve("plan.json"),
                "--beam",
                1,
                "--mu",
                100,
                "--leaf",
                "2.5,-60,28",
                "--leaf",
                "-2.5,-60,28",
                "-o",
                temp.resolve("edited.json"));
        assertEquals(100, open("edited.json").plan().beams().get(0).weight());
        assertTrue(gyAt(open("edited.json"), -90, 0) > gyAt(plan, -90, 0) + 0.2);
        Commands.run(
                2, "edit", patient, temp.resolve("plan.json"), "--beam", 3, "--mu", 100, "-o", temp.resolve("no.json"));
        Commands.run(
                2,
                "edit",
                patient,
                temp.resolve("plan.json"),
                "--beam",
                1,
                "--leaf",
                "1,-9,9",
                "-o",
                temp.resolve("no.json"));

        Commands.run(
                0, "export", patient, temp.resolve("plan.json"), "--format", "dicom", "-o", temp.resolve("exported"));
        plan(0, "again.json", "--conformal 8 --beams-of " + temp.resolve("exported/rtplan.dcm"));
        assertEquals(
                beams,
                open("again.json").plan().beams().stream()
                        .map(PlanBeam::geometry)
                        .toList());
    }

    @Test
    void beamsByHandPickAmongACasesOwn() throws IOException {
        write(SmallCases.PELVIS, GoalFiles.format(SmallCases.GOALS));
        String report =
                plan(0, "plan.json", "--gantry 0,120,240 --iterations 12 --curves " + temp.resolve("curves.csv"));
        assertEquals(
                List.of(0.0, 120.0, 240.0),
                open("plan.json").plan().beams().stream()
                        .map(beam -> beam.angle().gantryDeg())
                        .toList());
        assertFalse(report.contains("Φ"), report);
        assertEquals(1 + 12, Files.readAllLines(temp.resolve("curves.csv")).size());
        assertTrue(plan(2, "no.json", "--gantry 7").contains("no beam at gantry 7"));
        assertTrue(plan(2, "no.json", "--gantry 0,0").contains("listed twice"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLeafErrorMovesTheDoseAsThePlanWithThoseLeavesDoes(boolean onMatrices) throws IOException {
        write(
                onMatrices ? SmallCases.PELVIS : Sites.breast(),
                onMatrices ? "PTV70: Dmean >= 70 Gy" : "Deep: Dmean >= 8 Gy");
        plan(0, "plan.json", onMatrices ? "--iterations 12" : "--gantry 0,90 --conformal 0");
        OpenPlan plan = open("plan.json");
        LeafErrors errors = LeafErrors.of(plan, plan.saved().goals(), 1, Progress.NONE);
        double plannedGy = errors.planned().get(0).value();
        assertTrue(
                errors.wider().get(0).value() > 1.002 * plannedGy
                        && errors.narrower().get(0).value() < 0.998 * plannedGy,
                errors.rows().toString());
        if (!onMatrices) {
            Plan wider = new Plan(
                    plan.fractions(),
                    plan.plan().beams().stream()
                            .map(beam -> beam.with(beam.apertures().stream()
                                    .map(open -> new Aperture(
                                            open.weight(),
                                            open.leaves().stream()
                                                    .map(leaf ->
                                                            new Leaf(leaf.yMm(), leaf.leftMm() - 1, leaf.rightMm() + 1))
                                                    .toList()))
                                    .toList()))
                            .toList(),
                    plan.plan().machine());
            assertEquals(
                    plan.with(plan.saved().with(wider))
                            .evaluate(plan.saved().goals(), Progress.NONE)
                            .results()
                            .get(0)
                            .value(),
                    errors.wider().get(0).value(),
                    0.005);
        }
        assertTrue(Commands.run(0, "evaluate", patient, temp.resolve("plan.json"), "--goals", goals, "--leaf-error")
                .contains("Leaves 1 mm further out"));
    }

    @Test
    void aStereotacticPlanPeaksFallsOffSteeplyAndKeepsItsFineGrid() throws IOException {
        write(Sites.head(), "PTV: Rx 20 Gy\nPTV: V20 >= 95%\nPTV: R50 <= 5.5");
        String report = plan(0, "plan.json", "--stereotactic --fractions 1 --max-apertures 24");
        OpenPlan plan = open("plan.json");
        Evaluation evaluation = plan.evaluate(plan.saved().goals(), Progress.NONE);
        assertEquals(3, evaluation.metCount(), report);
        assertEquals(evaluation.maxGy(), evaluation.results().get(2).value());
        assertTrue(evaluation.maxGy() > 1.2 * 20 && !report.contains("Hot spot") && !report.contains("uneven"), report);
        assertTrue(plan.plan().beams().stream().anyMatch(beam -> beam.angle().couchDeg() != 0));
        assertEquals(2, report.split("its part at", -1).length - 1, report);
        assertTrue(report.contains(Decimals.fixed(evaluation.results().get(1).value(), 2)), report);

        Commands.run(
                0, "export", patient, temp.resolve("plan.json"), "--format", "dicom", "-o", temp.resolve("exported"));
        DoseGrid exported = ClinicFiles.find(temp.resolve("exported/rtdose.dcm"), plan.patientCase(), 0, Progress.NONE)
                .orElseThrow()
                .dose();
        assertEquals(new Vec3(2, 2, 2), exported.grid().spacingMm());
        assertEquals(evaluation.maxGy(), exported.maxGy(), 0.01);
        Commands.run(0, "dose", patient, temp.resolve("plan.json"), "-o", temp.resolve("dose.dcm"));
        DoseGrid again = ClinicFiles.find(temp.resolve("dose.dcm"), plan.patientCase(), 0, Progress.NONE)
                .orElseThrow()
                .dose();
        assertEquals(exported.grid(), again.grid());
        assertEquals(exported.maxGy(), again.maxGy(), 0.01);
        Commands.run(2, "tradeoff", patient, "--goals", goals, "--stereotactic", "-o", temp.resolve("set.json"));
    }

    @Test
    void aColdSpotThatTheGoalsHideIsWarnedOf() throws IOException {
        write(Sites.breast(), "Deep: V8 >= 50%");
        assertTrue(plan(0, "plan.json", "--gantry 0,180 --conformal 0 --isocenter -40,0,0")
                .contains("Cold spot in Deep"));
        assertFalse(plan(0, "wide.json", "--gantry 0,180 --conformal 12").contains("Cold spot"));
    }

    @ParameterizedTest
    @EnumSource(Protocol.class)
    void aProtocolIsPrintedAsAGoalFile(Protocol protocol) {
        String text = Commands.run(0, "protocol", protocol.id());
        assertEquals(protocol.goals().goals(), GoalFiles.parse(text).goals());
        assertTrue(text.contains(protocol.options()) && text.contains("et al."), text);
    }
}
