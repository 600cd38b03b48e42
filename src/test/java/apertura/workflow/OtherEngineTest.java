package apertura.workflow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.dose.DensityMap;
import apertura.dose.DoseEngine;
import apertura.dose.pencil.Phantoms;
import apertura.evaluation.Evaluation;
import apertura.io.cases.CaseFiles;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.exportdata.ExportData;
import apertura.io.goals.GoalFiles;
import apertura.model.BeamAxes;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.run.Monitor;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An engine of a few lines plans, is evaluated and exports, and nothing else has to know of it. */
class OtherEngineTest {
    /** The primary beam alone: a voxel that the source sees through an opening gets a dose that falls with its distance. */
    private record PrimaryBeam(Case patientCase, Machine machine, DensityMap densities) implements DoseEngine {
        PrimaryBeam(Case patientCase, Machine machine, int threads) {
            this(
                    patientCase,
                    machine.inMonitorUnits(),
                    new DensityMap(patientCase, machine.dosimetry().densities()));
        }

        @Override
        public String title() {
            return "primary beam";
        }

        @Override
        public float[] dose(List<TreatmentField> fields, int[] voxels, Progress progress) {
            float[] gy = new float[voxels.length];
            for (TreatmentField field : fields) {
                BeamAxes axes = field.geometry().axes(patientCase.patient().position());
                for (int i = 0; i < gy.length; i++) {
                    Vec3 seen = axes.project(
                            patientCase
                                    .grid()
                                    .centreMm(voxels[i])
                                    .minus(field.geometry().isocenterMm()),
                            1000);
                    for (Exposure exposure : field.exposures()) {
                        boolean lit = holds(exposure.jawsMm(), seen) && holds(exposure.gapsMm(), seen);
                        gy[i] += lit ? (float) (0.01 * exposure.mu() * Math.exp(0.004 * seen.z())) : 0;
                    }
                }
            }
            return gy;
        }

        private static boolean holds(double[] rectangles, Vec3 at) {
            return IntStream.iterate(0, r -> r < rectangles.length, r -> r + 4)
                    .anyMatch(r -> at.x() >= rectangles[r]
                            && at.x() < rectangles[r + 1]
                            && at.y() >= rectangles[r + 2]
                            && at.y() < rectangles[r + 3]);
        }
    }

    @Test
    void itPlansIsEvaluatedAndExports(@TempDir Path temp) {
        Case ct = Phantoms.of(new Vec3(60, 60, 40), 7, PatientPosition.HFS, p -> Math.hypot(p.x(), p.y()) < 55 ? 1 : 0);
        GoalSet goals = GoalFiles.parse("PTV: D95% >= 20 Gy\nBody: Dmax <= 24 Gy");
        Planned planned = Optimise.afresh(
                        ct,
                        goals,
                        Settings.DEFAULT.toBuilder()
                                .maxAngles(3)
                                .maxApertures(9)
                                .build(),
                        PrimaryBeam::new)
                .run(Monitor.NONE);
        assertEquals(2, planned.evaluation().metCount());

        OpenPlan reopened = OpenPlan.of(planned.plan().saved(), ct, PrimaryBeam::new);
        Evaluation again = reopened.evaluate(goals, Progress.NONE);
        assertEquals(planned.evaluation().results(), again.results());
        assertNotEquals(again.maxGy(), Plans.dose(ct, reopened.plan()).maxGy(), 0.5, "the pencil beam's");

        ExportData data = ExportPlan.on(reopened.machine()).prepare(reopened, "Primary", goals, Progress.NONE);
        assertSame(again.dose(), data.evaluation().dose(), "the export computes no dose of its own");
        new Export(Format.DICOM, temp.resolve("out")).write(data, false, Progress.NONE);
        ClinicPlan exported = CaseFiles.open(temp.resolve("out"), Progress.NONE)
                .clinic()
                .plans()
                .get(0);
        assertEquals(again.maxGy(), exported.dose().maxGy(), 1e-3);
        assertEquals(
                again.dose().atVoxel(data.referenceVoxel()),
                reopened.fractions()
                        * Arrays.stream(data.beamsGy(data.referenceVoxel())).sum(),
                1e-4);
        assertTrue(
                data.notes().toString().contains("Apertura's primary beam"),
                data.notes().toString());
    }
}
