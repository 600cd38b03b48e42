package apertura.io.matrad;

import apertura.io.caseassembly.Beams;
import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Hounsfield;
import apertura.io.caseassembly.Names;
import apertura.io.files.Numbers;
import apertura.io.mat.DicomNames;
import apertura.io.mat.MatFile;
import apertura.io.mat.MatValue;
import apertura.io.mat.SparseColumns;
import apertura.io.plan.Fingerprint;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.FormerReading;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Imports a saved matRad workspace. The case's grid is the dose grid, grown to hold every structure. */
public final class MatRadWorkspace {

    private final Path path;
    private final MatFile file;
    private final MatValue ct;
    private final List<Note> notes = new ArrayList<>();

    private MatRadWorkspace(Path path, MatFile file) {
        this.path = path;
        this.file = file;
        ct = file.get("ct");
    }

    public static boolean recognises(MatFile file) {
        return Stream.of("dij", "cst", "stf", "pln", "ct").anyMatch(file.names()::contains);
    }

    public static Case read(Path path, MatFile file, Progress progress) {
        MatValue pln = file.get("pln");
        MatValue stf = file.get("stf");
        for (MatValue holder :
                Stream.concat(Stream.of(pln), stf.list().stream()).toList()) {
            String mode = holder.field("radiationMode").text();
            if (!mode.isEmpty() && !mode.equalsIgnoreCase("photons")) {
                throw new BadInputException("this matRad plan uses " + mode + ", but Apertura plans photon beams only;"
                        + " set pln.radiationMode to 'photons' and compute stf and dij again");
            }
        }
        if (!file.names().contains("dij")) {
            throw new BadInputException("this matRad workspace has no dij, the dose influence matrix;"
                    + " compute it with matRad_calcDoseInfluence, then save ct, cst, pln, stf and dij");
        }
        for (String name : List.of("stf", "cst")) {
            if (!file.names().contains(name)) {
                throw new BadInputException(
                        "this matRad workspace has no " + name + "; save ct, cst, pln, stf and dij together");
            }
        }
        progress.report("Reading the workspace", Double.NaN);
        return new MatRadWorkspace(path, file).read(pln, stf, progress);
    }

    private Case read(MatValue pln, MatValue stf, Progress progress) {
        MatValue dij = file.get("dij");
        MatValue doses = dij.field("physicalDose");
        MatValue.Sparse matrix = doses.unwrapped().sparse();
        Steering steering = new Steering(stf.list(), dij, matrix.dim(1));
        Axes ctAxes = Axes.of(dij.field("ctGrid").or(ct).or(dij), ct);
        Axes doseAxes = dij.field("doseGrid").isEmpty() ? ctAxes : Axes.of(dij.field("doseGrid"), ct);
        CubeOrder doseOrder = doseAxes.order();
        Volumes volumes = new Volumes(file.get("cst"), ctAxes, doseAxes, notes);
        notes.add(
                Note.of(
                        "Lengths are matRad's, in mm and DICOM axes. Weights cover the whole course, not one fraction as in matRad."));
        notes.add(
                Note.of(
                        "Each dose voxel took the structures of its nearest CT voxel. Overlaps were kept, whatever matRad's priorities."));
        if (!ctAxes.isEven() || !doseAxes.isEven()) {
            notes.add(
                    Note.of(
                            "The slices do not lie one stated thickness apart. They were put on an even grid, each voxel from the nearest slice."));
        }
        if (steering.countsFromZero()) {
            notes.add(Note.of("dij counts its beams or rays from 0, and was read that way."));
        }
        if (steering.statesCollimator()) {
            notes.add(
                    Note.warning(
                            "matRad computes bixels without the collimator angle that stf states. It was taken as 0, which is what the dose shows."));
        }
        Scenarios.note(doses, pln.field("multScen")).ifPresent(notes::add);
        Patient patient = patient();
        boolean marked = !dij.field("doseGrid").field("cubeCoordOffset").isEmpty();
        Isocentres isocentres = marked || steering.countsFromZero()
                ? new Isocentres(ctAxes, false)
                : Isocentres.unmarked(ctAxes, steering.isocentres(), volumes.aimMm());
        if (!marked) {
            notes.add(
                    Note.of(
                            isocentres.byVoxel()
                                    ? "The isocentre was read as measured from the CT's corner, as matRad did before version 3.1."
                                    : "The file does not show its version of matRad; the isocentre was read as a position, as from version 3.1."));
        }
        List<int[]> columnsOfBeams = steering.columns();
        List<Beam> beams = new ArrayList<>();
        for (BeamGeometry stated : steering.geometries(isocentres::positionMm)) {
            int[] columns = columnsOfBeams.get(beams.size());
            beams.add(Beams.lazy(
                    path,
                    stated.restated(PatientPosition.HFS, patient.position()),
                    steering.beamlets(beams.size(), columns),
                    () -> {
                        file.checkUnchanged();
                        return SparseColumns.read(matrix, columns, doseOrder);
                    }));
        }
        Beams.checkIfSmall(beams, matrix.values().size(), progress);
        RowMap rows = volumes.rows(doseOrder, beams, matrix.values().size(), notes);
        Ct image = image(ctAxes);
        GoalSet goals = volumes.goals(rows, notes);
        int fractions = pln.field("numOfFractions").isEmpty()
                ? 0
                : pln.field("numOfFractions").integer();

        List<Structure> formerStructures = volumes.formerStructures();
        Vec3 formerShiftMm = marked
                ? new Vec3(0, 0, 0)
                : Isocentres.formerShiftMm(
                        ctAxes,
                        steering.isocentres().get(0),
                        doseOrder.grid(),
                        volumes.aim(formerStructures, doseOrder.grid()));
        FormerReading former = Fingerprint.former(
                doseOrder.grid(), formerStructures, steering.geometries(point -> point.minus(formerShiftMm)), beams);
        Provenance provenance = new Provenance("matRad", patient, fractions, notes, goals, former);
        return new Case(Names.of(path), volumes.grid(), rows, image, volumes.structures(), beams, provenance);
    }

    private @Nullable Ct image(Axes axes) {
        MatValue cube = ct.field("cubeHU").unwrapped();
        if (!(cube instanceof MatValue.Numeric)
                || cube.count()
                        != (long) axes.x().size() * axes.y().size() * axes.z().size()) {
            notes.add(Note.of("The workspace has no CT in Hounsfield units (ct.cubeHU) that fits its grid."));
            return null;
        }
        Numbers values = cube.numbers();
        CubeOrder order = axes.even().order();
        Axes.Resampling resampling = axes.even().from(axes);
        short[] hu = new short[order.grid().voxelCount()];
        for (int i = 0; i < hu.length; i++) {
            hu[order.voxel(i)] = Hounsfield.of(values.get(resampling.sourceOf(i)));
        }
        return new Ct(order.grid(), hu);
    }

    /** matRad keeps DICOM's axes, and turns its beams as if everyone lay head first and supine. */
    private PatientPosition position(String code) {
        for (PatientPosition position : PatientPosition.values()) {
            if (!position.isDecubitus() && position.name().equalsIgnoreCase(code)) {
                if (position != PatientPosition.HFS) {
                    notes.add(Note.of("The CT gives the patient position as " + position
                            + ". matRad's angles are those of HFS, so they were converted."));
                }
                return position;
            }
        }
        notes.add(
                code.isEmpty()
                        ? Note.of("The CT does not say how the patient lies; head first supine was assumed.")
                        : Note.warning(
                                "The CT gives the patient position as " + code
                                        + ", which cannot be planned. The angles are those of a patient who lies head first and supine."));
        return PatientPosition.HFS;
    }

    private Patient patient() {
        MatValue info = ct.field("dicomInfo");
        MatValue meta = ct.field("dicomMeta");
        MatValue name = info.field("PatientName").or(meta.field("PatientName"));
        String position = info.field("PatientPosition")
                .or(meta.field("PatientPosition"))
                .text()
                .strip();

        return new Patient(
                DicomNames.person(name),
                info.field("PatientID").or(meta.field("PatientID")).text(),
                position(position),
                meta.field("StudyInstanceUID").text(),
                meta.field("FrameOfReferenceUID").text());
    }
}
