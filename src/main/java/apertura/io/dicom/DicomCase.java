package apertura.io.dicom;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Clinic;
import apertura.model.ClinicPlan;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.BodyOutline;
import apertura.structures.Shapes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a case of DICOM files: one CT and structure set, with every plan and dose in their frame of reference. */
public final class DicomCase {
    private final DicomFiles files;
    private final List<Anatomy> candidates;
    private final List<Anatomy> anatomies;

    public DicomCase(DicomFiles files) {
        this.files = files;
        candidates = Anatomy.candidates(files);
        anatomies = Anatomy.all(files, candidates);
    }

    /** Each CT and structure set that can be opened, the likeliest first. */
    public List<String> choices() {
        List<String> frames = anatomies.stream().map(Anatomy::frame).distinct().toList();
        return anatomies.stream()
                .map(anatomy -> anatomy
                        + (frames.size() > 1 ? ", in frame of reference " + (frames.indexOf(anatomy.frame()) + 1) : ""))
                .toList();
    }

    public boolean mixesFrames() {
        return anatomies.stream().map(Anatomy::frame).distinct().count() > 1;
    }

    /** Whether the files' links leave no doubt that the first of the choices is meant. */
    public boolean isSettled() {
        return candidates.size() <= 1;
    }

    /**
     * @param choice which of the choices, counting from 0
     * @param referenceGy what 1 stands for in a relative dose; NaN if it is not known
     */
    public Case read(String name, int choice, double referenceGy, Progress progress) {
        Anatomy anatomy = anatomies.isEmpty() ? new Anatomy(null, null) : anatomies.get(choice);
        DicomFile set = anatomy.structures();
        CtSeries series = anatomy.ct() == null ? null : anatomy.ct().stacked();
        List<Note> notes = linkNotes(anatomy);
        List<DicomFile> plans = belonging(Instance.Kind.RTPLAN, anatomy, notes);
        List<DicomFile> doses = belonging(Instance.Kind.RTDOSE, anatomy, notes);
        DicomFile lead = Stream.of(
                        series == null ? List.<DicomFile>of() : series.slices(),
                        Stream.ofNullable(set).toList(),
                        doses,
                        plans)
                .flatMap(List::stream)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "it holds no CT, structure set, plan or dose, only " + files.passedOver()));
        String frame = anatomies.isEmpty() ? lead.frame() : anatomy.frame();
        List<Clinic.Obstacle> obstacles = new ArrayList<>();
        Patient patient = patient(lead, frame, plans, notes, obstacles);
        Ct ct = series == null ? null : series.read(notes, obstacles, progress);
        progress.report("Reading the structures", Double.NaN);
        List<StructureSetReader.Region> regions =
                set == null ? List.of() : set.read(whole -> StructureSetReader.read(whole, ct, notes));
        regions.stream()
                .filter(region -> !region.stops().isEmpty())
                .forEach(region ->
                        obstacles.add(new Clinic.Obstacle(region.name(), String.join(", and ", region.stops()))));
        obstacles.forEach(obstacle -> notes.add(Note.of("No dose can be computed, since " + obstacle + ".")));
        List<ClinicPlan> clinicPlans =
                ClinicPlans.of(plans, doses, patient, referenceGy, anatomies.isEmpty(), progress);
        Grid grid = ct != null
                ? CaseGrid.of(ct.grid())
                : CaseGrid.around(regions.stream()
                                .map(StructureSetReader.Region::contours)
                                .toList())
                        .or(() -> clinicPlans.stream()
                                .flatMap(plan -> Stream.ofNullable(plan.dose()))
                                .map(DoseGrid::grid)
                                .findFirst())
                        .orElse(new Grid(1, 1, 1, new Vec3(1, 1, 1), new Vec3(0, 0, 0)));
        List<Structure> structures = structures(regions, ct, grid, notes, progress);
        checkIdentity(
                Stream.of(List.of(lead), Stream.ofNullable(set).toList(), plans, doses)
                        .flatMap(List::stream)
                        .toList(),
                notes);
        if (set != null
                && plans.stream()
                        .anyMatch(plan -> !plan.links(Tag.REFERENCED_STRUCTURE_SET_SEQUENCE)
                                .contains(set.uid()))) {
            notes.add(
                    Note.of(
                            "A plan refers to another structure set; it is matched to this one by the frame of reference alone."));
        }
        Clinic clinic = new Clinic(
                series != null
                        ? series.uid()
                        : anatomy.linkedSeries().stream().findFirst().orElse(""),
                series == null
                        ? List.of()
                        : series.slices().stream().map(DicomFile::uid).toList(),
                set == null ? "" : set.uid(),
                clinicPlans,
                obstacles);
        List<Integer> fractions = clinicPlans.stream()
                .map(ClinicPlan::fractions)
                .filter(n -> n > 0)
                .distinct()
                .toList();
        Provenance provenance =
                new Provenance("DICOM", patient, fractions.size() == 1 ? fractions.get(0) : 0, notes, GoalSet.EMPTY);
        return new Case(name, grid, RowMap.identity(grid), ct, structures, List.of(), provenance, clinic, List.of());
    }

    private List<Note> linkNotes(Anatomy anatomy) {
        List<Note> notes = new ArrayList<>();
        DicomFile set = anatomy.structures();
        CtSeries ct = anatomy.ct();
        if (set != null && ct != null && !DicomFile.sameFrame(set.frame(), ct.frame())) {
            throw new BadInputException(
                            "the structure set and its CT lie in different frames of reference, so their positions cannot be compared")
                    .in(set.place());
        }
        if (set != null && ct != null && !anatomy.isLinked()) {
            notes.add(Note.warning(
                    "The structure set does not refer to this CT; it is matched by the frame of reference alone."));
        }
        if (ct != null && ct.slices().size() == 1) {
            notes.add(Note.of("The CT has a single slice. To open a whole series, give its folder."));
        }
        if (anatomies.size() > 1) {
            notes.add(Note.of("Of " + anatomies.size() + " CTs or structure sets, this is "
                    + (isSettled() && anatomy.equals(anatomies.get(0))
                            ? "the one that the files' links lead to; --choose opens another."
                            : "number " + (anatomies.indexOf(anatomy) + 1) + ".")));
        }
        if (!files.passedOver().isEmpty()) {
            notes.add(Note.of("Passed over: " + files.passedOver() + "."));
        }
        return notes;
    }

    /** Without those that are plainly another choice's. The rest are listed, if only with the reason against them. */
    private List<DicomFile> belonging(Instance.Kind kind, Anatomy anatomy, List<Note> notes) {
        Set<String> otherFrames = anatomies.stream()
                .map(Anatomy::frame)
                .filter(frame -> !DicomFile.sameFrame(frame, anatomy.frame()))
                .collect(Collectors.toSet());
        Set<String> otherSets = anatomies.stream()
                .filter(other -> otherFrames.contains(other.frame()))
                .flatMap(other -> Stream.ofNullable(other.structures()))
                .map(DicomFile::uid)
                .collect(Collectors.toSet());
        List<DicomFile> all = files.of(kind);
        List<DicomFile> kept = all.stream()
                .filter(file -> file.frame().isEmpty()
                        ? file.links(Tag.REFERENCED_STRUCTURE_SET_SEQUENCE).stream()
                                .noneMatch(otherSets::contains)
                        : !otherFrames.contains(file.frame()))
                .toList();
        if (kept.size() < all.size()) {
            notes.add(Note.of(kind + " files that belong to another CT or structure set are left out: "
                    + (all.size() - kept.size()) + "."));
        }
        return kept;
    }

    private static Patient patient(
            DicomFile lead, String frame, List<DicomFile> plans, List<Note> notes, List<Clinic.Obstacle> obstacles) {
        Attributes header = lead.header();
        List<String> positions = Stream.concat(
                        Stream.of(header.text(Tag.PATIENT_POSITION)),
                        plans.stream().flatMap(plan -> RtPlanReader.position(plan.header()).stream()))
                .filter(code -> !code.isEmpty())
                .distinct()
                .toList();
        if (positions.isEmpty()) {
            notes.add(Note.of("No file gives the patient's position; head first and supine is assumed."));
        } else if (positions.size() > 1) {
            notes.add(Note.warning("The files give the patient positions " + String.join(" and ", positions)
                    + "; the case has the first."));
        }
        String code = positions.isEmpty() ? PatientPosition.HFS.name() : positions.get(0);
        if (PatientPosition.of(code).isEmpty()) {
            obstacles.add(new Clinic.Obstacle(
                    "", "the case has " + Attributes.name(Tag.PATIENT_POSITION) + " of " + Vr.CS.fit(code)));
        }
        return new Patient(
                header.text(Tag.PATIENT_NAME),
                header.text(Tag.PATIENT_ID),
                PatientPosition.of(code).orElse(PatientPosition.HFS),
                header.text(Tag.STUDY_INSTANCE_UID),
                frame,
                Patient.details(detail -> header.text(Tag.valueOf(detail.name()))));
    }

    private static void checkIdentity(List<DicomFile> used, List<Note> notes) {
        if (used.stream()
                        .map(file -> file.header().text(Tag.PATIENT_ID))
                        .distinct()
                        .count()
                > 1) {
            notes.add(Note.warning("The files give different patient IDs. Check that they are one patient's."));
        }
    }

    private static List<Structure> structures(
            List<StructureSetReader.Region> regions, @Nullable Ct ct, Grid grid, List<Note> notes, Progress progress) {
        List<Structure> structures = new ArrayList<>();
        for (StructureSetReader.Region region : regions) {
            progress.report("Reading the structures", (double) structures.size() / regions.size());
            structures.add(Shapes.structure(region.name(), region.contours(), region.traits(), grid));
            Double density = region.traits().density();
            if (density != null) {
                notes.add(Note.of(region.name() + " overrides the density with " + Decimals.plain(density)
                        + " times water's. That is kept and exported; the CT's values are unchanged."));
            }
        }
        Optional<Structure> body = Case.body(structures, grid);
        if (ct != null
                && body.filter(outline ->
                                outline.traits().type().equals(Traits.EXTERNAL) || holdsTissue(outline, ct, grid))
                        .isEmpty()) {
            progress.report("Outlining the body", Double.NaN);
            int[] voxels = BodyOutline.voxels(ct, grid);
            if (voxels.length > 2L * body.map(Structure::size).orElse(0)) {
                boolean taken = structures.stream()
                        .anyMatch(structure -> Case.nameKey(structure.name()).equals("body"));
                String name = taken ? "Body from CT" : "Body";
                structures.add(new Structure(name, voxels, null, new Traits(null, Traits.EXTERNAL, null)));
                notes.add(Note.of(structures.stream()
                                .limit(structures.size() - 1L)
                                .filter(other -> other.isNamedAsBody() && other.size() > 0)
                                .findFirst()
                                .map(other -> other.name() + " does not hold the patient's tissue, so ")
                                .orElse("The files have no outline of the patient, so ")
                        + name + " was drawn from the CT, without the couch. Check it."));
            }
        }
        return structures;
    }

    /** Whether it is at least half as large as all that the CT shows of tissue and couch. */
    private static boolean holdsTissue(Structure outline, Ct ct, Grid grid) {
        long dense = 0;
        for (short hu : ct.hu()) {
            dense += hu > BodyOutline.SKIN_HU ? 1 : 0;
        }
        return 2 * outline.size() * grid.voxelCc() >= dense * ct.grid().voxelCc();
    }
}
