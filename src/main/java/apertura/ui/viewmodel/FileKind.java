package apertura.ui.viewmodel;

import apertura.io.dicom.DicomFiles;
import apertura.io.files.Faults;
import apertura.io.plan.PlanSetFile;
import apertura.io.workspace.WorkspaceFile;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** What a file that the user opens or drops is for. */
enum FileKind {
    CASE,
    WORK,
    GOALS,
    PLAN,
    SET,
    /** An RT Dose or an RT Plan. */
    CLINIC_PLAN,
    /** Any other DICOM file. */
    DICOM;

    private static final int HEAD_BYTES = 4096;

    /** By its first bytes where they say, and else by its name. What is left goes to the case importers. */
    static FileKind of(Path path) {
        if (!Files.isRegularFile(path)) {
            return path.toString().endsWith("." + WorkspaceFile.EXTENSION) ? WORK : CASE;
        }
        if (DicomFiles.isDicom(path)) {
            return DicomFiles.isDoseOrPlan(path) ? CLINIC_PLAN : DICOM;
        }
        String head = Faults.in(path, () -> {
            try (InputStream in = Files.newInputStream(path)) {
                // Without its zeros, UTF-16 reads like the other encodings.
                return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1).replace("\0", "");
            }
        });
        String name = path.toString().toLowerCase(Locale.ROOT);
        if (head.contains("\"apertura-work\"") || name.endsWith("." + WorkspaceFile.EXTENSION)) {
            return WORK;
        }
        if (head.contains("\"" + PlanSetFile.FORMAT + "\"")) {
            return SET;
        }
        if (head.contains("\"apertura-plan\"") || (name.endsWith(".json") && head.contains("\"gantryDeg\""))) {
            return PLAN;
        }
        return Stream.of(".txt", ".csv", ".tsv", ".xlsx", ".xls", ".json").anyMatch(name::endsWith) ? GOALS : CASE;
    }
}
