package apertura.io.portpy;

import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.Json;
import apertura.io.files.MappedFile;
import apertura.io.hdf5.HdfNode;
import apertura.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The HDF5 files that a patient's metadata points to, as "file.h5/dataset". */
final class DataFiles {
    private static final Pattern REFERENCE = Pattern.compile("(?is)(.*?\\.h(?:df)?5)/(.+)");

    private final Path patientFolder;
    private final Map<Path, MappedFile> opened = new HashMap<>();

    DataFiles(Path patientFolder) {
        this.patientFolder = patientFolder;
    }

    /** A dataset and the file that holds it. */
    record Data(Path path, MappedFile file, HdfNode node) {
        <T> T read(Function<HdfNode, T> reading) {
            return Faults.in(path, () -> reading.apply(node));
        }
    }

    Path path(Json reference) throws IOException {
        String name = parts(reference).group(1);
        Path direct = Folders.inside(patientFolder, name);
        return name.startsWith("Beam_") ? Folders.inside(patientFolder, "Beams/" + name) : direct;
    }

    Data open(Json reference) throws IOException {
        Path path = path(reference);
        if (!Files.exists(path)) {
            throw new BadInputException(
                    path.getFileName() + " is missing; download the patient's HDF5 files as well as the metadata");
        }
        return Faults.in(path, () -> {
            MappedFile file = opened.computeIfAbsent(path, p -> Faults.in(p, () -> MappedFile.open(p)));
            return new Data(path, file, HdfNode.root(file).get(parts(reference).group(2)));
        });
    }

    private static Matcher parts(Json reference) {
        Matcher m = REFERENCE.matcher(reference.text());
        if (!m.matches()) {
            throw new BadInputException(reference + " must have the form file.h5/dataset");
        }
        return m;
    }
}
