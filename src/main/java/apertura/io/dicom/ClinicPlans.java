package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.TreatmentBeam;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins each RT Dose to its RT Plan, and sums the doses of single beams. */
public final class ClinicPlans {
    private static final String NO_DOSE = "Its dose cannot be used: ";
    private static final String NO_BEAMS = "Its beams cannot be shown: ";

    private final double referenceGy;
    private final PatientPosition scanned;
    /** Plans whose beams are known, by UID. */
    private final Map<String, ClinicPlan> known = new HashMap<>();

    /** By a plan's UID, the fractions of each of its groups, if it has several. */
    private final Map<String, Map<Integer, Integer>> groups = new HashMap<>();

    private final List<ClinicPlan> found = new ArrayList<>();
    private final List<BadInputException> refusals = new ArrayList<>();

    private ClinicPlans(List<ClinicPlan> earlier, double referenceGy, PatientPosition scanned) {
        this.scanned = scanned;
        this.referenceGy = referenceGy;
        earlier.stream()
                .filter(plan -> !plan.uid().isEmpty() && !plan.beams().isEmpty())
                .forEach(plan -> known.put(plan.uid(), plan.with(plan.name(), null, List.of())));
    }

    /**
     * The plans in some files or folders, for a case from any source. Refuses what lies in another frame of reference,
     * and a source of which nothing can be used. One RT Dose finds its RT Plan in the case or in the files beside it.
     *
     * @param referenceGy what 1 stands for in a relative dose; NaN if it is not known
     */
    public static List<ClinicPlan> read(List<Path> sources, Case patientCase, double referenceGy, Progress progress) {
        return read(sources, patientCase, referenceGy, Set.of(), progress);
    }

    /** The same, where these other frames of reference are registered to the case's. */
    public static List<ClinicPlan> read(
            List<Path> sources, Case patientCase, double referenceGy, Set<String> registered, Progress progress) {
        return Faults.in(sources.get(0), () -> {
            try (DicomFiles files = DicomFiles.find(sources, progress)) {
                List<DicomFile> doses = files.of(Instance.Kind.RTDOSE);
                List<DicomFile> plans = new ArrayList<>(files.of(Instance.Kind.RTPLAN));
                if (doses.isEmpty() && plans.isEmpty()) {
                    throw new BadInputException("it holds no RT Dose and no RT Plan");
                }
                ClinicPlans sorted = new ClinicPlans(
                        patientCase.clinic().plans(),
                        referenceGy,
                        patientCase.patient().position());
                if (plans.isEmpty() && Files.isRegularFile(sources.get(0))) {
                    plans.addAll(plansBeside(sources.get(0), doses));
                }
                String frame = patientCase.patient().frameOfReferenceUid().strip();
                Set<String> ownFrames = new HashSet<>(Study.frameUids(patientCase));
                ownFrames.addAll(registered);
                if (!frame.isEmpty()) {
                    ownFrames.add(frame);
                }
                sorted.sort(
                        plans,
                        doses,
                        stated -> DicomFile.sameFrame(stated, frame) || ownFrames.contains(stated),
                        progress);
                sorted.requireUsable(!doses.isEmpty());
                boolean vouched =
                        (doses.isEmpty() ? plans : doses).stream().allMatch(dose -> ownFrames.contains(dose.frame()));
                String id = patientCase.patient().id();
                boolean stranger = !id.isEmpty()
                        && Stream.concat(doses.stream(), plans.stream())
                                .anyMatch(file ->
                                        !file.header().text(Tag.PATIENT_ID).equals(id));
                String doubt = "No frame of reference confirms that it belongs to this case"
                        + (stranger ? ", and its patient ID is another" : "")
                        + ". It is placed by its coordinates alone.";
                return sorted.found.stream()
                        .map(plan -> vouched ? plan : noted(plan, Note.warning(doubt)))
                        .map(plan -> plan.beams().isEmpty()
                                        || plan.position()
                                                == patientCase.patient().position()
                                ? plan
                                : noted(
                                        plan,
                                        Note.warning("Its beams are meant for the position " + plan.position()
                                                + ", not the case's.")))
                        .toList();
            }
        });
    }

    /** Whether any of these files is a relative dose. */
    public static boolean needsReference(List<Path> sources) {
        return Faults.in(sources.get(0), () -> {
            try (DicomFiles files = DicomFiles.find(sources, Progress.NONE)) {
                return files.of(Instance.Kind.RTDOSE).stream().anyMatch(dose -> RtDoseReader.isRelative(dose.header()));
            }
        });
    }

    /** A neighbour that cannot be read is no reason to refuse the dose. */
    private static List<DicomFile> plansBeside(Path file, List<DicomFile> doses) throws IOException {
        Set<String> wanted = doses.stream().map(ClinicPlans::planUid).collect(Collectors.toSet());
        for (Path other : Folders.list(
                        Objects.requireNonNull(file.toAbsolutePath().getParent()))
                .stream()
                .limit(2000)
                .toList()) {
            List<DicomFile> plans = plansIn(other).stream()
                    .filter(plan -> wanted.contains(plan.uid()))
                    .toList();
            if (!plans.isEmpty()) {
                return plans;
            }
        }
        return List.of();
    }

    private static List<DicomFile> plansIn(Path file) {
        try (DicomFiles files = DicomFiles.find(DicomFiles.isDicom(file) ? List.of(file) : List.of(), Progress.NONE)) {
            return files.of(Instance.Kind.RTPLAN);
        } catch (IOException | BadInputException unreadable) {
            return List.of();
        }
    }

    /** What cannot be used is listed with the reason, unless there is nothing else to open. */
    static List<ClinicPlan> of(
            List<DicomFile> plans,
            List<DicomFile> doses,
            Patient patient,
            double referenceGy,
            boolean alone,
            Progress progress) {
        ClinicPlans sorted = new ClinicPlans(List.of(), referenceGy, patient.position());
        sorted.sort(plans, doses, stated -> DicomFile.sameFrame(stated, patient.frameOfReferenceUid()), progress);
        if (alone) {
            sorted.requireUsable(!doses.isEmpty());
        }
        return sorted.found;
    }

    private void requireUsable(boolean dosed) {
        if (found.stream()
                        .noneMatch(plan ->
                                dosed ? plan.dose() != null : !plan.beams().isEmpty())
                && !refusals.isEmpty()) {
            throw refusals.get(refusals.size() - 1);
        }
    }

    private void sort(List<DicomFile> plans, List<DicomFile> doses, Predicate<String> inFrame, Progress progress) {
        List<ClinicPlan> read = plans.stream().map(file -> plan(file, inFrame)).toList();
        read.stream().filter(plan -> !plan.uid().isEmpty()).forEach(plan -> known.put(plan.uid(), plan));
        plans.stream()
                .filter(file -> file.header().items(Tag.FRACTION_GROUP_SEQUENCE).size() > 1)
                .forEach(file -> groups.put(file.uid(), FractionGroups.of(file)));
        Map<String, List<DicomFile>> beamDoses = new LinkedHashMap<>();
        for (int d = 0; d < doses.size(); d++) {
            progress.report("Reading the doses", (double) d / doses.size());
            DicomFile dose = doses.get(d);
            if (summation(dose).equals("BEAM")) {
                beamDoses
                        .computeIfAbsent(planUid(dose), uid -> new ArrayList<>())
                        .add(dose);
            } else {
                add(List.of(dose), inFrame);
            }
        }
        beamDoses.forEach((uid, parts) -> {
            // A plan's own dose already holds its beams'.
            if (uid.isEmpty() || found.stream().noneMatch(plan -> plan.uid().equals(uid) && plan.dose() != null)) {
                add(parts, inFrame);
            } else {
                found.replaceAll(plan -> plan.uid().equals(uid)
                        ? noted(plan, Note.of("The doses of its single beams are left out."))
                        : plan);
            }
        });
        Set<String> dosed = found.stream().map(ClinicPlan::uid).collect(Collectors.toSet());
        read.stream()
                .filter(plan -> plan.uid().isEmpty() || !dosed.contains(plan.uid()))
                .forEach(plan -> found.add(noted(plan, Note.of("It has no RT Dose."))));
    }

    private ClinicPlan plan(DicomFile file, Predicate<String> inFrame) {
        try {
            checkFrame(file, inFrame);
            return file.read(whole -> RtPlanReader.read(whole, file.name(), scanned));
        } catch (BadInputException e) {
            refusals.add(e);
            return ClinicPlan.bare(file.name(), file.uid(), List.of(Note.warning(NO_BEAMS + cause(e, file))));
        }
    }

    private void add(List<DicomFile> parts, Predicate<String> inFrame) {
        DicomFile first = parts.get(0);
        ClinicPlan plan = isSum(first)
                ? ClinicPlan.bare(
                        "",
                        "",
                        List.of(Note.of("The dose is a sum of "
                                + Decimals.count(
                                        first.links(Tag.REFERENCED_RT_PLAN_SEQUENCE)
                                                .size(),
                                        "plan") + ", so it has no beams or fractions of its own.")))
                : known.getOrDefault(
                        planUid(first),
                        ClinicPlan.bare(
                                "",
                                planUid(first),
                                List.of(Note.of("Its RT Plan was not found, so its beams are unknown."))));
        List<Note> notes = new ArrayList<>(plan.notes());
        String name = first.name() + (parts.size() > 1 ? " and " + (parts.size() - 1) + " more" : "");
        try {
            for (DicomFile part : parts) {
                checkFrame(part, inFrame);
                Faults.in(part.place(), () -> {
                    RtDoseReader.checkUnits(part.header(), referenceGy);
                    return part;
                });
            }
            Optional<FractionGroups.Group> group =
                    FractionGroups.find(first, groups.getOrDefault(plan.uid(), Map.of()));
            notes.addAll(group.map(own -> List.of(own.warning()))
                    .orElseGet(() -> Faults.in(first.place(), () -> scope(parts, plan))));
            notes.addAll(RtDoseReader.notes(first.header(), referenceGy));
            found.add(plan.with(name, sum(parts), notes)
                    .inFractions(group.map(FractionGroups.Group::fractions).orElse(plan.fractions())));
        } catch (BadInputException e) {
            refusals.add(e);
            DicomFile faulty = parts.stream()
                    .filter(part -> String.valueOf(e.getMessage()).startsWith(part.place() + ": "))
                    .findFirst()
                    .orElse(first);
            notes.add(Note.warning(NO_DOSE + cause(e, faulty)));
            found.add(plan.with(name, null, notes));
        }
    }

    /** Refuses doses that are not, together, the plan's. Returns what there is to say about them. */
    private static List<Note> scope(List<DicomFile> parts, ClinicPlan plan) {
        String summation = summation(parts.get(0));
        if (summation.equals("PLAN") || isSum(parts.get(0))) {
            return List.of();
        }
        if (summation.equals("FRACTION")) {
            return List.of(
                    plan.fractions() > 0
                            ? Note.of("The dose is that of the plan's one fraction group, over all its fractions.")
                            : Note.warning(
                                    "The dose is that of one fraction group, over all its fractions. The plan may have more groups."));
        }
        if (!summation.equals("BEAM")) {
            throw new BadInputException("its Dose Summation Type is \"" + summation
                    + "\", which is not one plan's whole dose; export the PLAN dose");
        }
        List<Integer> covered = parts.stream()
                .flatMap(part -> part.header()
                        .within(
                                Tag.REFERENCED_RT_PLAN_SEQUENCE,
                                Tag.REFERENCED_FRACTION_GROUP_SEQUENCE,
                                Tag.REFERENCED_BEAM_SEQUENCE))
                .map(item -> item.integer(Tag.REFERENCED_BEAM_NUMBER))
                .sorted()
                .toList();
        List<Integer> needed = plan.beams().stream()
                .filter(beam -> beam.mu() > 0)
                .map(TreatmentBeam::number)
                .sorted()
                .toList();
        if (needed.isEmpty()
                || !covered.containsAll(needed)
                || Set.copyOf(covered).size() < covered.size()
                || covered.size() < parts.size()) {
            throw new BadInputException("it is a BEAM dose, not the plan's: the doses given cover the beams " + covered
                    + (needed.isEmpty() ? ", and no RT Plan says which there are" : ", but the plan has " + needed)
                    + "; give a folder with the RT Plan and each beam's dose once, or export the PLAN dose");
        }
        return List.of(Note.of("The dose is the sum of its " + covered.size() + " beams' doses."));
    }

    private DoseGrid sum(List<DicomFile> parts) {
        DoseGrid first = parts.get(0).read(whole -> RtDoseReader.read(whole, referenceGy));
        float[] sum = first.gy();
        for (DicomFile part : parts.subList(1, parts.size())) {
            DoseGrid next = part.read(whole -> RtDoseReader.read(whole, referenceGy));
            if (!next.grid().equals(first.grid()) || !Arrays.equals(next.planesMm(), first.planesMm())) {
                throw new BadInputException("the plan's BEAM doses lie on different grids; export the PLAN dose")
                        .in(part.place());
            }
            for (int voxel = 0; voxel < sum.length; voxel++) {
                sum[voxel] += next.gy()[voxel];
            }
        }
        return parts.size() == 1 ? first : new DoseGrid(first.grid(), first.planesMm(), sum);
    }

    private static void checkFrame(DicomFile file, Predicate<String> inFrame) {
        if (!inFrame.test(file.frame())) {
            throw new BadInputException(
                            "it lies in another frame of reference than the case, so it belongs to another patient or scan; an earlier dose of this patient needs a registration")
                    .in(file.place());
        }
    }

    private static String summation(DicomFile dose) {
        return dose.header().text(Tag.DOSE_SUMMATION_TYPE);
    }

    /** Some systems call a sum PLAN, and refer to all its plans. */
    private static boolean isSum(DicomFile dose) {
        return summation(dose).equals("MULTI_PLAN")
                || (summation(dose).equals("PLAN")
                        && Set.copyOf(dose.links(Tag.REFERENCED_RT_PLAN_SEQUENCE))
                                        .size()
                                > 1);
    }

    /** Empty for a sum. */
    private static String planUid(DicomFile dose) {
        return dose.links(Tag.REFERENCED_RT_PLAN_SEQUENCE).stream()
                .filter(uid -> !isSum(dose))
                .findFirst()
                .orElse("");
    }

    /** Without the file's path, which may name the patient. */
    private static String cause(BadInputException refusal, DicomFile file) {
        return String.valueOf(refusal.getMessage()).replace(file.place() + ": ", "") + ".";
    }

    private static ClinicPlan noted(ClinicPlan plan, Note note) {
        return plan.with(
                plan.name(),
                plan.dose(),
                Stream.concat(plan.notes().stream(), Stream.of(note)).toList());
    }
}
