package apertura.io.dicom;

import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.FileSet;
import apertura.io.exportdata.Uids;
import apertura.model.Ct;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** The CT, if the case has one, and the structure set, plan and dose, each of which refers to the one before. */
public final class DicomExport implements FileSet {
    @Override
    public void write(ExportData exportData, Sink sink) throws IOException {
        Study study = new Study(exportData);
        Uids uids = new Uids(exportData);
        Ct ct = exportData.patientCase().ct();
        List<Instance> slices = Instance.series(
                uids, Instance.Kind.CT, ct == null ? 0 : ct.grid().nz());
        for (int z = 0; ct != null && z < slices.size(); z++) {
            DataSet slice =
                    Images.ctSlice(ct, z, exportData.patientCase().patient().position());
            sink.put(String.format(Locale.ROOT, "ct-%04d.dcm", z + 1), study.file(slices.get(z), slice));
        }
        Instance structures = Instance.series(uids, Instance.Kind.RTSTRUCT, 1).get(0);
        Instance plan = Instance.series(uids, Instance.Kind.RTPLAN, 1).get(0);
        Instance dose = Instance.series(uids, Instance.Kind.RTDOSE, 1).get(0);
        sink.put("rtstruct.dcm", study.file(structures, new StructureSet(exportData, study, slices).content()));
        sink.put("rtplan.dcm", study.file(plan, new RtPlan(exportData, uids).content(study, structures)));
        sink.put("rtdose.dcm", study.file(dose, Images.dose(exportData, plan)));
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
