package apertura.io.export;

import static apertura.io.TinyPatient.assertNear;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import apertura.Plans;
import apertura.io.MarkedPatient;
import apertura.io.MatWriter;
import apertura.io.cases.CaseFiles;
import apertura.io.hdf5.CaseFile;
import apertura.model.Aperture;
import apertura.model.Case;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.PatientPosition;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A marker at a random place, in every position and source, through import and DICOM export. */
class PatientPositionTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @EnumSource(names = {"HFS", "HFP", "FFS", "FFP"})
    void theMarkerAndTheBeamAreFoundAgain(PatientPosition position) throws IOException {
        Random random = new Random(position.name().hashCode());
        for (int round = 0; round < 3; round++) {
            MarkedPatient patient = new MarkedPatient(
                    random.nextInt(3, 12), random.nextInt(3, 12), random.nextInt(3, 12), random.nextInt(360));
            check(patient, patient.matRad(position.name()), position, PatientPosition.HFS);
            for (PatientPosition imaged : EnumSet.of(PatientPosition.HFS, position)) {
                check(patient, patient.cerr(position, imaged, imaged, 45 * round, 10 * round), position, imaged);
            }
            // Before 2020, CERR went by the patient position.
            check(patient, patient.cerr(position, PatientPosition.HFS, position, 0, 0), position, position);
        }
    }

    private void check(
            MarkedPatient patient, Map<String, Object> source, PatientPosition position, PatientPosition axes)
            throws IOException {
        Path folder = Files.createTempDirectory(temp, "case");
        CaseFile.write(
                CaseFiles.open(MatWriter.write(folder.resolve("in.mat"), source), Progress.NONE),
                folder.resolve("in.h5"),
                false,
                Progress.NONE);
        Case imported = CaseFiles.open(folder.resolve("in.h5"), Progress.NONE);
        Plan plan = new Plan(
                1,
                List.of(new PlanBeam(
                        imported.beams().get(0).angle(), List.of(new Aperture(1, List.of(new Leaf(6, 0, 12)))))));
        Path out = folder.resolve("out");
        new Export(Format.DICOM, out)
                .write(Plans.export(imported, "p", SavedPlan.of(plan), Machine.GENERIC, false), false, Progress.NONE);

        RawDicom rtPlan = RawDicom.read(out.resolve("rtplan.dcm"));
        assertEquals(position.name(), rtPlan.text(0x0018_5100));
        assertNear(patient.markerMm, rtPlan.point(0x300A_012C), 1e-6);
        assertNear(patient.markerMm, brightCentre(out), 1e-6);
        assertNear(patient.markerMm, firstOutlinesCentre(RawDicom.read(out.resolve("rtstruct.dcm"))), 1e-6);
        assertFalse(rtPlan.text(0x300A_0004).contains("disagrees"));

        assertEquals(0, rtPlan.numbers(0x300A_0122)[0]);
        double g = Math.toRadians(rtPlan.numbers(0x300A_011E)[0]);
        double c = Math.toRadians(rtPlan.numbers(0x300A_0120)[0]);
        List<Vec3> room = List.of(
                new Vec3(Math.cos(g) * Math.cos(c), Math.sin(c), -Math.sin(g) * Math.cos(c)),
                new Vec3(-Math.cos(g) * Math.sin(c), Math.cos(c), Math.sin(g) * Math.sin(c)),
                new Vec3(Math.sin(g), 0, Math.cos(g)));
        for (int axis = 0; axis < 3; axis++) {
            assertNear(patient.directions(0, axes).get(axis), inPatient(room.get(axis), position), 1e-9);
        }
    }

    /** From the room's right, towards the gantry, and up. */
    private static Vec3 inPatient(Vec3 room, PatientPosition position) {
        return switch (position) {
            case HFS -> new Vec3(room.x(), -room.z(), room.y());
            case HFP -> new Vec3(-room.x(), room.z(), room.y());
            case FFS -> new Vec3(-room.x(), -room.z(), -room.y());
            default -> new Vec3(room.x(), room.z(), -room.y());
        };
    }

    private static Vec3 brightCentre(Path out) throws IOException {
        List<Vec3> bright = new ArrayList<>();
        for (int slice = 1; slice <= MarkedPatient.N; slice++) {
            RawDicom ct = RawDicom.read(out.resolve(String.format(Locale.ROOT, "ct-%04d.dcm", slice)));
            assertArrayEquals(new double[] {1, 0, 0, 0, 1, 0}, ct.numbers(0x0020_0037));
            ByteBuffer pixels = ct.all(0x7FE0_0010).get(0);
            for (int i = 0; i < pixels.limit() / 2; i++) {
                if (pixels.getShort(2 * i) > 500) {
                    bright.add(ct.point(0x0020_0032)
                            .plus(new Vec3(i % MarkedPatient.N, i / MarkedPatient.N, 0)
                                    .times(ct.numbers(0x0028_0030)[0])));
                }
            }
        }
        return mean(bright);
    }

    private static Vec3 firstOutlinesCentre(RawDicom structures) {
        return mean(structures.texts(0x3006_0050).stream()
                .limit(2)
                .map(RawDicom::numbers)
                .flatMap(xyz -> IntStream.range(0, xyz.length / 3)
                        .mapToObj(i -> new Vec3(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2])))
                .toList());
    }

    private static Vec3 mean(List<Vec3> points) {
        return points.stream().reduce(Vec3::plus).orElseThrow().times(1.0 / points.size());
    }
}
