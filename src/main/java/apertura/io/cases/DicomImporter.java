package apertura.io.cases;

import apertura.io.caseassembly.Names;
import apertura.io.dicom.DicomCase;
import apertura.io.dicom.DicomFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** DICOM files, which stay open while the case is read from them. */
final class DicomImporter implements Importer {
    private final Path path;
    private final DicomFiles files;
    private final DicomCase found;
    private final ImportOptions options;
    private final Progress progress;

    private DicomImporter(Path path, DicomFiles files, ImportOptions options, Progress progress) {
        this.path = path;
        this.files = files;
        this.options = options;
        this.progress = progress;
        found = new DicomCase(files);
    }

    /** Empty if the source holds no DICOM file. */
    static Optional<Importer> of(Path path, ImportOptions options, Progress progress) throws IOException {
        DicomFiles files = DicomFiles.find(
                Stream.concat(Stream.of(path), options.with().stream()).toList(), progress);
        if (files.isEmpty()) {
            files.close();
            return Optional.empty();
        }
        return Optional.of(new DicomImporter(path, files, options, progress));
    }

    @Override
    public Case read(int choice) {
        // One of several files says little about the case; their folder says more.
        Path named = options.with().isEmpty() || Files.isDirectory(path)
                ? path
                : path.toAbsolutePath().resolve("..");
        return found.read(Names.of(named), Math.max(0, choice - 1), options.referenceGy(), progress);
    }

    @Override
    public List<Choice> choices() {
        List<String> all = found.choices();
        return IntStream.range(0, all.size())
                .mapToObj(i -> new Choice(i + 1, all.get(i)))
                .toList();
    }

    @Override
    public boolean isSettled() {
        return found.isSettled();
    }

    @Override
    public int choose(int wanted) {
        List<Choice> choices = choices();
        if (wanted == 0 ? found.isSettled() : wanted > 0 && wanted <= choices.size()) {
            return wanted;
        }
        throw new BadInputException((wanted == 0
                        ? "it holds several CTs or structure sets that could be meant"
                        : "it has no CT or structure set number " + wanted)
                + (found.mixesFrames() ? "; they lie in different frames of reference, which are never combined" : "")
                + (choices.isEmpty() ? "; leave out --choose" : "; choose one with --choose:")
                + Choice.listed(choices));
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
