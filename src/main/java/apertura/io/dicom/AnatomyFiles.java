package apertura.io.dicom;

import apertura.io.exportdata.FileSet;
import apertura.io.exportdata.Uids;
import apertura.model.Case;
import apertura.model.Clinic;
import apertura.model.Ct;
import apertura.model.Structure;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The CT and the structure set of an export. What the clinic already holds is referred to by its UID and not written,
 * and structures that were added to the clinic's go into a set of their own.
 */
final class AnatomyFiles {
    private final Case patientCase;
    private final Study study;
    private final Uids uids;
    private final Clinic clinic;

    AnatomyFiles(Case patientCase, Study study, Uids uids) {
        this.patientCase = patientCase;
        this.study = study;
        this.uids = uids;
        clinic = patientCase.clinic();
    }

    /** Those that the clinic's structure set lacks, or holds with another density; all, if there is no such set. */
    static List<Structure> unknownToClinic(Case patientCase) {
        return patientCase.structures().stream()
                .filter(structure -> patientCase.clinic().structureSetUid().isEmpty()
                        || structure.traits().roiNumber() == null
                        || !patientCase
                                .density(structure)
                                .equals(Optional.ofNullable(structure.traits().density())))
                .toList();
    }

    /** The structure set that a plan refers to. */
    Instance structureSet() {
        return clinic.structureSetUid().isEmpty()
                ? ownSet()
                : new Instance(Instance.Kind.RTSTRUCT, "", clinic.structureSetUid(), 1);
    }

    /** The structure's number in {@link #structureSet}, if it is in it. */
    Optional<Integer> roiNumber(Structure structure) {
        return clinic.structureSetUid().isEmpty()
                ? Optional.of(patientCase.structures().indexOf(structure) + 1)
                : Optional.ofNullable(structure.traits().roiNumber());
    }

    private Instance ownSet() {
        return Instance.series(uids, Instance.Kind.RTSTRUCT, 1).get(0);
    }

    void write(List<Structure> targets, FileSet.Sink sink) throws IOException {
        Ct ct = patientCase.ct();
        List<Instance> slices = List.of();
        if (ct != null && clinic.ctSeriesUid().isEmpty()) {
            slices = Instance.series(uids, Instance.Kind.CT, ct.slicesMm().length);
            for (int s = 0; s < slices.size(); s++) {
                DataSet slice = Images.ctSlice(
                        ct, ct.slicesMm()[s], patientCase.patient().position());
                sink.put(String.format(Locale.ROOT, "ct-%04d.dcm", s + 1), study.file(slices.get(s), slice));
            }
        } else if (ct != null && clinic.ctSliceUids().size() == ct.slicesMm().length) {
            slices = clinic.ctSliceUids().stream()
                    .map(uid -> new Instance(Instance.Kind.CT, clinic.ctSeriesUid(), uid, 0))
                    .toList();
        }
        List<Structure> written = unknownToClinic(patientCase);
        if (!written.isEmpty()) {
            sink.put(
                    "rtstruct.dcm",
                    study.file(ownSet(), new StructureSet(patientCase, targets, study, slices).content(written)));
        }
    }
}
