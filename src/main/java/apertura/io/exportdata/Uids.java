package apertura.io.exportdata;

import apertura.io.plan.Fingerprint;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Patient;
import apertura.model.Version;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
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
        this(
                exportData.patientCase(),
                List.of(
                        exportData.planName(),
                        exportData.saved().plan(),
                        exportData.delivery().machine(),
                        exportData.notes(),
                        exportData.evaluation().maxGy(),
                        exportData.evaluation().targets().stream()
                                .map(target -> target.structure().name() + target.prescriptionGy())
                                .toList()));
    }

    /** For an export without a plan. */
    public Uids(Case patientCase) {
        this(patientCase, List.of());
    }

    /** The list holds whatever else decides the files' content. */
    public Uids(Case patientCase, List<Object> plan) {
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
                        patientCase.structures().stream()
                                .map(structure -> structure.name() + patientCase.volumeCc(structure))
                                .toList(),
                        patientCase.definitions(),
                        patientCase.clinic().ctSeriesUid(),
                        patientCase.clinic().structureSetUid(),
                        plan)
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
