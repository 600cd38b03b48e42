package apertura.io.cases;

import apertura.io.cerr.CerrPlan;
import apertura.io.cort.CortFolder;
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
import java.util.stream.Collectors;

/** Opens a case file or anything that can be imported. The format is recognised from the content. */
public final class CaseFiles {
    private static final String FORMATS =
            "Apertura reads its own HDF5 cases, CERR planC files, matRad workspaces, and CORT and PortPy folders";

    private CaseFiles() {}

    public static Case open(Path path, Progress progress) {
        return open(path, ImportOptions.DEFAULT, progress);
    }

    /** A large case's matrices are read, and may be refused, when each is first used. */
    public static Case open(Path path, ImportOptions options, Progress progress) {
        Case read = Faults.in(path, () -> {
            Folders.mend(path);
            Importer importer = importer(path, progress);
            return importer.read(choose(importer.choices(), options.choice()));
        });
        return options.anonymise() ? read.anonymised() : read;
    }

    /** What the user must choose from before the source can be opened; empty when there is nothing to ask. */
    public static List<Choice> choices(Path path) {
        List<Choice> choices =
                Faults.in(path, () -> importer(path, Progress.NONE).choices());
        return choices.size() > 1 ? choices : List.of();
    }

    /** The source and, if it is a folder, the files in it that make up the case: what no output may replace. */
    public static List<Path> parts(Path source) {
        List<Path> parts = new ArrayList<>(List.of(source));
        Faults.in(source, () -> onlySubfolder(source)).ifPresent(inner -> parts.addAll(parts(inner)));
        for (Path child : Faults.in(source, () -> Folders.list(source))) {
            if (isPart(child) || (child.endsWith("Beams") && !source.endsWith("Beams"))) {
                parts.addAll(parts(child));
            }
        }
        return parts;
    }

    private static boolean isPart(Path file) {
        return CortFolder.isPart(file) || PortPyFolder.isPart(file);
    }

    private static int choose(List<Choice> choices, int wanted) {
        if (wanted == 0 && choices.size() <= 1) {
            return choices.isEmpty() ? 0 : choices.get(0).number();
        }
        if (choices.isEmpty()) {
            throw new BadInputException("it has no IM entries with beamlets to choose from; leave out --im");
        }
        if (choices.stream().noneMatch(choice -> choice.number() == wanted)) {
            throw new BadInputException(
                    (wanted == 0 ? "it has several IM entries" : "it has no IM entry " + wanted + " with beamlets")
                            + "; choose one with --im:"
                            + choices.stream().map(choice -> "\n  " + choice).collect(Collectors.joining()));
        }
        return wanted;
    }

    private static Importer importer(Path path, Progress progress) throws IOException {
        if (Files.isDirectory(path)) {
            return folder(path, progress)
                    .orElseThrow(() -> new BadInputException(
                            "this folder has neither CORT's CTVOXEL_INFO.txt nor PortPy's CT_MetaData.json; "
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
