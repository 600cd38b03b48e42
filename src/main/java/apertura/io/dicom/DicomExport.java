package apertura.io.dicom;

import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.FileSet;
import apertura.io.exportdata.Uids;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Clinic;
import apertura.model.Structure;
import apertura.model.Target;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;

/** The CT and the structure set, unless the clinic has them, then the plan and the dose. Each refers to the one before. */
public final class DicomExport implements FileSet {
    @Override
    public void write(ExportData exportData, Sink sink) throws IOException {
        Case patientCase = exportData.patientCase();
        Study study = new Study(
                patientCase,
                exportData.created(),
                exportData.planName() + exportData.delivery().machine().name());
        Uids uids = new Uids(exportData);
        AnatomyFiles anatomy = new AnatomyFiles(patientCase, study, uids);
        anatomy.write(
                exportData.evaluation().targets().stream()
                        .map(Target::structure)
                        .toList(),
                sink);
        Instance plan = Instance.series(uids, Instance.Kind.RTPLAN, 1).get(0);
        Instance dose = Instance.series(uids, Instance.Kind.RTDOSE, 1).get(0);
        sink.put("rtplan.dcm", study.file(plan, new RtPlan(exportData, uids).content(study, anatomy)));
        sink.put("rtdose.dcm", study.file(dose, Images.dose(exportData, plan)));
    }

    /** The same without a plan. Refused if the clinic already has it all. */
    public static void writeAnatomy(Case patientCase, Sink sink) throws IOException {
        if (AnatomyFiles.unknownToClinic(patientCase).isEmpty()) {
            throw new BadInputException(
                    "the case has no structure that the clinic's own set lacks; define one, or ask for a copy of the CT and the structures");
        }
        new AnatomyFiles(
                        patientCase,
                        new Study(patientCase, LocalDateTime.now(ZoneId.systemDefault()), ""),
                        new Uids(patientCase))
                .write(List.of(), sink);
    }

    /** What an export of this case holds of its anatomy, as a sentence; empty if that is a whole copy. */
    public static String attachment(Case patientCase) {
        Clinic clinic = patientCase.clinic();
        if (clinic.structureSetUid().isEmpty()) {
            return clinic.ctSeriesUid().isEmpty() ? "" : "The files refer to the clinic's own CT, which is not copied.";
        }
        List<Structure> added = AnatomyFiles.unknownToClinic(patientCase);
        return "The files refer to the clinic's own CT and structure set, which are not copied."
                + (added.isEmpty()
                        ? ""
                        : " A second structure set holds what is new: "
                                + added.stream().map(Structure::name).collect(Collectors.joining(", ")) + ".");
    }

    @Override
    public boolean uses(String name) {
        return name.matches("(ct-[0-9]{4,}|rtstruct|rtplan|rtdose)\\.dcm");
    }

    @Override
    public boolean wrote(String name, byte[] start) {
        return new String(start, StandardCharsets.ISO_8859_1).contains(DataSet.IMPLEMENTATION_UID);
    }
}
