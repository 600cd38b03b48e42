package apertura.io.cerr;

import apertura.io.caseassembly.Names;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.mat.MatFile;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The planC cell array, whose last cell says which cell holds what. */
final class PlanC {
    private final Path path;
    private final MatValue cells;
    private final MatValue index;

    PlanC(Path path, MatValue cells) {
        this.path = path;
        this.cells = cells;
        if (!(cells instanceof MatValue.Cell)
                || cells.isEmpty()
                || cells.at(cells.count() - 1).field("scan").isEmpty()) {
            throw new BadInputException(
                    "planC is not a cell array that ends with indexS; save the plan again from CERR");
        }
        index = cells.at(cells.count() - 1);
    }

    /** The elements of a section such as "scan"; none if the plan lacks it. */
    List<MatValue> section(String name) {
        MatValue number = index.field(name);
        return number.isEmpty()
                ? List.of()
                : load(cells.at(number.integer() - 1)).list();
    }

    /** The value itself or, for a stub, what it stands for. The stub's remotePath is never used. */
    MatValue load(MatValue value) {
        String name = value.field("filename").text();
        if (name.isEmpty() || value.field("remotePath") instanceof MatValue.Missing) {
            return value;
        }
        Path file = Faults.in(value.name(), () -> stored(name));
        return Faults.in(file, () -> MatFile.open(file, Progress.NONE).get("CERRRemoteVariable"));
    }

    private Path stored(String name) throws IOException {
        Path folder = Objects.requireNonNull(path.toAbsolutePath().getParent());
        String store = Names.of(path) + "_store";
        for (String candidate : List.of(store, Names.of(path) + ".mat_store")) {
            Path file = Folders.inside(Folders.inside(folder, candidate), name);
            if (Files.exists(file)) {
                return file;
            }
        }
        throw new BadInputException(
                "it is stored apart, as " + name + " in the folder " + store + "; put that folder beside the plan");
    }
}
