package apertura.io.caseassembly;

import apertura.model.BadInputException;
import apertura.model.PatientPosition;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** Names that sources spell in their own ways. */
public final class Names {
    private static final Pattern EXTENSIONS = Pattern.compile("(?i)(?<=.)(\\.(h5|hdf5|dcm|mat|bz2|zip|tar|gz))+$");

    private Names() {}

    /** A case's name: that of its file or folder. */
    public static String of(Path source) {
        Path name = source.toAbsolutePath().normalize().getFileName();
        return name == null ? "case" : EXTENSIONS.matcher(name.toString()).replaceFirst("");
    }

    /** Whether the name of an energy or a machine, such as "6X-FFF", says that it has no flattening filter. */
    public static boolean isUnflattened(String name) {
        return name.toUpperCase(Locale.ROOT).contains("FFF");
    }

    public static PatientPosition position(String code) {
        return PatientPosition.of(code)
                .orElseThrow(() -> new BadInputException("the patient position \"" + code
                        + "\" cannot be planned; it must be one of " + Arrays.toString(PatientPosition.values())));
    }
}
