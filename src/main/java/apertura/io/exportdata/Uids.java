package apertura.io.exportdata;

import apertura.io.plan.Fingerprint;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Patient;
import apertura.model.Structure;
import apertura.model.Version;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The DICOM UIDs of an export. They follow from its content, so the report and the tables of a plan name the very RT Plan
 * that is exported from it, and any change gives new ones.
 */
public final class Uids {
    private final UUID digest;

    public Uids(ExportData exportData) {
        Case patientCase = exportData.patientCase();
        Patient patient = patientCase.patient();
        Ct ct = patientCase.ct();
        String content = Stream.of(
                        Version.current(),
                        Fingerprint.of(patientCase),
                        patient.name(),
                        patient.id(),
                        patient.position(),
                        patient.studyUid(),
                        patient.frameOfReferenceUid(),
                        ct == null ? "" : ct.grid().toString() + Arrays.hashCode(ct.hu()),
                        patientCase.structures().stream().map(Structure::name).toList(),
                        exportData.planName(),
                        exportData.saved().plan(),
                        exportData.delivery().machine(),
                        exportData.notes(),
                        exportData.evaluation().maxGy(),
                        exportData.evaluation().targets().stream()
                                .map(target -> target.structure().name() + target.prescriptionGy())
                                .toList())
                .map(Object::toString)
                .collect(Collectors.joining("\n"));
        digest = UUID.nameUUIDFromBytes(content.getBytes(StandardCharsets.UTF_8));
    }

    /** Of the series for number 0, and else of that file in it. */
    public String of(String modality, int number) {
        return of(UUID.nameUUIDFromBytes((modality + number + "\n" + digest).getBytes(StandardCharsets.UTF_8)));
    }

    /** The RT Plan's SOP Instance UID. */
    public String plan() {
        return of("RTPLAN", 1);
    }

    /** A UID under the root that needs no registration. */
    public static String of(UUID uuid) {
        return "2.25." + new BigInteger(uuid.toString().replace("-", ""), 16);
    }
}
