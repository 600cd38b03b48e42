package apertura.io.portpy;

import apertura.io.caseassembly.Beams;
import apertura.io.caseassembly.Hounsfield;
import apertura.io.caseassembly.Names;
import apertura.io.caseassembly.RowMaps;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.Json;
import apertura.io.files.Limits;
import apertura.io.files.NumberSource;
import apertura.io.files.Numbers;
import apertura.io.files.TextFiles;
import apertura.io.hdf5.HdfNode;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Imports a PortPy patient. The case's grid is the CT's, and PortPy's voxel map gives each voxel its row. */
public final class PortPyFolder {
    private static final String CT = "CT_MetaData.json";
    private static final Pattern BEAM = Pattern.compile("Beam_(\\d{1,9})_MetaData\\.json");
    private static final Pattern PART = Pattern.compile(".*_MetaData\\.json|.*_Data\\.h5|PlannerBeams\\.json");
    private static final Pattern ENERGY = Pattern.compile("\\d+(\\.\\d+)?");

    private final Path folder;
    private final DataFiles data;
    private final List<Note> notes = new ArrayList<>();
    private long storedValues;

    private PortPyFolder(Path folder) {
        this.folder = folder;
        data = new DataFiles(folder);
    }

    public static boolean recognises(Path folder) {
        return Files.exists(folder.resolve(CT));
    }

    /** Whether the file is named like one that the import reads. */
    public static boolean isPart(Path file) {
        return PART.matcher(String.valueOf(file.getFileName())).matches();
    }

    public static Case read(Path folder, Progress progress) throws IOException {
        return new PortPyFolder(folder).read(progress);
    }

    /** Work on one metadata file. */
    private interface Reading<T> {
        T apply(Json json) throws IOException;
    }

    private <T> T metadata(Path file, Reading<T> reading) {
        return Faults.in(file, () -> reading.apply(Json.parse(TextFiles.read(file))));
    }

    private Case read(Progress progress) throws IOException {
        notes.add(
                Note.of(
                        "Lengths are PortPy's, in mm and DICOM axes; head first supine was assumed. Weights cover the whole course."));
        notes.add(
                Note.of(
                        "Each CT voxel takes the dose of its PortPy voxel; outside PortPy's calculation box the dose is unknown."));
        progress.report("Reading the CT", Double.NaN);
        Grid grid = metadata(folder.resolve(CT), PortPyFolder::grid);
        RowMap rows = metadata(folder.resolve("OptimizationVoxels_MetaData.json"), json -> rows(json, grid));
        Ct ct = metadata(folder.resolve(CT), json -> ct(json.get("ct_hu_3d_File"), grid))
                .orElse(null);
        List<Structure> drawn =
                metadata(folder.resolve("StructureSet_MetaData.json"), json -> structures(json.list(), grid, progress));
        List<Beam> beams = beams(rows, progress);
        Protocol protocol = protocol(drawn, rows);

        Provenance provenance =
                new Provenance("PortPy", Patient.UNKNOWN, protocol.fractions(), notes, protocol.goals());
        Case patientCase = new Case(Names.of(folder), grid, rows, ct, protocol.structures(), beams, provenance);
        Beams.checkIfSmall(beams, storedValues / 3, progress);
        return patientCase;
    }

    private static Grid grid(Json ct) {
        List<Json> direction = ct.get("direction").listOrEmpty();
        for (int i = 0; i < direction.size(); i++) {
            if (Math.abs(direction.get(i).number() - (i % 4 == 0 ? 1 : 0)) > 1e-3) {
                throw new BadInputException(
                        "the CT's direction is not the identity; resample the patient to DICOM's axes");
            }
        }
        Vec3 size = triple(ct.get("size_xyz_mm"));
        Limits.reserve(14L * Limits.count(size.x() * size.y() * size.z(), Limits.MAX_VOXELS, "voxels"), "its grid");
        return new Grid(
                (int) size.x(),
                (int) size.y(),
                (int) size.z(),
                triple(ct.get("resolution_xyz_mm")),
                triple(ct.get("origin_xyz_mm")));
    }

    private static Vec3 triple(Json json) {
        List<Json> xyz = json.list();
        if (xyz.size() != 3) {
            throw new BadInputException(json + " must be three numbers");
        }
        return new Vec3(xyz.get(0).number(), xyz.get(1).number(), xyz.get(2).number());
    }

    private static NumberSource cube(HdfNode node, Grid grid) {
        long[] wanted = {grid.nz(), grid.ny(), grid.nx()};
        if (!Arrays.equals(node.shape(), wanted)) {
            throw new BadInputException(node + " has shape " + Arrays.toString(node.shape())
                    + ", but the CT's [z, y, x] is " + Arrays.toString(wanted));
        }
        return node.numbers();
    }

    private RowMap rows(Json json, Grid grid) throws IOException {
        return data.open(json.get("ct_to_dose_voxel_map_File"))
                .read(node -> RowMaps.counted(cube(node, grid).all().ints()));
    }

    private Optional<Ct> ct(Json reference, Grid grid) throws IOException {
        if (!reference.exists() || !Files.exists(data.path(reference))) {
            notes.add(Note.of("The CT's data file is absent, so the case has no CT."));
            return Optional.empty();
        }
        return Optional.of(data.open(reference).read(node -> Hounsfield.ct(grid, cube(node, grid))));
    }

    private List<Structure> structures(List<Json> listed, Grid grid, Progress progress) throws IOException {
        List<Structure> structures = new ArrayList<>();
        for (Json structure : listed) {
            progress.report("Reading structures", (double) structures.size() / listed.size());
            Numbers mask = data.open(structure.get("structure_mask_3d_File"))
                    .read(node -> cube(node, grid).all());
            structures.add(new Structure(
                    structure.get("name").text(),
                    IntStream.range(0, mask.length())
                            .filter(i -> mask.get(i) > 0)
                            .toArray()));
        }
        return structures;
    }

    private List<Beam> beams(RowMap rows, Progress progress) throws IOException {
        Map<Integer, Path> files = new TreeMap<>();
        for (Path file : Folders.list(folder.resolve("Beams"))) {
            Matcher m = BEAM.matcher(String.valueOf(file.getFileName()));
            if (m.matches()) {
                files.put(Integer.valueOf(m.group(1)), file);
            }
        }
        Map<Integer, Beam> beams = new TreeMap<>();
        files.forEach((id, file) -> {
            progress.report("Reading beams", (double) beams.size() / files.size());
            metadata(file, json -> beam(json, rows)).ifPresent(beam -> beams.put(id, beam));
        });
        if (beams.isEmpty()) {
            throw new BadInputException(
                    "no beam in its Beams folder has both metadata and data; download the Beam_<ID>_Data.h5 files");
        }
        if (beams.size() < files.size()) {
            notes.add(Note.of((files.size() - beams.size()) + " of " + files.size()
                    + " beams have no data file and were left out."));
        }
        Path chosen = folder.resolve("PlannerBeams.json");
        if (Files.exists(chosen)) {
            List<Beam> planned = metadata(
                    chosen,
                    json -> json.get("IDs").list().stream()
                            .flatMap(id -> Stream.ofNullable(beams.get(id.integer())))
                            .toList());
            return candidates(List.copyOf(beams.values()), planned);
        }
        return List.copyOf(beams.values());
    }

    /** Some patients have every angle again at a shifted isocentre, which is an alternative and not a further beam. */
    private List<Beam> candidates(List<Beam> all, List<Beam> planned) {
        Predicate<Beam> atPlanned = beam -> planned.stream()
                .anyMatch(other -> other.geometry()
                                .isocenterMm()
                                .minus(beam.geometry().isocenterMm())
                                .length()
                        < 0.1);
        List<Beam> kept = all.stream()
                .filter(beam -> atPlanned.test(beam)
                        || all.stream()
                                .noneMatch(other -> other.angle().sameDirection(beam.angle()) && atPlanned.test(other)))
                .toList();
        String angles = planned.stream().map(beam -> beam.angle().toString()).collect(Collectors.joining("; "));
        notes.add(Note.of((kept.size() == all.size()
                        ? "Every beam is a candidate."
                        : (all.size() - kept.size()) + " of " + all.size()
                                + " beams repeat an angle away from the planner's isocentre, and were left out.")
                + (angles.isEmpty() ? "" : " PortPy's planner chose " + angles + ".")));
        return kept;
    }

    /** Empty for a beam whose data was not downloaded. */
    private Optional<Beam> beam(Json json, RowMap rows) throws IOException {
        Json listed = json.get("beamlets");
        if (!Files.exists(data.path(listed.get("position_x_mm_File")))) {
            return Optional.empty();
        }
        String modality = json.get("beam_modality").text("Photon");
        if (!modality.toLowerCase(Locale.ROOT).startsWith("photon")) {
            throw new BadInputException(
                    "this beam's modality is " + modality + ", but Apertura plans photon beams only");
        }
        Json centre = json.get("iso_center");
        BeamGeometry geometry = new BeamGeometry(
                new BeamAngle(
                        json.get("gantry_angle").number(),
                        json.get("couch_angle").number(0)),
                json.get("collimator_angle").number(0),
                json.get("SAD_mm").number(),
                new Vec3(
                        centre.get("x_mm").number(),
                        centre.get("y_mm").number(),
                        centre.get("z_mm").number()),
                energyMv(json.get("energy_MV")),
                json.get("energy_MV").isText()
                        && Names.isUnflattened(json.get("energy_MV").text()));
        List<Beamlet> beamlets = beamlets(listed);
        boolean sparse = json.get("influenceMatrixSparse_File").exists();
        DataFiles.Data matrix = data.open(json.get(sparse ? "influenceMatrixSparse_File" : "influenceMatrixFull_File"));
        storedValues += matrix.read(node -> node.numbers().size());
        Note note = Note.of(
                "PortPy's sparse matrices were read. They leave out the lowest doses, so scatter is underestimated.");
        if (sparse && !notes.contains(note)) {
            notes.add(note);
        }
        return Optional.of(Beams.lazy(matrix.path(), geometry, beamlets, () -> {
            matrix.file().checkUnchanged();
            return RowMaps.withoutUnusedRows(
                    rows,
                    rowCount -> sparse
                            ? InfluenceMatrix.sparse(matrix.node(), rowCount, beamlets.size())
                            : InfluenceMatrix.dense(matrix.node(), rowCount, beamlets.size()));
        }));
    }

    /** Given as a number, or as text such as "6" or "6X". */
    private static double energyMv(Json energy) {
        if (!energy.isText()) {
            return energy.number(0);
        }
        Matcher m = ENERGY.matcher(energy.text());
        return m.lookingAt() ? Double.parseDouble(m.group()) : 0;
    }

    private List<Beamlet> beamlets(Json listed) throws IOException {
        List<double[]> columns = new ArrayList<>();
        for (String name : List.of("position_x_mm", "position_y_mm", "width_mm", "height_mm")) {
            columns.add(data.open(listed.get(name + "_File")).read(node -> Beams.perBeamlet(node.numbers(), 1)));
        }
        return Beams.beamlets(columns.get(0), columns.get(1), columns.get(2), columns.get(3));
    }

    private Protocol protocol(List<Structure> drawn, RowMap rows) throws IOException {
        Map<Path, String> found = new LinkedHashMap<>();
        for (Path file : Folders.list(folder)) {
            if (file.toString().endsWith(".json") && !isPart(file) && Files.isRegularFile(file)) {
                String text = Faults.in(file, () -> TextFiles.read(file));
                if (text.contains("\"criteria\"")) {
                    found.put(file, text);
                }
            }
        }
        if (found.size() == 1) {
            Map.Entry<Path, String> only = found.entrySet().iterator().next();
            return Faults.in(only.getKey(), () -> Protocol.read(only.getValue(), drawn, rows, notes));
        }
        if (!found.isEmpty()) {
            notes.add(Note.of("The folder holds several criteria files, so none was read."));
        }
        return new Protocol(0, GoalSet.EMPTY, drawn);
    }
}
