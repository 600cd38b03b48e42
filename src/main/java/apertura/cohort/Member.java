package apertura.cohort;

import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.model.BadInputException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One case of a cohort, with the files that lie beside it.
 *
 * @param place its folder in the output
 */
record Member(String name, Path source, Path place) {
    private static final Pattern CASE_FILE = Pattern.compile("(?is)(.+?)\\.(h5|hdf5|mat|mat\\.bz2|zip)");

    /** By name. A file counts by its extension, so that a damaged one is reported and not passed over. */
    static List<Member> in(Path folder, Path output) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder + ": it is not a folder");
        }
        Map<String, Member> members = new TreeMap<>();
        for (Path entry : Faults.in(folder, () -> Folders.list(folder))) {
            String file = String.valueOf(entry.getFileName());
            Matcher named = CASE_FILE.matcher(file);
            boolean isFolder = Files.isDirectory(entry);
            boolean counts =
                    isFolder ? !output.startsWith(entry) && !Files.exists(entry.resolve(Cohort.OWN)) : named.matches();
            if (counts && !file.startsWith(".")) {
                String name = isFolder ? file : named.group(1);
                if (!canName(file)) {
                    throw new BadInputException(
                            entry + ": this locale cannot spell its name; set LC_ALL=C.UTF-8, or rename it");
                }
                Member twin = members.put(name.toLowerCase(Locale.ROOT), new Member(name, entry, output.resolve(name)));
                if (twin != null || Tables.FILES.contains(name)) {
                    throw new BadInputException(entry + ": its results would have the same name as "
                            + (twin == null ? "the cohort's" : "those of " + twin.source.getFileName())
                            + "; rename or move it");
                }
            }
        }
        if (members.isEmpty()) {
            throw new BadInputException(folder
                    + ": it holds no case; a cohort is a folder of case files (.h5, .mat, .zip) and case folders");
        }
        return List.copyOf(members.values());
    }

    private static boolean canName(String file) {
        try {
            return Path.of(file).toString().equals(file);
        } catch (InvalidPathException e) {
            return false;
        }
    }

    Path ownGoals() {
        return source.resolveSibling(name + "-goals.txt");
    }

    Path reference() {
        return source.resolveSibling(name + "-reference.dcm");
    }
}
