package apertura.io.matrad;

import apertura.io.caseassembly.Beams;
import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Hounsfield;
import apertura.io.caseassembly.Names;
import apertura.io.files.Faults;
import apertura.io.files.Numbers;
import apertura.io.mat.DicomNames;
import apertura.io.mat.MatFile;
import apertura.io.mat.MatValue;
import apertura.io.mat.SparseColumns;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Imports a saved matRad workspace. The case's grid is the dose grid. */
public final class MatRadWorkspace {
    private static final int NAME = 1;
    private static final int TYPE = 2;
    private static final int VOXELS = 3;
    private static final int OBJECTIVES = 5;

    private final Path path;
    private final MatFile file;
    private final MatValue ct;
    private final List<String> notes = new ArrayList<>();
    private final Objectives objectives = new Objectives();
    private final List<Structure> targets = new ArrayList<>();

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
        Axes ctAxes = Axes.of(dij.field("ctGrid").or(ct).or(dij), ct);
        Axes doseAxes = dij.field("doseGrid").isEmpty() ? ctAxes : Axes.of(dij.field("doseGrid"), ct);
        CubeOrder order = doseAxes.order();
        CubeOrder ctOrder = ctAxes.order();
        Patient patient = patient();
        notes.add(
                "Lengths are matRad's, in mm and DICOM axes. Weights cover the whole course, not one fraction as in matRad.");
        notes.add((order.grid().equals(ctOrder.grid())
                        ? "The dose grid is the CT grid."
                        : "Each dose voxel took the structures of its nearest CT voxel.")
                + " Overlaps were kept, whatever matRad's priorities.");
        List<Structure> structures = structures(file.get("cst"), order, ctOrder, doseAxes.resampler(ctAxes));
        MatValue doses = dij.field("physicalDose");
        if (doses instanceof MatValue.Cell && doses.count() > 1) {
            notes.add("Of " + doses.count() + " scenarios, only the first was read.");
        }
        MatValue.Sparse matrix = doses.unwrapped().sparse();
        List<Beam> beams = beams(dij, matrix, stf.list(), order, isocenterShift(dij, stf, order.grid(), ctAxes));
        Ct image = image(ctOrder);
        notes.addAll(objectives.notes());
        int fractions = pln.field("numOfFractions").isEmpty()
                ? 0
                : pln.field("numOfFractions").integer();
        Provenance provenance = new Provenance("matRad", patient, fractions, notes, objectives.goals());
        Case patientCase = new Case(
                Names.of(path), order.grid(), RowMap.identity(order.grid()), image, structures, beams, provenance);
        Beams.checkIfSmall(beams, matrix.values().size(), progress);
        return patientCase;
    }

    private List<Structure> structures(
            MatValue cst, CubeOrder order, CubeOrder ctOrder, UnaryOperator<BitSet> resampler) {
        List<Structure> structures = new ArrayList<>();
        int count = cst.dim(0);
        for (int s = 0; s < count; s++) {
            String stated = cst.at(s + NAME * count).text().strip();
            String name = stated.isEmpty() ? "Structure " + (s + 1) : stated;
            MatValue voxels = cst.at(s + VOXELS * count).unwrapped();
            Structure structure = order.structure(
                    name, resampler.apply(Faults.in("structure " + name, () -> ctOrder.mask(voxels.numbers()))));
            structures.add(structure);
            boolean target = cst.at(s + TYPE * count).text().equalsIgnoreCase("TARGET");
            if (target) {
                targets.add(structure);
            }
            if (structure.size() == 0) {
                notes.add(name + " holds no voxel of the dose grid, so it cannot carry a goal.");
            } else if (cst.dim(1) > OBJECTIVES) {
                objectives.add(name, target, cst.at(s + OBJECTIVES * count));
            }
        }
        return structures;
    }

    /**
     * Before version 3.1, matRad measured the isocentre from the cube's corner. Newer files have cubeCoordOffset; for
     * others, the reading that lies nearer to the targets is taken.
     */
    private Vec3 isocenterShift(MatValue dij, MatValue stf, Grid grid, Axes ctAxes) {
        Vec3 none = new Vec3(0, 0, 0);
        if (!dij.field("doseGrid").field("cubeCoordOffset").isEmpty()) {
            return none;
        }
        Vec3 shift = ctAxes.resolutionMm().minus(new Vec3(ctAxes.x()[0], ctAxes.y()[0], ctAxes.z()[0]));
        Vec3 stated = point(stf.field("isoCenter"));
        int[] aim = targets.stream()
                .flatMapToInt(target -> Arrays.stream(target.voxels()))
                .toArray();
        if (aim.length == 0) {
            aim = new int[] {grid.index(grid.nx() / 2, grid.ny() / 2, grid.nz() / 2)};
        }
        if (spread(aim, grid, stated) <= spread(aim, grid, stated.minus(shift))) {
            return none;
        }
        notes.add("The isocentre was read as measured from the CT's corner, as matRad did before version 3.1.");
        return shift;
    }

    private static double spread(int[] voxels, Grid grid, Vec3 pointMm) {
        return Arrays.stream(voxels)
                .mapToObj(voxel -> grid.centreMm(voxel).minus(pointMm))
                .mapToDouble(d -> d.x() * d.x() + d.y() * d.y() + d.z() * d.z())
                .sum();
    }

    private static Vec3 point(MatValue value) {
        double[] xyz = value.vector(3);
        return new Vec3(xyz[0], xyz[1], xyz[2]);
    }

    private List<Beam> beams(MatValue dij, MatValue.Sparse matrix, List<MatValue> stf, CubeOrder order, Vec3 shiftMm) {
        double[] beamOfColumn = dij.field("beamNum").vector(matrix.dim(1));
        double[] rayOfColumn = dij.field("rayNum").vector(matrix.dim(1));
        List<Beam> beams = new ArrayList<>();
        int used = 0;
        for (MatValue beam : stf) {
            int number = beams.size() + 1;
            int[] columns = IntStream.range(0, beamOfColumn.length)
                    .filter(j -> beamOfColumn[j] == number)
                    .toArray();
            MatValue rays = beam.field("ray");
            if (columns.length != rays.count()) {
                throw mismatch();
            }
            double widthMm = beam.field("bixelWidth").number();
            List<Beamlet> beamlets = new ArrayList<>();
            for (int column : columns) {
                Vec3 centre = point(rays.at((int) rayOfColumn[column] - 1).field("rayPos_bev"));
                beamlets.add(new Beamlet(centre.x(), centre.z(), widthMm, widthMm));
            }
            MatValue energy = rays.field("energy");
            BeamGeometry geometry = new BeamGeometry(
                    new BeamAngle(
                            beam.field("gantryAngle").number(),
                            beam.field("couchAngle").number(0)),
                    0,
                    beam.field("SAD").number(),
                    point(beam.field("isoCenter")).minus(shiftMm),
                    energy.count() == 1 ? energy.number() : 0);
            beams.add(Beams.lazy(path, geometry, beamlets, () -> {
                file.checkUnchanged();
                return SparseColumns.read(matrix, columns, order);
            }));
            used += columns.length;
        }
        if (used != beamOfColumn.length) {
            throw mismatch();
        }
        return beams;
    }

    private static BadInputException mismatch() {
        return new BadInputException(
                "the columns of dij do not match the rays of stf, one for one; compute dij again from this stf");
    }

    private @Nullable Ct image(CubeOrder order) {
        MatValue cube = ct.field("cubeHU").unwrapped();
        if (!(cube instanceof MatValue.Numeric) || cube.count() != order.grid().voxelCount()) {
            notes.add("The workspace has no CT in Hounsfield units (ct.cubeHU) that fits its grid.");
            return null;
        }
        Numbers values = cube.numbers();
        short[] hu = new short[values.length()];
        for (int i = 0; i < hu.length; i++) {
            hu[order.voxel(i)] = Hounsfield.of(values.get(i));
        }
        return new Ct(order.grid(), hu);
    }

    private Patient patient() {
        MatValue info = ct.field("dicomInfo");
        MatValue meta = ct.field("dicomMeta");
        MatValue name = info.field("PatientName").or(meta.field("PatientName"));
        String position = info.field("PatientPosition")
                .or(meta.field("PatientPosition"))
                .text()
                .strip();
        if (!position.equalsIgnoreCase("HFS")) {
            notes.add("Head first supine was assumed, as matRad's beam geometry does"
                    + (position.isEmpty() ? "." : ", although the CT says " + position + "."));
        }
        return new Patient(
                DicomNames.person(name),
                info.field("PatientID").or(meta.field("PatientID")).text(),
                PatientPosition.HFS,
                meta.field("StudyInstanceUID").text(),
                meta.field("FrameOfReferenceUID").text());
    }
}
