package apertura.io.hdf5;

import apertura.dose.BeamSet;
import apertura.io.caseassembly.Beams;
import apertura.io.caseassembly.Hounsfield;
import apertura.io.caseassembly.Names;
import apertura.io.caseassembly.RowMaps;
import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.files.MappedFile;
import apertura.io.files.NumberSource;
import apertura.io.files.Numbers.Storage;
import apertura.io.goals.DefinitionLines;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Clinic;
import apertura.model.Ct;
import apertura.model.Definition;
import apertura.model.DoseMatrix;
import apertura.model.FormerReading;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads a case file, whichever program wrote it. */
final class CaseReader {
    private final Path path;
    private final FileChannel channel;
    private final MappedFile file;
    private final HdfNode root;
    private long nonZeros;

    /** The channel must stay open for as long as the case is used. */
    CaseReader(Path path, FileChannel channel) throws IOException {
        this.path = path;
        this.channel = channel;
        file = new MappedFile(path, channel);
        root = HdfNode.root(file);
    }

    Case read(Progress progress) {
        if (!root.text("format", "").equals(CaseFile.FORMAT)) {
            throw new BadInputException("this HDF5 file is not a case: its root lacks the attribute format = \""
                    + CaseFile.FORMAT + "\" (for a PortPy patient, open the folder)");
        }
        int version = root.integers("version", 1)[0];
        if (version != CaseFile.VERSION) {
            throw new BadInputException("the case has format version " + version + ", but this Apertura reads version "
                    + CaseFile.VERSION + (version > CaseFile.VERSION ? "; open it with a newer release" : ""));
        }
        HdfNode gridNode = root.get("grid");
        int[] size = gridNode.integers("size", 3);
        Grid grid = grid(gridNode, size[0], size[1], size[2]);
        RowMap rows = rows(gridNode, grid);
        Limits.reserve(8L * rows.rowCount(), "a dose on its grid");
        boolean rowsStated = gridNode.hasAttribute("rowCount");
        Clinic clinic = ClinicGroup.read(root);
        List<Structure> structures = root.has("structures") || clinic.equals(Clinic.NONE)
                ? numbered(root.get("structures")).stream()
                        .map(StructureGroup::read)
                        .toList()
                : List.of();
        List<Beam> beams = new ArrayList<>();
        for (HdfNode node : root.has("beams") ? numbered(root.get("beams")) : List.<HdfNode>of()) {
            beams.add(beam(node, rows, rowsStated));
        }
        String name = root.text("name", Names.of(path));
        Case patientCase = new Case(
                name,
                grid,
                rows,
                root.has("ct") ? ct() : null,
                structures,
                beams,
                provenance(beams.size()),
                clinic,
                Faults.in(
                        "definitions",
                        () -> DefinitionLines.of(LongText.get(root, "definitions", ""))
                                .definitions()));
        for (Definition definition : patientCase.definitions()) {
            Faults.in("definitions", () -> patientCase.structure(definition.name()));
        }
        Beams.checkIfSmall(beams, nonZeros, progress);
        return patientCase;
    }

    private static Grid grid(HdfNode node, int nx, int ny, int nz) {
        Limits.count((double) nx * ny * nz, Limits.MAX_VOXELS, "voxels");
        return new Grid(nx, ny, nz, point(node, "spacingMm"), point(node, "originMm"));
    }

    private static Vec3 point(HdfNode node, String name) {
        double[] xyz = node.numbers(name, 3);
        return new Vec3(xyz[0], xyz[1], xyz[2]);
    }

    private static RowMap rows(HdfNode gridNode, Grid grid) {
        if (!gridNode.has("rowOfVoxel")) {
            return RowMap.identity(grid);
        }
        HdfNode map = gridNode.get("rowOfVoxel");
        long[] wanted = {grid.nz(), grid.ny(), grid.nx()};
        if (!Arrays.equals(map.shape(), wanted) && !Arrays.equals(map.shape(), new long[] {grid.voxelCount()})) {
            throw new BadInputException(map + " has shape " + Arrays.toString(map.shape())
                    + ", but the grid's [nz, ny, nx] is " + Arrays.toString(wanted));
        }
        int[] rowOfVoxel = Faults.in(map, () -> map.numbers().all().ints());
        return gridNode.hasAttribute("rowCount")
                ? RowMap.of(
                        rowOfVoxel, Limits.count(gridNode.integers("rowCount", 1)[0], Limits.MAX_VOXELS, "matrix rows"))
                : RowMaps.counted(rowOfVoxel);
    }

    private Ct ct() {
        Ct ct = Hounsfield.ct(cubeGrid(root.get("ct")), root.get("ct").numbers());
        return root.has("ctSlicesMm")
                ? new Ct(
                        ct.grid(),
                        ct.hu(),
                        root.get("ctSlicesMm").numbers().all().doubles())
                : ct;
    }

    /** Of a dataset that carries its own spacing and origin. */
    static Grid cubeGrid(HdfNode node) {
        long[] shape = node.shape();
        long size = node.numbers().size();
        if (shape.length != 3) {
            throw new BadInputException(node + " must have three dimensions, [nz, ny, nx]");
        }
        Limits.count(size, Limits.MAX_VOXELS, "voxels in " + node);
        return grid(node, (int) shape[2], (int) shape[1], (int) shape[0]);
    }

    /** In numeric order, where HDF5 puts "10" before "9". */
    static List<HdfNode> numbered(HdfNode group) {
        Map<Integer, HdfNode> nodes = new TreeMap<>();
        for (String name : group.childNames()) {
            if (!name.isEmpty() && name.length() < 10 && name.chars().allMatch(c -> c >= '0' && c <= '9')) {
                if (nodes.put(Integer.valueOf(name), group.get(name)) != null) {
                    throw new BadInputException(group + " has two groups numbered " + Integer.valueOf(name));
                }
            } else if (group.get(name).has("voxels") || group.get(name).has("indptr")) {
                throw new BadInputException(group.get(name) + " must be named by a number: 0, 1, 2 and so on");
            }
        }
        return List.copyOf(nodes.values());
    }

    static BeamGeometry geometry(HdfNode node) {
        return new BeamGeometry(
                new BeamAngle(node.number("gantryDeg"), node.number("couchDeg")),
                node.number("collimatorDeg", 0),
                node.number("sadMm"),
                point(node, "isocenterMm"),
                node.number("energyMv", 0),
                node.number("unflattened", 0) != 0);
    }

    private Beam beam(HdfNode node, RowMap rows, boolean rowsStated) {
        BeamGeometry geometry = geometry(node);
        List<Beamlet> beamlets = beamlets(node);
        NumberSource indptr = node.get("indptr").numbers();
        HdfNumbers indices = node.get("indices").stored();
        HdfNumbers data = node.get("data").stored();
        if (indptr.size() != beamlets.size() + 1) {
            throw new BadInputException(
                    node + " has " + beamlets.size() + " beamlets, so indptr needs " + (beamlets.size() + 1)
                            + " entries, not " + indptr.size() + "; store the matrix as CSC, rows x beamlets");
        }
        nonZeros += data.size();
        return Beams.lazy(path, geometry, beamlets, () -> {
            file.checkUnchanged();
            IntFunction<DoseMatrix> reader =
                    rowCount -> matrix(rowCount, indptr.all().ints(), indices, data);
            return rowsStated ? reader.apply(rows.rowCount()) : RowMaps.withoutUnusedRows(rows, reader);
        });
    }

    private DoseMatrix matrix(int rowCount, int[] indptr, HdfNumbers indices, HdfNumbers data) {
        long rowsAt = indices.startAs(Storage.INT32);
        long valuesAt = data.startAs(Storage.FLOAT32);
        if (rowsAt >= 0 && valuesAt >= 0 && indices.size() == data.size() && data.size() <= Integer.MAX_VALUE) {
            return new DoseMatrix(
                    rowCount, indptr, new StoredEntries(channel, file, rowsAt, valuesAt, (int) data.size()));
        }
        return new DoseMatrix(
                rowCount, indptr, indices.all().intBuffer(), data.all().floatBuffer());
    }

    private static List<Beamlet> beamlets(HdfNode node) {
        double[] x = Beams.perBeamlet(node.get("xMm").numbers(), 1);
        double[] y = Beams.perBeamlet(node.get("yMm").numbers(), 1);
        double[] widths = sizes(node, "widthMm", 0, x.length);
        double[] heights = sizes(node, "heightMm", 1, x.length);
        return Faults.in(node, () -> Beams.beamlets(x, y, widths, heights));
    }

    private static double[] sizes(HdfNode node, String name, int axis, int count) {
        if (node.has(name)) {
            return Beams.perBeamlet(node.get(name).numbers(), 1);
        }
        double[] sizes = new double[count];
        Arrays.fill(sizes, node.numbers("beamletSizeMm", 2)[axis]);
        return sizes;
    }

    private FormerReading former(int beamCount) {
        if (!root.hasAttribute("formerAnglesDeg")) {
            return FormerReading.NONE;
        }
        double[] degrees = Faults.in("formerAnglesDeg", () -> root.numbers("formerAnglesDeg", 2 * beamCount));
        return new FormerReading(
                root.text("formerFingerprint", ""),
                IntStream.range(0, beamCount)
                        .mapToObj(b -> new BeamAngle(degrees[2 * b], degrees[2 * b + 1]))
                        .toList());
    }

    private Provenance provenance(int beamCount) {
        String position = root.text("patientPosition", "");
        Patient patient = new Patient(
                root.text("patientName", ""),
                root.text("patientId", ""),
                position.isBlank() ? PatientPosition.HFS : Names.position(position),
                root.text("studyUid", ""),
                root.text("frameOfReferenceUid", ""),
                Patient.details(detail -> root.text(detail.name().toLowerCase(Locale.ROOT), "")));
        String goals = LongText.get(root, "suggestedGoals", "");
        List<Note> notes = LongText.notes(root);
        // Before 0.3.0 only a note stated the unit, and computed beams kept the former reading of the beams that they
        // replaced.
        boolean computed = root.text("weightUnit", "").equals(CaseFile.MONITOR_UNITS)
                || notes.stream().anyMatch(note -> note.text().startsWith(BeamSet.UNIT_NOTE));
        return new Provenance(
                root.text("sourceFormat", "Apertura case"),
                patient,
                root.hasAttribute("fractions") ? root.integers("fractions", 1)[0] : 0,
                notes,
                goals.isEmpty() ? GoalSet.EMPTY : Faults.in("suggestedGoals", () -> GoalFiles.parse(goals)),
                computed ? FormerReading.NONE : former(beamCount),
                computed);
    }
}
