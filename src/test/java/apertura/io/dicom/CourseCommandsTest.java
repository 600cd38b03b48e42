package apertura.io.dicom;

import static apertura.cli.Commands.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.cases.CaseFiles;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.Rigid;
import apertura.model.Vec3;
import apertura.workflow.GivenDoses;
import apertura.workflow.OpenPlan;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sums and earlier doses on the command line, from RT Doses whose values are known in closed form. */
class CourseCommandsTest {
    private static final Path CASE = Path.of("sample-data/pelvis.h5");
    private static final Case PELVIS = CaseFiles.open(CASE, Progress.NONE);
    private static final Grid GRID = PELVIS.grid();
    private static final Instance PLAN = new Instance(Instance.Kind.RTPLAN, "1.2.3", "1.2.3.1", 1);
    private static final String OTHER_FRAME = "1.2.3.99";

    @TempDir
    Path temp;

    private Path write(String name, Instance instance, DataSet content, String frame) throws IOException {
        Files.createDirectories(temp.resolve(name).getParent());
        return Files.write(
                temp.resolve(name),
                content.text(Tag.SOP_CLASS_UID, instance.kind().classUid)
                        .text(Tag.SOP_INSTANCE_UID, instance.uid())
                        .text(Tag.MODALITY, instance.kind().name())
                        .text(Tag.FRAME_OF_REFERENCE_UID, frame)
                        .toFile(instance, StandardCharsets.UTF_8));
    }

    private Path dose(String name, String frame, ToDoubleFunction<Vec3> gy, UnaryOperator<DataSet> more)
            throws IOException {
        return write(
                name,
                new Instance(Instance.Kind.RTDOSE, "1.2.4", "1.2.4." + name.length(), 1),
                more.apply(
                        Images.dose(GRID, voxel -> gy.applyAsDouble(GRID.centreMm(voxel)), 100, new double[0], PLAN)),
                frame);
    }

    private Path even(String name, double gy) throws IOException {
        return dose(name, SpatialRegistration.frameOf(PELVIS), at -> gy, set -> set);
    }

    private double sumAt(Vec3 pointMm) {
        return ClinicPlans.read(List.of(temp.resolve("sum.dcm")), PELVIS, Double.NaN, Progress.NONE)
                .get(0)
                .dose()
                .at(pointMm.x(), pointMm.y(), pointMm.z());
    }

    private String sum(int status, Object... arguments) {
        return run(
                status,
                Stream.concat(Stream.of("sum", CASE, "-o", temp.resolve("sum.dcm")), Stream.of(arguments))
                        .toArray());
    }

    @Test
    void eachCourseIsConvertedAloneAndOnlyOnce() throws IOException {
        Path first = even("first.dcm", 60);
        Path boost = even("boost-1.dcm", 30);
        sum(0, first, boost);
        assertEquals(90, sumAt(GRID.originMm()), 0.01);
        Path goals =
                Files.writeString(temp.resolve("goals.txt"), "Rectum: alpha/beta 2 Gy\nRectum: Dmax <= 100 Gy EQD2");
        assertTrue(sum(2, first + "@30", boost, "--eqd2", 2).contains("never guessed"));
        assertTrue(
                sum(0, first + "@30", boost + "@10", "--eqd2", 2, "--goals", goals, "--report", temp.resolve("sum.pdf"))
                        .contains("97.50 Gy"));
        assertEquals(97.5, sumAt(GRID.originMm()), 0.01);
        Path effective = Files.move(temp.resolve("sum.dcm"), temp.resolve("effective.dcm"));
        assertTrue(run(0, "evaluate", CASE, effective, "--goals", goals).contains("97.50 Gy"));
        assertTrue(run(0, "evaluate", CASE, boost + "@10", "--goals", goals, "--prior", first + "@30")
                .contains("97.50 Gy"));
        assertTrue(sum(2, effective + "@30", "--eqd2", 2).contains("cannot be converted again"));
        assertTrue(sum(2, effective, boost).contains("cannot be added to a physical dose"));
        assertFalse(Files.exists(temp.resolve("sum.dcm")));
    }

    @Test
    void theFractionGroupsOfAPlanKeepTheirOwnFractions() throws IOException {
        String frame = SpatialRegistration.frameOf(PELVIS);
        write(
                "plan/rp.dcm",
                PLAN,
                new DataSet()
                        .items(
                                Tag.FRACTION_GROUP_SEQUENCE,
                                List.of(
                                        new DataSet()
                                                .integers(Tag.FRACTION_GROUP_NUMBER, 1)
                                                .integers(Tag.NUMBER_OF_FRACTIONS_PLANNED, 30),
                                        new DataSet()
                                                .integers(Tag.FRACTION_GROUP_NUMBER, 2)
                                                .integers(Tag.NUMBER_OF_FRACTIONS_PLANNED, 10))),
                frame);
        for (int group : List.of(1, 2)) {
            dose(
                    "plan/rd" + "x".repeat(group),
                    frame,
                    at -> 60.0 / group,
                    set -> set.text(Tag.DOSE_SUMMATION_TYPE, "FRACTION")
                            .item(
                                    Tag.REFERENCED_RT_PLAN_SEQUENCE,
                                    PLAN.reference()
                                            .item(
                                                    Tag.REFERENCED_FRACTION_GROUP_SEQUENCE,
                                                    new DataSet()
                                                            .integers(Tag.REFERENCED_FRACTION_GROUP_NUMBER, group))));
        }
        sum(0, temp.resolve("plan"), "--eqd2", 2);
        assertEquals(97.5, sumAt(GRID.originMm()), 0.01);
        Path goals =
                Files.writeString(temp.resolve("goals.txt"), "Rectum: alpha/beta 2 Gy\nRectum: Dmax <= 100 Gy EQD2");
        assertTrue(
                run(0, "evaluate", CASE, temp.resolve("plan"), "--goals", goals).contains("97.50 Gy"));
    }

    @Test
    void aDoseFromAnotherFrameNeedsARegistrationWhichMayPointEitherWay() throws IOException {
        Path now = even("now.dcm", 0);
        Path earlier = dose("old/rd.dcm", OTHER_FRAME, at -> 50 + at.x() / 10, set -> set);
        assertTrue(sum(2, even("a.dcm", 1), earlier, dose("third.dcm", "1.2.3.98", at -> 1, set -> set))
                .contains("without a registration"));

        // A clinic's, in the old frame: it turns the case's x axis into y, and then shifts by 20 mm.
        List<DataSet> steps = Stream.of(
                        new double[] {0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
                        new double[] {1, 0, 0, 20, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1})
                .map(matrix -> new DataSet().decimals(Tag.FRAME_OF_REFERENCE_TRANSFORMATION_MATRIX, matrix))
                .toList();
        Path clinics = write(
                "old/reg.dcm",
                new Instance(Instance.Kind.REG, "1.2.5", "1.2.5.1", 1),
                new DataSet()
                        .item(
                                Tag.REGISTRATION_SEQUENCE,
                                new DataSet()
                                        .text(Tag.FRAME_OF_REFERENCE_UID, SpatialRegistration.frameOf(PELVIS))
                                        .item(
                                                Tag.MATRIX_REGISTRATION_SEQUENCE,
                                                new DataSet().items(Tag.MATRIX_SEQUENCE, steps))),
                OTHER_FRAME);
        Vec3 point = new Vec3(10, -40, 0);
        assertTrue(sum(0, now, earlier).contains("not deformed"));
        assertEquals(56, sumAt(point), 0.01);

        Files.delete(clinics);
        Path ours = temp.resolve("old/ours.dcm");
        new SpatialRegistration("", OTHER_FRAME, Rigid.of(new Vec3(0, 0, 0), point, new Vec3(30, 0, 0)), true)
                .write(PELVIS, ours);
        assertTrue(sum(0, now, earlier, "--registration", ours).contains("known in only"));
        assertEquals(48, sumAt(point), 0.01);
        Case framed = PELVIS.with(new Provenance(
                "test",
                new Patient("", "", PatientPosition.HFS, "", SpatialRegistration.frameOf(PELVIS)),
                0,
                List.of(),
                GoalSet.EMPTY));
        assertEquals(
                Optional.of(OTHER_FRAME),
                new GivenDoses(framed, Double.NaN, List.of(), List.of()).unregisteredFrame(earlier),
                "ours counts only once it is named");
    }

    @Test
    void aPlanKeepsItsEarlierDose() throws IOException {
        Path goals = Files.writeString(temp.resolve("goals.txt"), "PTV70: D95% >= 20 Gy\nBladder: Dmax <= 50 Gy");
        Path plan = temp.resolve("plan.json");
        String said =
                run(0, "plan", CASE, "--goals", goals, "--prior", even("first.dcm", 60), "--iterations", 3, "-o", plan);
        assertTrue(said.contains("already spent"), said);
        Files.delete(temp.resolve("first.dcm"));
        assertTrue(OpenPlan.read(plan, PELVIS)
                        .evaluate(OpenPlan.read(plan, PELVIS).saved().goals(), Progress.NONE)
                        .results()
                        .get(1)
                        .value()
                > 60);
        assertTrue(run(0, "evaluate", CASE, plan, "--goals", goals).contains("which these figures leave out"));
    }
}
