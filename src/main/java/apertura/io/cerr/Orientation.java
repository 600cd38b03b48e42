package apertura.io.cerr;

import apertura.io.caseassembly.Names;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.List;
import java.util.function.Predicate;

/**
 * How the patient lies, and whose axes CERR stored. CERR's axes are the room's for the position that the image
 * orientation suggests, which need not be the patient's: many scanners write 1,0,0,0,1,0 for everyone.
 */
record Orientation(PatientPosition patient, PatientPosition stored) {
    static Orientation of(MatValue info, List<Note> notes) {
        MatValue header = info.field("DICOMHeaders");
        String code = info.field("patientPosition")
                .or(header.field("PatientPosition"))
                .text();
        MatValue listed = info.field("imageOrientationPatient").or(header.field("ImageOrientationPatient"));
        if (listed.isEmpty()) {
            PatientPosition stated = code.isBlank() ? PatientPosition.HFS : position(code);
            notes.add(Note.of(
                    code.isBlank()
                            ? "The scan does not say how the patient lies; head first supine was assumed."
                            : "The scan gives the patient position as " + stated
                                    + "; without an image orientation, its axes were assumed to follow that."));
            return new Orientation(stated, stated);
        }
        double[] cosines = listed.vector(6);
        PatientPosition imaged = suggestedBy(cosines);
        PatientPosition patient = code.isBlank() ? imaged : position(code);
        MatValue corner = info.field("imagePositionPatient").or(header.field("ImagePositionPatient"));
        Predicate<PatientPosition> fits = axes -> corner.count() != 3 || isAt(corner.vector(3), cosines, info, axes);
        // Before 2020 CERR went by the patient position. Where the first slice lies tells the two apart.
        PatientPosition stored = !fits.test(imaged) && fits.test(patient) ? patient : imaged;
        notes.add(Note.of((code.isBlank()
                        ? "The scan does not say how the patient lies; its image orientation suggests "
                        : "The scan gives the patient position as ")
                + patient + "."
                + (stored == patient
                        ? ""
                        : " CERR's axes and angles are those of " + stored
                                + ", so the beams' angles were converted.")));
        if (!fits.test(stored)) {
            notes.add(
                    Note.warning(
                            "CERR's coordinates do not put the scan where its DICOM header does, so an export may not line up with the original CT."));
        }
        return new Orientation(patient, stored);
    }

    private static PatientPosition position(String code) {
        PatientPosition position = Names.position(code);
        if (position.isDecubitus()) {
            throw onOneSide();
        }
        return position;
    }

    private static BadInputException onOneSide() {
        return new BadInputException(
                "the scan is oblique or the patient lies on one side; of CERR's scans, only HFS, HFP, FFS and FFP can be planned");
    }

    private static PatientPosition suggestedBy(double[] cosines) {
        if (!(Math.abs(cosines[0]) > 0.99 && Math.abs(cosines[4]) > 0.99)) {
            throw onOneSide();
        }
        if (cosines[4] > 0) {
            return cosines[0] > 0 ? PatientPosition.HFS : PatientPosition.FFS;
        }
        return cosines[0] > 0 ? PatientPosition.FFP : PatientPosition.HFP;
    }

    /** Whether these axes put the first slice within a pixel of where DICOM has it. */
    private static boolean isAt(double[] cornerMm, double[] cosines, MatValue info, PatientPosition axes) {
        double columnMm = 10 * info.field("grid2Units").number();
        double rowMm = 10 * info.field("grid1Units").number();
        Vec3 centre = new Vec3(
                cornerMm[0]
                        + cosines[0]
                                * columnMm
                                * (info.field("sizeOfDimension2").number() - 1)
                                / 2,
                cornerMm[1]
                        + cosines[4] * rowMm * (info.field("sizeOfDimension1").number() - 1) / 2,
                cornerMm[2]);
        Vec3 cm = new Vec3(
                info.field("xOffset").number(),
                info.field("yOffset").number(),
                info.field("zValue").number());
        return dicomMm(cm, axes).minus(centre).length() <= Math.hypot(columnMm, rowMm);
    }

    static Vec3 dicomMm(Vec3 cm, PatientPosition axes) {
        Vec3 mm = cm.times(10);
        return switch (axes) {
            case HFS -> new Vec3(mm.x(), -mm.y(), -mm.z());
            case FFS -> new Vec3(-mm.x(), -mm.y(), mm.z());
            case HFP -> new Vec3(-mm.x(), mm.y(), -mm.z());
            case FFP -> mm;
            default -> throw onOneSide();
        };
    }
}
