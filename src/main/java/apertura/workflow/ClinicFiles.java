package apertura.workflow;

import apertura.io.dicom.ClinicPlans;
import apertura.io.dicom.DicomFiles;
import apertura.io.dicom.FractionGroups;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.FixedBeam;
import apertura.model.Progress;
import apertura.model.Settings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the RT Dose that a command's PLAN stands for. */
public final class ClinicFiles {
    private ClinicFiles() {}

    /**
     * An RT Dose file, a folder or zip with one plan's dose, or the name of a plan that came with the case. Empty for
     * anything else, which may be a plan file.
     */
    public static Optional<ClinicPlan> find(Path path, Case patientCase, double referenceGy, Progress progress) {
        return plans(path, patientCase, referenceGy, Set.of(), progress).map(plans -> dosed(path, plans));
    }

    /** The same, or the doses of all fraction groups of one plan; none for anything else. Other frames may be registered. */
    public static List<ClinicPlan> courses(
            Path path, Case patientCase, double referenceGy, Set<String> registered, Progress progress) {
        return plans(path, patientCase, referenceGy, registered, progress)
                .map(plans -> {
                    List<ClinicPlan> dosed =
                            plans.stream().filter(plan -> plan.dose() != null).toList();
                    return dosed.size() > 1 && FractionGroups.areWhole(dosed)
                            ? dosed.stream().map(FractionGroups::asPart).toList()
                            : List.of(dosed(path, plans));
                })
                .orElse(List.of());
    }

    static boolean isDicom(Path path) {
        return Files.isDirectory(path) || DicomFiles.isDicom(path) || DicomFiles.isZip(path);
    }

    /** The same for an RT Plan, which gets its dose from the case if it comes without one. */
    public static Optional<ClinicPlan> withBeams(Path path, Case patientCase, double referenceGy, Progress progress) {
        return plans(path, patientCase, referenceGy, Set.of(), progress).map(plans -> {
            if (plans.size() > 1) {
                throw new BadInputException(path + ": it holds several plans; name one: " + names(plans));
            }
            ClinicPlan plan = plans.get(0);
            return patientCase.clinic().plans().stream()
                    .filter(own -> plan.dose() == null
                            && own.dose() != null
                            && !own.uid().isEmpty()
                            && own.uid().equals(plan.uid()))
                    .findFirst()
                    .map(own -> plan.with(
                            plan.name(),
                            own.dose(),
                            Stream.concat(plan.notes().stream(), own.notes().stream())
                                    .distinct()
                                    .toList()))
                    .orElse(plan);
        });
    }

    private static Optional<List<ClinicPlan>> plans(
            Path path, Case patientCase, double referenceGy, Set<String> registered, Progress progress) {
        List<ClinicPlan> own = patientCase.clinic().plans();
        if (!Files.exists(path) && !own.isEmpty()) {
            List<ClinicPlan> named = own.stream()
                    .filter(plan -> plan.name().equals(path.toString().replace(File.separatorChar, '/')))
                    .toList();
            if (named.isEmpty()) {
                throw new BadInputException(
                        path + ": no such file, and the case has no plan of this name; it has: " + names(own));
            }
            return Optional.of(named);
        }
        return isDicom(path)
                ? Optional.of(ClinicPlans.read(List.of(path), patientCase, referenceGy, registered, progress))
                : Optional.empty();
    }

    private static ClinicPlan dosed(Path path, List<ClinicPlan> plans) {
        List<ClinicPlan> dosed =
                plans.stream().filter(plan -> plan.dose() != null).toList();
        if (dosed.size() > 1) {
            throw new BadInputException(path + ": it holds several doses; name one: " + names(dosed));
        }
        if (dosed.isEmpty()) {
            List<String> causes = plans.get(0).warnings();
            throw new BadInputException(path + ": " + "it holds no dose that can be judged; give an RT Dose."
                    + causes.stream().map(cause -> " " + cause).collect(Collectors.joining()));
        }
        return dosed.get(0);
    }

    private static String names(List<ClinicPlan> plans) {
        return plans.stream().map(ClinicPlan::name).collect(Collectors.joining(", "));
    }

    /** The settings, with the beams of the clinic's plan at this path after those that they have by hand. */
    public static Settings withBeamsOf(Path path, Case patientCase, Settings settings) {
        ClinicPlan plan = withBeams(path, patientCase, 0, Progress.NONE)
                .orElseThrow(() -> new BadInputException(path + " is not a DICOM RT Plan"));
        return settings.toBuilder()
                .beams(Stream.concat(
                                settings.beams().stream(),
                                FixedBeam.of(plan, patientCase.patient().position()).stream())
                        .toList())
                .build();
    }
}
