package apertura.io.cases;

import apertura.io.cerr.CerrPlan;
import apertura.io.cort.CortFolder;
import apertura.io.dicom.DicomFiles;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.MappedFile;
import apertura.io.hdf5.CaseFile;
import apertura.io.hdf5.HdfNode;
import apertura.io.mat.MatFile;
import apertura.io.matrad.MatRadWorkspace;
import apertura.io.portpy.PortPyFolder;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Opens a case file or anything that can be imported. The format is recognised from the content. */
public final class CaseFiles {
    private static final String FORMATS =
            "Apertura reads its own HDF5 cases, DICOM RT, CERR planC files, matRad workspaces, and CORT and PortPy folders";

    private CaseFiles() {}

    public static Case open(Path path, Progress progress) {
        return open(path, ImportOptions.DEFAULT, progress);
    }

    /** A large case's matrices are read, and may be refused, when each is first used. */
    public static Case open(Path path, ImportOptions options, Progress progress) {
        Case read = Faults.in(path, () -> {
            Folders.mend(path);
            try (Importer importer = importer(path, options, progress)) {
                return importer.read(importer.choose(options.choice()));
            }
        });
        return options.anonymise() ? read.anonymised() : read;
    }

    /** What the user must choose from before the source can be opened; empty when there is nothing to ask. */
    public static List<Choice> choices(Path path, ImportOptions options) {
        return Faults.in(path, () -> {
            try (Importer importer = importer(path, options, Progress.NONE)) {
                return importer.isSettled() ? List.of() : importer.choices();
            }
        });
    }

    /** The source and, if it is a folder, the files in it that make up the case: what no output may replace. */
    public static List<Path> parts(Path source) {
        return Stream.concat(namedParts(source).stream(), Faults.in(source, () -> DicomFiles.under(source)).stream())
                .toList();
    }

    private static List<Path> namedParts(Path source) {
        List<Path> parts = new ArrayList<>(List.of(source));
        Faults.in(source, () -> onlySubfolder(source)).ifPresent(inner -> parts.addAll(namedParts(inner)));
        for (Path child : Faults.in(source, () -> Folders.list(source))) {
            if (isPart(child) || (child.endsWith("Beams") && !source.endsWith("Beams"))) {
                parts.addAll(namedParts(child));
            }
        }
        return parts;
    }

    private static boolean isPart(Path file) {
        return CortFolder.isPart(file) || PortPyFolder.isPart(file);
    }

    private static Importer importer(Path path, ImportOptions options, Progress progress) throws IOException {
        Optional<Importer> found = Files.isDirectory(path) ? folder(path, progress) : Optional.empty();
        if (found.isEmpty() && (Files.isDirectory(path) || DicomFiles.isDicom(path) || DicomFiles.isZip(path))) {
            Optional<Importer> dicom = DicomImporter.of(path, options, progress);
            if (dicom.isPresent()) {
                return dicom.get();
            }
        }
        if (!options.with().isEmpty()) {
            throw new BadInputException("only DICOM files can be joined into one case, and this is none");
        }
        if (Files.isDirectory(path)) {
            return found.orElseThrow(() -> new BadInputException(
                    "this folder has no DICOM file, and neither CORT's CTVOXEL_INFO.txt nor PortPy's CT_MetaData.json; "
                            + FORMATS));
        }
        MappedFile file = MappedFile.open(path);
        if (MatFile.recognises(file)) {
            return workspace(path, MatFile.open(path, progress), progress);
        }
        if (isPart(path) && !HdfNode.isHdf5(file)) {
            throw new BadInputException("this is one file of a case; open its folder");
        }
        if (HdfNode.isHdf5(file)) {
            return choice -> CaseFile.read(path, progress);
        }
        throw new BadInputException(
                (file.size() == 0 ? "the file is empty; " : "the file is not a case, or its start is damaged; ")
                        + FORMATS);
    }

    private static Optional<Importer> folder(Path path, Progress progress) throws IOException {
        if (PortPyFolder.recognises(path)) {
            return Optional.of(choice -> PortPyFolder.read(path, progress));
        }
        if (CortFolder.recognises(path)) {
            return Optional.of(choice -> CortFolder.read(path, progress));
        }
        Optional<Path> inner = onlySubfolder(path);
        return inner.isPresent() ? folder(inner.get(), progress) : Optional.empty();
    }

    /** Unpacking a download often leaves the case one folder further down. */
    private static Optional<Path> onlySubfolder(Path folder) throws IOException {
        List<Path> inner = Folders.list(folder).stream()
                .filter(child -> !child.endsWith("__MACOSX"))
                .toList();
        return inner.stream()
                .findFirst()
                .filter(child -> inner.size() == 1 && Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS));
    }

    private static Importer workspace(Path path, MatFile file, Progress progress) {
        if (CerrPlan.recognises(file)) {
            return new CerrImporter(new CerrPlan(path, file), progress);
        }
        if (MatRadWorkspace.recognises(file)) {
            return choice -> MatRadWorkspace.read(path, file, progress);
        }
        throw new BadInputException(
                CortFolder.isPart(path)
                        ? "this is one file of a CORT case; open its folder"
                        : "this MAT file has neither CERR's planC nor matRad's dij, stf and cst; save those variables");
    }

    private record CerrImporter(CerrPlan plan, Progress progress) implements Importer {
        @Override
        public Case read(int choice) {
            return plan.read(choice, progress);
        }

        @Override
        public List<Choice> choices() {
            return plan.entries().entrySet().stream()
                    .map(entry -> new Choice(entry.getKey(), entry.getValue()))
                    .toList();
        }
    }
}
