package apertura.io.mat;

import apertura.io.files.Faults;
import apertura.io.files.MappedFile;
import apertura.io.hdf5.HdfNode;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** A MAT file's variables. Each is read anew when asked for, so the file itself holds no memory. */
public final class MatFile {
    private static final int VERSION_OFFSET = 124;

    private final MappedFile file;
    private final Map<String, Supplier<MatValue>> variables;

    private MatFile(MappedFile file, Map<String, Supplier<MatValue>> variables) {
        this.file = file;
        this.variables = variables;
    }

    /** Whether the file is a MAT file, the start of one, or an archive that may hold one. */
    public static boolean recognises(MappedFile file) {
        return file.hasAt(0, "MATLAB") || isVersion5(file) || isVersion73(file) || Archives.isArchive(file);
    }

    private static boolean isVersion5(MappedFile file) {
        return file.hasAt(VERSION_OFFSET, "\0\1IM") || file.hasAt(VERSION_OFFSET, "\1\0MI");
    }

    private static boolean isVersion73(MappedFile file) {
        return file.hasAt(VERSION_OFFSET, "\0\2IM") || file.hasAt(VERSION_OFFSET, "\2\0MI");
    }

    /** Also opens a MAT file inside a bzip2, gzip, zip or tar archive. */
    public static MatFile open(Path path, Progress progress) throws IOException {
        MappedFile stored = MappedFile.open(path);

        MappedFile file = Archives.unpack(path, stored, progress);
        if (isVersion73(file)) {
            return new MatFile(file, Version73.variables(HdfNode.root(file)));
        }
        if (isVersion5(file)) {
            return new MatFile(file, Version5.variables(file, stored.size()));
        }
        throw Faults.damaged("it lacks the header of a MAT file of version 5, 7 or 7.3");
    }

    public Set<String> names() {
        return variables.keySet();
    }

    /** Missing if the file has no such variable. */
    public MatValue get(String name) {
        Supplier<MatValue> variable = variables.get(name);
        return variable == null ? new MatValue.Missing("the variable " + name) : variable.get();
    }

    /** To be called before a value is read long after the file was opened. */
    public void checkUnchanged() throws IOException {
        file.checkUnchanged();
    }
}
