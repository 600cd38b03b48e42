package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.dose.phantom.PelvisPhantom;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which RT Doses make up a plan, which are refused, and what is known beyond their grid. */
class DoseReadingTest {
    @TempDir
    Path folder;

    private static DataSet beamDose(int beam) {
        return Exported.dose(-12, 12)
                .text(Tag.DOSE_SUMMATION_TYPE, "BEAM")
                .item(
                        Tag.REFERENCED_RT_PLAN_SEQUENCE,
                        Exported.link(Exported.PLAN)
                                .item(
                                        Tag.REFERENCED_FRACTION_GROUP_SEQUENCE,
                                        new DataSet()
                                                .item(
                                                        Tag.REFERENCED_BEAM_SEQUENCE,
                                                        new DataSet().integers(Tag.REFERENCED_BEAM_NUMBER, beam))));
    }

    @Test
    void beamDosesAreSummedOnlyWhenTheyMakeUpThePlan() throws IOException {
        Case patientCase = Exported.open(Exported.whole(folder));
        Path first = Exported.write(folder.resolve("b1"), Instance.Kind.RTDOSE, "1.91", beamDose(1));
        String message = assertThrows(
                        BadInputException.class,
                        () -> ClinicPlans.read(List.of(first), patientCase, Double.NaN, Progress.NONE))
                .getMessage();
        assertTrue(message.contains("BEAM dose") && message.contains("[1], but the plan has [1, 2]"), message);
        Exported.write(folder.resolve("b2"), Instance.Kind.RTDOSE, "1.92", beamDose(2));
        assertEquals(
                List.of("rd"),
                Exported.open(folder).clinic().plans().stream()
                        .map(ClinicPlan::name)
                        .toList());
        Files.delete(folder.resolve("rd"));
        assertEquals(100, Exported.open(folder).clinic().plans().get(0).dose().at(0, 0, 0), 1e-4);
        Exported.write(folder.resolve("b3"), Instance.Kind.RTDOSE, "1.93", beamDose(2));
        assertNull(Exported.open(folder).clinic().plans().get(0).dose());
    }

    @Test
    void aDoseNeedsItsFrameItsUnitAndItsWholePlan() {
        Case patientCase = Exported.open(Exported.whole(folder));
        Map<String, DataSet> faults = Map.of(
                "another frame of reference", Exported.dose(0, 3).text(Tag.FRAME_OF_REFERENCE_UID, "1.9"),
                "RELATIVE", Exported.dose(0, 3).text(Tag.DOSE_UNITS, "RELATIVE"),
                "CONTROL_POINT", Exported.dose(0, 3).text(Tag.DOSE_SUMMATION_TYPE, "CONTROL_POINT"),
                "one direction", Exported.dose(0, 6, 3));
        faults.forEach((cause, content) -> {
            Path file = Exported.write(folder.resolve("odd"), Instance.Kind.RTDOSE, "1.91", content);
            String message = assertThrows(
                            BadInputException.class,
                            () -> ClinicPlans.read(List.of(file), patientCase, Double.NaN, Progress.NONE))
                    .getMessage();
            assertTrue(message.startsWith(file + ": ") && message.contains(cause), message);
            ClinicPlan listed = Exported.open(folder).clinic().plans().get(0);
            assertTrue(
                    listed.dose() == null && listed.notes().toString().contains(cause),
                    listed.notes().toString());
        });
        Path relative = Exported.write(folder.resolve("odd"), Instance.Kind.RTDOSE, "1.91", faults.get("RELATIVE"));
        assertEquals(
                25,
                ClinicPlans.read(List.of(relative), patientCase, 0.5, Progress.NONE)
                        .get(0)
                        .dose()
                        .at(0, 0, 0),
                1e-4);
    }

    @Test
    void roundingADoseNeverCrossesAGoal() {
        double[] goalsGy = {60.0002, 45};
        assertEquals(60_001, Images.steps(60.0003, 0.001, goalsGy));
        assertEquals(44_999, Images.steps(44.9998, 0.001, goalsGy));
        assertEquals(50_000, Images.steps(49.9998, 0.001, goalsGy));
    }

    @Test
    void aDoseOnACaseWithoutAFrameIsDoubted() {
        Case other = new PelvisPhantom(15, 2, 30).build();
        List<ClinicPlan> plans =
                ClinicPlans.read(List.of(Exported.whole(folder).resolve("rd")), other, Double.NaN, Progress.NONE);
        assertTrue(plans.get(0).warnings().get(0).startsWith("No frame of reference confirms"));
        assertEquals(2, plans.get(0).beams().size());
    }

    @Test
    void doseOutsideItsGridIsUnknown() {
        Exported.whole(folder);
        Exported.write(folder.resolve("rd"), Instance.Kind.RTDOSE, "1.9", Exported.dose(1.5, 4.5));
        Case patientCase = Exported.open(folder);
        Dose dose = Dose.stored(patientCase, patientCase.clinic().plans().get(0).dose());
        assertEquals(0.5, dose.in(patientCase.structure("PTV")).orElseThrow().coveredShare(), 2e-3);
    }
}
