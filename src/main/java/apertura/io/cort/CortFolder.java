package apertura.io.cort;

import apertura.io.caseassembly.Beams;
import apertura.io.caseassembly.ComputedRows;
import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Names;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.Numbers;
import apertura.io.files.TextFiles;
import apertura.io.mat.MatFile;
import apertura.io.mat.MatValue;
import apertura.io.mat.SparseColumns;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseMatrix;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Imports a CORT folder. File names count in any letter case, and other files are passed over. */
public final class CortFolder {
    private static final double SAD_MM = 1000;
    private static final double USUAL_BEAMLET_MM = 10;
    private static final Pattern INFO = Pattern.compile("(?i)CTVOXEL_INFO(_.*)?\\.txt");
    private static final Pattern STRUCTURE = Pattern.compile("(?i)(.+)_VOILIST\\.mat");
    private static final Pattern BEAM =
            Pattern.compile("(?i)Gantry(-?\\d+(?:\\.\\d+)?)_Couch(-?\\d+(?:\\.\\d+)?)_(D|BEAMINFO)\\.mat");

    private final List<Path> files;
    private final List<Note> notes = new ArrayList<>();

    private CortFolder(List<Path> files) {
        this.files = files;
    }

    /** A beam's two files, with its beamlet centres. */
    private record Source(BeamAngle angle, Path matrix, double[] xMm, double[] yMm, long nonZeros) {}

    public static boolean recognises(Path folder) throws IOException {
        return Folders.list(folder).stream().anyMatch(CortFolder::isPart);
    }

    /** Whether the file is named like one that the import reads. */
    public static boolean isPart(Path file) {
        return Stream.of(INFO, STRUCTURE, BEAM)
                .anyMatch(pattern -> match(pattern, file).matches());
    }

    private static Matcher match(Pattern pattern, Path file) {
        return pattern.matcher(String.valueOf(file.getFileName()));
    }

    public static Case read(Path folder, Progress progress) throws IOException {
        return new CortFolder(Folders.list(folder)).read(Names.of(folder), progress);
    }

    private Case read(String name, Progress progress) {
        VoxelInfo info = voxelInfo();
        CubeOrder order = info.order();
        notes.add(
                Note.of(
                        "Assumed: head first supine, a source-axis distance of 1000 mm, and dose in Gy per unit weight. Lengths were converted from CERR's cm."));
        List<Source> sources = sources(progress);
        List<Structure> structures = structures(order);
        if (structures.isEmpty()) {
            throw new BadInputException("the CORT folder has no structures; add its <name>_VOILIST.mat files");
        }
        double[] sizeMm = beamletSizeMm(info, sources);
        List<Beam> beams = new ArrayList<>();

        for (Source source : sources) {
            BeamGeometry geometry = new BeamGeometry(source.angle(), 0, SAD_MM, info.isocenterMm(), 0);
            List<Beamlet> beamlets =
                    Faults.in(source.matrix(), () -> Beams.beamlets(source.xMm(), source.yMm(), sizeMm[0], sizeMm[1]));
            MatFile mat = Faults.in(source.matrix(), () -> MatFile.open(source.matrix(), Progress.NONE));
            beams.add(Beams.lazy(source.matrix(), geometry, beamlets, () -> matrix(mat, beamlets.size(), order)));
        }
        if (sources.stream().anyMatch(source -> source.angle().couchDeg() != 0)) {
            notes.add(Note.of("Couch angles were taken from the file names and assumed to follow IEC 61217."));
        }
        long nonZeros = sources.stream().mapToLong(Source::nonZeros).sum();
        Grid grid = order.grid();
        BitSet inStructures = new BitSet();
        structures.forEach(structure -> Arrays.stream(structure.voxels()).forEach(inStructures::set));
        RowMap rows = ComputedRows.map(
                grid,
                grid.voxelCount(),
                voxel -> voxel,
                ComputedRows.of(inStructures, grid.voxelCount(), beams, nonZeros),
                notes);
        Provenance provenance = new Provenance("CORT", Patient.UNKNOWN, 0, notes, GoalSet.EMPTY);
        Case patientCase = new Case(name, grid, rows, null, structures, beams, provenance);
        Beams.checkIfSmall(beams, nonZeros, progress);
        return patientCase;
    }

    private List<Structure> structures(CubeOrder order) {
        List<Path> listed =
                files.stream().filter(file -> match(STRUCTURE, file).matches()).toList();
        List<Numbers> lists = listed.stream()
                .map(file -> Faults.in(
                        file,
                        () -> variable(MatFile.open(file, Progress.NONE), "v").numbers()))
                .toList();
        int first = CubeOrder.firstIndex(lists);
        if (first == 0) {
            notes.add(Note.of("The structures count their voxels from 0, and were read that way."));
        }
        List<Structure> structures = new ArrayList<>();
        for (Path file : listed) {
            Numbers voxels = lists.get(structures.size());
            structures.add(Faults.in(
                    file, () -> order.structure(match(STRUCTURE, file).replaceFirst("$1"), order.mask(voxels, first))));
        }
        return structures;
    }

    private static DoseMatrix matrix(MatFile mat, int beamlets, CubeOrder order) throws IOException {
        mat.checkUnchanged();
        MatValue.Sparse matrix = variable(mat, "D").sparse();
        if (matrix.dim(1) != beamlets) {
            throw new BadInputException(
                    "D has " + matrix.dim(1) + " columns, but BEAMINFO lists " + beamlets + " beamlets");
        }
        return SparseColumns.read(matrix, IntStream.range(0, beamlets).toArray(), order);
    }

    private static MatValue variable(MatFile mat, String name) {
        return mat.get(
                mat.names().contains(name)
                        ? name
                        : mat.names().stream()
                                .filter(name::equalsIgnoreCase)
                                .findFirst()
                                .orElse(name));
    }

    /** The plain file gives the grid; the one named after the case may add the beamlet size. */
    private VoxelInfo voxelInfo() {
        List<VoxelInfo> infos = files.stream()
                .filter(file -> match(INFO, file).matches())
                .sorted(Comparator.comparingInt(file -> file.toString().length()))
                .map(file -> Faults.in(file, () -> VoxelInfo.parse(TextFiles.read(file))))
                .toList();
        if (infos.isEmpty()) {
            throw new BadInputException("the CORT folder lacks CTVOXEL_INFO.txt, which describes its grid; add it");
        }
        VoxelInfo first = infos.get(0);
        VoxelInfo sized = infos.stream()
                .filter(info -> info.beamletWidthMm() != 0
                        && info.order().grid().voxelCount()
                                == first.order().grid().voxelCount())
                .findFirst()
                .orElse(first);
        return new VoxelInfo(first.order(), first.isocenterMm(), sized.beamletWidthMm(), sized.beamletHeightMm());
    }

    private List<Source> sources(Progress progress) {
        Comparator<BeamAngle> byAngle =
                Comparator.comparingDouble(BeamAngle::couchDeg).thenComparingDouble(BeamAngle::gantryDeg);
        Map<BeamAngle, Path> matrices = new TreeMap<>(byAngle);
        Map<BeamAngle, Path> infos = new TreeMap<>(byAngle);
        for (Path file : files) {
            Matcher m = match(BEAM, file);
            if (m.matches()) {
                BeamAngle angle =
                        new BeamAngle(Double.parseDouble(m.group(1)) + 0.0, Double.parseDouble(m.group(2)) + 0.0);
                Path twin = (m.group(3).equalsIgnoreCase("D") ? matrices : infos).put(angle, file);
                if (twin != null) {
                    throw new BadInputException(
                            twin.getFileName() + " and " + file.getFileName() + " describe the same beam; remove one");
                }
            }
        }
        if (matrices.isEmpty()) {
            throw new BadInputException(
                    "the CORT folder has no dose matrices; add its Gantry<g>_Couch<c>_D.mat and _BEAMINFO.mat files");
        }
        List<Source> sources = new ArrayList<>();
        matrices.forEach((angle, matrix) -> {
            progress.report("Reading beams", (double) sources.size() / matrices.size());
            Path info = infos.remove(angle);
            if (info == null) {
                throw new BadInputException(
                        matrix.getFileName() + " has no _BEAMINFO.mat file beside it; add that, or remove the beam");
            }
            sources.add(Faults.in(info, () -> {
                MatFile mat = MatFile.open(info, Progress.NONE);
                // Where the count is not stated, a compressed non-zero takes about 6 bytes.
                double nonZeros = variable(mat, "numberNonZerosDij").number(Files.size(matrix) / 6.0);
                return new Source(
                        angle,
                        matrix,
                        Beams.perBeamlet(variable(mat, "x").source(), 10),
                        Beams.perBeamlet(variable(mat, "y").source(), 10),
                        (long) nonZeros);
            }));
        });
        if (!infos.isEmpty()) {
            throw new BadInputException(infos.values().iterator().next().getFileName()
                    + " has no _D.mat file beside it; add that, or remove the beam");
        }
        return sources;
    }

    private double[] beamletSizeMm(VoxelInfo info, List<Source> sources) {
        if (info.beamletWidthMm() != 0) {
            return new double[] {info.beamletWidthMm(), info.beamletHeightMm()};
        }
        double x = sources.stream()
                .mapToDouble(source -> pitch(source.xMm()))
                .min()
                .orElseThrow();
        double y = sources.stream()
                .mapToDouble(source -> pitch(source.yMm()))
                .min()
                .orElseThrow();
        double either = Double.isFinite(Math.min(x, y)) ? Math.min(x, y) : USUAL_BEAMLET_MM;
        double[] size = {Double.isFinite(x) ? x : either, Double.isFinite(y) ? y : either};
        notes.add(Note.of("No file gives the beamlet size; " + Decimals.plain(size[0]) + " x " + Decimals.plain(size[1])
                + " mm was inferred from the beamlets' positions."));
        return size;
    }

    /** The least distance between different positions, to a micrometre; infinite if there is only one. */
    private static double pitch(double[] positionsMm) {
        double[] sorted = Arrays.stream(positionsMm).sorted().toArray();
        double pitch = Double.POSITIVE_INFINITY;
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] - sorted[i - 1] > Beamlet.TOLERANCE_MM) {
                pitch = Math.min(pitch, Math.rint(1000 * (sorted[i] - sorted[i - 1])) / 1000);
            }
        }
        return pitch;
    }
}
