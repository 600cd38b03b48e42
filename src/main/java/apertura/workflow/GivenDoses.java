package apertura.workflow;

import apertura.dose.Dose;
import apertura.io.dicom.DicomFiles;
import apertura.io.dicom.SpatialRegistration;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.GivenDose;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Rigid;
import apertura.model.Weighting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Opens plans and RT Doses as courses to be added up, and places those from another CT. It gathers what should be said of them. */
public final class GivenDoses {
    private final Case patientCase;
    private final double referenceGy;
    private final List<SpatialRegistration> accepted;
    private final List<Path> caseSources;
    private final List<Note> notes = new ArrayList<>();

    /** The frame of reference of the doses so far, in a case that states none; or empty. */
    private String adoptedFrame = "";

    /**
     * @param referenceGy what 1 stands for in a relative dose, or NaN
     * @param accepted the registrations that the user has named
     * @param caseSources where the clinic's own may lie, besides with the dose
     */
    public GivenDoses(
            Case patientCase, double referenceGy, List<SpatialRegistration> accepted, List<Path> caseSources) {
        this.patientCase = patientCase;
        this.referenceGy = referenceGy;
        this.accepted = accepted;
        this.caseSources = caseSources;
    }

    /** Those in a file that the user names. Refuses one without any for the case. */
    public static List<SpatialRegistration> registrations(Path file, Case patientCase) {
        List<SpatialRegistration> found = SpatialRegistration.read(file, patientCase);
        if (found.isEmpty()) {
            throw new BadInputException(
                    file
                            + ": it holds no rigid DICOM registration to this case's frame of reference; a deformable one cannot be applied");
        }
        return found;
    }

    public List<Note> notes() {
        return notes.stream().distinct().toList();
    }

    /** The dose of a whole course, on the case's grid. */
    public static GivenDose of(String name, Dose dose) {
        Grid grid = dose.patientCase().grid();
        float[] gy = dose.atVoxels(IntStream.range(0, grid.voxelCount()).toArray());
        BitSet unknown = new BitSet();
        for (int voxel = 0; voxel < gy.length; voxel++) {
            if (Float.isNaN(gy[voxel])) {
                unknown.set(voxel);
                gy[voxel] = 0;
            }
        }
        return new GivenDose(
                name,
                new DoseGrid(grid, grid.planesMm(), gy),
                unknown,
                Rigid.IDENTITY,
                dose.fractions(),
                dose.weighting());
    }

    /** A clinic's plan that has its dose, on that dose's own grid. */
    public static GivenDose of(ClinicPlan plan, Rigid toCase) {
        return new GivenDose(
                plan.name(),
                Objects.requireNonNull(plan.dose()),
                new BitSet(),
                toCase.equals(Rigid.IDENTITY) ? toCase : toCase.inverse(),
                plan.fractions(),
                Weighting.noted(plan.notes()));
    }

    /** One course, or one for each fraction group of a clinic's plan. */
    public List<GivenDose> open(DoseName name, Progress progress) {
        Path path = name.path();
        Optional<SpatialRegistration> registration =
                Files.exists(path) && ClinicFiles.isDicom(path) ? place(path) : Optional.empty();
        List<GivenDose> courses = new ArrayList<>();
        for (ClinicPlan plan : ClinicFiles.courses(
                path,
                patientCase,
                referenceGy,
                registration.stream().map(SpatialRegistration::frame).collect(Collectors.toSet()),
                progress)) {
            plan.warnings().forEach(warning -> notes.add(Note.warning(plan.name() + ": " + warning)));
            courses.add(of(plan, registration.map(SpatialRegistration::toCase).orElse(Rigid.IDENTITY)));
        }
        if (courses.isEmpty()) {
            OpenPlan plan = OpenPlan.read(path, patientCase);
            notes.addAll(plan.notes());
            courses.add(
                    of(String.valueOf(path.getFileName()), plan.course(progress).whole()));
        }
        if (name.fractions() == 0) {
            return courses;
        }
        if (courses.size() > 1) {
            throw new BadInputException(path + ": its fraction groups have their own numbers of fractions; leave the @"
                    + name.fractions() + " out");
        }
        GivenDose course = courses.get(0);
        if (course.fractions() > 0 && course.fractions() != name.fractions()) {
            notes.add(Note.warning(course.name() + " was planned for " + Decimals.count(course.fractions(), "fraction")
                    + ", but its whole dose is taken as given in " + name.fractions() + "."));
        }
        return List.of(course.in(name.fractions()));
    }

    /** The frame of reference of the RT Dose, if it cannot be opened until that is registered. */
    public Optional<String> unregisteredFrame(Path path) {
        String frame = ClinicFiles.isDicom(path)
                ? SpatialRegistration.originOfDoses(path).frame()
                : "";
        return Optional.of(frame)
                .filter(stated -> isForeign(stated)
                        && !patientCase.patient().frameOfReferenceUid().isBlank()
                        && find(path, stated).isEmpty());
    }

    private boolean isForeign(String frame) {
        return !frame.isEmpty() && !SpatialRegistration.isOwn(frame, patientCase);
    }

    private Optional<SpatialRegistration> place(Path path) {
        SpatialRegistration.Origin origin = SpatialRegistration.originOfDoses(path);
        if (!isForeign(origin.frame())) {
            return Optional.empty();
        }
        Optional<SpatialRegistration> found = find(path, origin.frame());
        if (found.isPresent()) {
            Grid grid = patientCase.grid();
            notes.add(Note.of(path.getFileName() + " is placed by "
                    + found.get().name() + ": "
                    + found.get()
                            .toCase()
                            .describe(grid.originMm()
                                    .plus(grid.centreMm(grid.voxelCount() - 1))
                                    .times(0.5))
                    + ", about the case's middle."));
            stranger(patientCase, origin.patientId()).ifPresent(notes::add);
        } else if (patientCase.patient().frameOfReferenceUid().isBlank()
                && (adoptedFrame.isEmpty() || adoptedFrame.equals(origin.frame()))) {
            adoptedFrame = origin.frame();
        } else {
            throw new BadInputException(
                    path + ": it lies in another frame of reference than "
                            + (adoptedFrame.isEmpty() ? "the case" : "the other doses")
                            + ", so it cannot be added without a registration; give the clinic's with --registration, or make one with \"apertura register\"");
        }
        return found;
    }

    static Optional<Note> stranger(Case patientCase, String id) {
        return Optional.of(Note.warning("The other CT has another patient ID than the case."))
                .filter(note -> !id.isBlank()
                        && !patientCase.patient().id().isBlank()
                        && !id.equals(patientCase.patient().id()));
    }

    /** One that the user names, or else the clinic's own, if that lies with the dose or the case. */
    private Optional<SpatialRegistration> find(Path dose, String frame) {
        List<SpatialRegistration> fitting =
                accepted.stream().filter(one -> one.frame().equals(frame)).toList();
        if (fitting.isEmpty()) {
            fitting = Stream.concat(beside(dose), caseSources.stream())
                    .filter(ClinicFiles::isDicom)
                    .flatMap(this::readable)
                    .filter(one -> !one.ours() && one.frame().equals(frame))
                    .toList();
        }
        if (fitting.stream().map(SpatialRegistration::toCase).distinct().count() > 1) {
            throw new BadInputException(dose + ": several registrations place it differently: "
                    + fitting.stream().map(SpatialRegistration::name).distinct().collect(Collectors.joining(", "))
                    + "; name one with --registration");
        }
        return fitting.stream().findFirst();
    }

    private static Stream<Path> beside(Path dose) {
        return !DicomFiles.isDicom(dose)
                ? Stream.of(dose)
                : Faults.in(
                                dose,
                                () -> Folders.list(Objects.requireNonNull(
                                        dose.toAbsolutePath().getParent())))
                        .stream()
                        .filter(Files::isReadable)
                        .filter(DicomFiles::isDicom);
    }

    /** A neighbour that cannot be read places nothing. */
    private Stream<SpatialRegistration> readable(Path source) {
        try {
            return SpatialRegistration.read(source, patientCase).stream();
        } catch (BadInputException unreadable) {
            return Stream.empty();
        }
    }
}
