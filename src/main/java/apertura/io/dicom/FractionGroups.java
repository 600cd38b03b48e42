package apertura.io.dicom;

import apertura.model.ClinicPlan;
import apertura.model.Note;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The doses of a plan's fraction groups, each of which is a course with its own fractions. */
public final class FractionGroups {
    private static final Pattern NOTE =
            Pattern.compile("The dose is that of one fraction group of (\\d+), number \\d+\\..*");

    private FractionGroups() {}

    record Group(int number, int fractions, int ofCount) {
        Note warning() {
            return Note.warning("The dose is that of one fraction group of " + ofCount + ", number " + number
                    + ". The plan's dose is the sum of all.");
        }
    }

    /** The fractions of each of an RT Plan's groups, by its number. */
    static Map<Integer, Integer> of(DicomFile plan) {
        return plan.header()
                .within(Tag.FRACTION_GROUP_SEQUENCE)
                .collect(Collectors.toMap(
                        group -> group.integer(Tag.FRACTION_GROUP_NUMBER, 0),
                        group -> Math.max(0, group.integer(Tag.NUMBER_OF_FRACTIONS_PLANNED, 0)),
                        (one, namesake) -> 0));
    }

    /** Empty unless the RT Dose is that of one of these groups. */
    static Optional<Group> find(DicomFile dose, Map<Integer, Integer> groups) {
        return dose.header()
                .within(Tag.REFERENCED_RT_PLAN_SEQUENCE, Tag.REFERENCED_FRACTION_GROUP_SEQUENCE)
                .filter(item -> dose.header().text(Tag.DOSE_SUMMATION_TYPE).equals("FRACTION"))
                .map(item -> item.integer(Tag.REFERENCED_FRACTION_GROUP_NUMBER, -1))
                .flatMap(number -> Stream.ofNullable(groups.get(number))
                        .map(fractions -> new Group(number, fractions, groups.size())))
                .findFirst();
    }

    /** Whether these are the doses of all groups of one plan, each once. */
    public static boolean areWhole(List<ClinicPlan> doses) {
        List<Matcher> marks = doses.stream()
                .flatMap(dose -> dose.warnings().stream())
                .distinct()
                .map(NOTE::matcher)
                .filter(Matcher::matches)
                .toList();
        return marks.size() == doses.size()
                && doses.stream().map(ClinicPlan::uid).distinct().count() == 1
                && marks.stream().allMatch(mark -> mark.group(1).equals(Integer.toString(doses.size())));
    }

    /** One of those doses, without the warning that it is only a part. */
    public static ClinicPlan asPart(ClinicPlan dose) {
        return dose.with(
                dose.name(),
                dose.dose(),
                dose.notes().stream()
                        .filter(note -> !NOTE.matcher(note.text()).matches())
                        .toList());
    }
}
