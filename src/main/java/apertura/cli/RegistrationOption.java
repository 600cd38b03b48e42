package apertura.cli;

import apertura.model.Case;
import apertura.model.GivenDose;
import apertura.workflow.DoseName;
import apertura.workflow.GivenDoses;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The registrations by which doses from other CTs are placed. */
final class RegistrationOption {
    @Option(
            names = "--registration",
            paramLabel = "REG.dcm",
            description =
                    "A rigid DICOM registration for a dose from another CT. Naming it accepts it. May be repeated.")
    private List<Path> files = new ArrayList<>();

    List<Path> files() {
        return files;
    }

    /** Opens the doses, and says what should be known of them. */
    List<GivenDose> open(List<String> names, CaseArgument source, Case patientCase, PrintWriter err) {
        GivenDoses doses = new GivenDoses(
                patientCase,
                source.referenceGy(),
                files.stream()
                        .flatMap(file -> GivenDoses.registrations(file, patientCase).stream())
                        .toList(),
                source.sources());
        List<GivenDose> opened;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            opened = names.stream()
                    .flatMap(name -> doses.open(DoseName.of(name), progress).stream())
                    .toList();
        }
        Report.notes(err, doses.notes());
        if (Set.copyOf(opened).size() < opened.size()) {
            err.println("Warning: One dose is named twice, and counts twice.");
        }
        return opened;
    }
}
