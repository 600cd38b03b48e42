package apertura.fuzz;

import apertura.evaluation.audit.CaseNotes;
import apertura.io.TinyPatient;
import apertura.io.beamdata.BeamData;
import apertura.io.cases.CaseFiles;
import apertura.io.csv.ShiftLog;
import apertura.io.dicom.DicomCase;
import apertura.io.dicom.DicomFiles;
import apertura.io.files.Faults;
import apertura.io.files.TextFiles;
import apertura.io.goals.DefinitionLines;
import apertura.io.goals.GoalFiles;
import apertura.io.machine.MachineFile;
import apertura.io.plan.PlanFile;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The parsers that the project wrote itself. Each reads one file, and starts from well-formed ones. */
enum Parser {
    GOALS(
            Parser::goals,
            "sample-data/pelvis-goals.txt",
            "fuzz/seeds/goals.txt",
            "fuzz/seeds/goals.csv",
            "fuzz/seeds/raystation.csv",
            "fuzz/seeds/criteria.json"),
    SHIFTS(ShiftLog::read, "fuzz/seeds/shifts.csv"),
    MACHINE(MachineFile::read, "export/machine-1.json"),
    BEAM_DATA(
            file -> BeamData.read(List.of(file), 0, false),
            "fuzz/seeds/scan.mcc",
            "fuzz/seeds/scan.asc",
            "fuzz/seeds/scan.w2cad",
            "fuzz/seeds/tpr.csv",
            "fuzz/seeds/scan.csv"),
    PLAN(file -> PlanFile.read(file, Once.CASE), "cases/version-1.json", "fuzz/seeds/computed-plan.json"),
    WORK(file -> WorkspaceFile.read(file, WorkspaceFile.source(file), Once.CASE), "fuzz/seeds/work.apertura"),
    MATRAD(Parser::open, "cases/matrad.mat", "cases/matrad-old.mat"),
    CERR(Parser::open, "cases/cerr.mat", "cases/cerr-ffp-contours.mat"),
    HDF5(Parser::open, "cases/h5py-odd.h5", "cases/version-1.h5"),
    DICOM(
            Parser::dicom,
            "dicom/ct.dcm",
            "dicom/ct-rle.dcm",
            "dicom/ct-jpeg.dcm",
            "dicom/noisy-u12-ls.dcm",
            "dicom/noisy-u12-near.dcm",
            "dicom/ct-deflated.dcm",
            "dicom/rs.dcm",
            "dicom/rp.dcm",
            "dicom/rd.dcm"),
    CORT(file -> openAs(file, "cort", "CTVOXEL_INFO.txt"), "cases/cort/CTVOXEL_INFO.txt"),
    PORTPY(file -> openAs(file, "portpy", "protocol.json"), "fuzz/seeds/criteria.json");

    private static final Path RESOURCES = Path.of("src/test/resources");

    private interface Reader {
        void read(Path file) throws IOException;
    }

    private static final class Once {
        static final Case CASE = TinyPatient.open("h5py.h5");
    }

    private final Reader reader;
    private final List<String> seeds;

    Parser(Reader reader, String... seeds) {
        this.reader = reader;
        this.seeds = List.of(seeds);
    }

    String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<Path> seeds() {
        return seeds.stream()
                .map(seed -> seed.startsWith("sample-data") ? Path.of(seed) : RESOURCES.resolve(seed))
                .toList();
    }

    /** Inputs that once broke it. */
    Path findings() {
        return RESOURCES.resolve("fuzz").resolve(id());
    }

    /**
     * Returns whether the input was accepted. A refusal is the only way to fail, and running out of memory is none. A
     * parser of text must also name the cause, where one of binary data may call an index out of range "corrupt".
     */
    boolean accepts(byte[] input, Path folder) throws IOException {
        Path file = folder.resolve("input");
        // A mapped file must not be rewritten in place.
        Files.deleteIfExists(file);
        try {
            reader.read(Files.write(file, input));
            return true;
        } catch (BadInputException refusal) {
            boolean text = EnumSet.of(DICOM, GOALS, MACHINE, BEAM_DATA, PLAN, CORT, PORTPY)
                    .contains(this);
            for (Throwable e = refusal; e != null; e = e.getCause()) {
                if (Stream.of(e.getSuppressed())
                        .anyMatch(hidden ->
                                text || hidden instanceof StackOverflowError || hidden instanceof OutOfMemoryError)) {
                    throw new AssertionError("a crash was passed off as a refusal", e);
                }
            }
            return false;
        }
    }

    private static void goals(Path file) throws IOException {
        String text = TextFiles.read(file);
        DefinitionLines.of(text);
        GoalSet goals = GoalFiles.parse(text);
        try {
            if (GoalFiles.parse(GoalFiles.format(goals)).goals().size()
                    != goals.goals().size()) {
                throw new AssertionError("a goal is lost on saving");
            }
        } catch (BadInputException e) {
            throw new AssertionError("saved goals do not read back", e);
        }
    }

    private static void open(Path file) {
        Case opened = CaseFiles.open(file, Progress.NONE);
        CaseNotes.of(opened, opened.beams());
    }

    /** Only the reader, since a changed file might pass for another format. */
    private static void dicom(Path file) {
        Faults.in(file, () -> {
            try (DicomFiles files = DicomFiles.find(List.of(file), Progress.NONE)) {
                return new DicomCase(files).read("", 0, 1, Progress.NONE);
            }
        });
    }

    private static void openAs(Path file, String fixture, String name) throws IOException {
        Path folder = file.resolveSibling(fixture);
        if (!Files.exists(folder)) {
            TinyPatient.copy(fixture, file.getParent());
        }
        Files.copy(file, folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        open(folder);
    }
}
