package apertura.workflow;

import apertura.io.cases.CaseFiles;
import apertura.io.dicom.SpatialRegistration;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Rigid;
import apertura.structures.registration.BoneMatch;
import apertura.structures.registration.CtBlend;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** An earlier CT registered to the case's on the bones. Nothing uses it until the user has seen it and accepts it. */
public record Register(Case patientCase, String frame, CtBlend blend, BoneMatch match, List<Note> notes) {
    public static Register of(Case patientCase, Path otherCt, Progress progress) {
        Ct own = patientCase.ct();
        if (own == null) {
            throw new BadInputException(patientCase.name() + ": the case has no CT to register another to");
        }
        Case earlier = CaseFiles.open(otherCt, progress);
        Ct other = earlier.ct();
        if (other == null) {
            throw new BadInputException(otherCt + ": it holds no CT");
        }
        BoneMatch match = Faults.in(otherCt, () -> BoneMatch.of(own, other, progress));
        return new Register(
                patientCase,
                SpatialRegistration.frameOf(earlier),
                CtBlend.of(own, other),
                match,
                Stream.concat(GivenDoses.stranger(patientCase, earlier.patient().id()).stream(), match.notes().stream())
                        .toList());
    }

    /** Refuses a CT that is not the one on which a dose in this frame of reference lies. */
    public Register forFrame(String doseFrame) {
        if (!frame.equals(doseFrame)) {
            throw new BadInputException("the dose does not lie on this CT: their frames of reference differ");
        }
        return this;
    }

    public SpatialRegistration accepted(Rigid toCase) {
        return new SpatialRegistration("the registration on the bones", frame, toCase, true);
    }

    /** The blend through the centre of the bones, as a PNG. */
    public void writePicture(Rigid toCase, Path path) {
        BufferedImage image = new BufferedImage(CtBlend.WIDTH, CtBlend.SIDE, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, CtBlend.WIDTH, CtBlend.SIDE, blend.pixels(toCase, match.centreMm()), 0, CtBlend.WIDTH);
        AtomicFile.write(path, temporary -> ImageIO.write(image, "png", temporary.toFile()));
    }
}
