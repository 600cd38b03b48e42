package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.io.goals.DefinitionLines;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.Definition;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.TreatmentBeam;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An RT Plan's treatment beams, each with its monitor units and the patient's position. */
final class RtPlanReader {
    private final Attributes file;
    private final List<Note> notes = new ArrayList<>();
    private final PatientPosition position;

    private RtPlanReader(Attributes file, PatientPosition scanned) {
        this.file = file;
        position = position(file).flatMap(PatientPosition::of).orElse(scanned);
    }

    /** @param scanned the patient's position for a plan that states none */
    static ClinicPlan read(Attributes file, String name, PatientPosition scanned) {
        return new RtPlanReader(file, scanned).plan(name);
    }

    private ClinicPlan plan(String name) {
        List<String> stops = stops();
        List<TreatmentBeam> beams = treatmentBeams().stream()
                .map(beam -> Faults.in("beam " + beam.text(Tag.BEAM_NUMBER), () -> beam(beam, stops)))
                .toList();
        beams.stream()
                .filter(beam -> Double.isNaN(beam.mu()))
                .forEach(beam -> notes.add(Note.of("Beam " + beam.number() + " has no monitor units.")));
        List<String> extras = beams.stream()
                .flatMap(beam -> beam.particulars().stream())
                .distinct()
                .toList();
        if (!extras.isEmpty()) {
            notes.add(Note.of("Besides their apertures, its beams have: " + String.join(", ", extras) + "."));
        }
        if (file.text(Tag.SOP_CLASS_UID).equals(Instance.MRIDIAN_PLAN)) {
            notes.add(Note.warning("The plan is an MRIdian's, whose magnetic field a dose computed here lacks."));
        }
        List<Attributes> groups = file.items(Tag.FRACTION_GROUP_SEQUENCE);
        if (groups.size() > 1) {
            notes.add(Note.of("It has " + groups.size() + " fraction groups, of "
                    + groups.stream()
                            .map(group -> group.text(Tag.NUMBER_OF_FRACTIONS_PLANNED))
                            .collect(Collectors.joining(", "))
                    + " fractions."));
        }
        return new ClinicPlan(
                name,
                file.text(Tag.RT_PLAN_LABEL),
                file.text(Tag.SOP_INSTANCE_UID),
                position,
                groups.size() == 1 ? Math.max(0, groups.get(0).integer(Tag.NUMBER_OF_FRACTIONS_PLANNED, 0)) : 0,
                file.within(Tag.DOSE_REFERENCE_SEQUENCE)
                        .map(item -> item.number(Tag.TARGET_PRESCRIPTION_DOSE, 0))
                        .filter(gy -> gy > 0)
                        .toList(),
                beams,
                null,
                notes.stream().distinct().toList(),
                overrides(file));
    }

    private static List<Definition> overrides(Attributes file) {
        return file.text(Tag.PRIVATE_CREATOR).equals(RtPlan.CREATOR)
                ? DefinitionLines.of(new String(file.bytes(Tag.DENSITY_OVERRIDES), StandardCharsets.UTF_8))
                        .definitions()
                : List.of();
    }

    static Optional<String> position(Attributes file) {
        return file.within(Tag.PATIENT_SETUP_SEQUENCE)
                .map(item -> item.text(Tag.PATIENT_POSITION))
                .filter(code -> !code.isEmpty())
                .findFirst();
    }

    /** What keeps every beam from being computed. */
    private List<String> stops() {
        List<String> stops = new ArrayList<>(AttributeTable.stopsAmong(AttributeTable.PLAN, List.of(file)));
        List<Attributes> groups = file.items(Tag.FRACTION_GROUP_SEQUENCE);
        stops.addAll(AttributeTable.stopsIn(Tag.FRACTION_GROUP_SEQUENCE, groups));
        List<Integer> numbers = file.within(Tag.BEAM_SEQUENCE)
                .map(beam -> beam.integer(Tag.BEAM_NUMBER))
                .toList();
        if (Set.copyOf(numbers).size() < numbers.size()) {
            stops.add(AttributeTable.contradiction(Tag.BEAM_NUMBER, "two beams share"));
        }
        if (metersets()
                .anyMatch(item -> item.number(Tag.BEAM_METERSET, 0) > 0
                        && !numbers.contains(item.integer(Tag.REFERENCED_BEAM_NUMBER)))) {
            stops.add(AttributeTable.contradiction(
                    Tag.REFERENCED_BEAM_NUMBER, "gives monitor units to a beam that the plan lacks"));
        }
        if (groups.stream().anyMatch(group -> group.integer(Tag.NUMBER_OF_BEAMS, 0) > numbers.size())) {
            stops.add(AttributeTable.contradiction(Tag.NUMBER_OF_BEAMS, "is more than the plan has"));
        }
        if (Instance.Kind.of(file.text(Tag.SOP_CLASS_UID)).isEmpty() && file.has(Tag.SOP_CLASS_UID)) {
            stops.add("the private class of plan " + Vr.UI.fit(file.text(Tag.SOP_CLASS_UID)));
        }
        return stops;
    }

    private Stream<Attributes> metersets() {
        return file.within(Tag.FRACTION_GROUP_SEQUENCE, Tag.REFERENCED_BEAM_SEQUENCE);
    }

    private static boolean refersTo(Attributes meterset, Attributes beam) {
        return meterset.integer(Tag.REFERENCED_BEAM_NUMBER) == beam.integer(Tag.BEAM_NUMBER);
    }

    /** NaN if the plan gives none. */
    private double mu(Attributes beam) {
        return metersets()
                .filter(item -> refersTo(item, beam) && item.has(Tag.BEAM_METERSET))
                .mapToDouble(item -> item.number(Tag.BEAM_METERSET))
                .findFirst()
                .orElse(Double.NaN);
    }

    /** Some systems mark a set-up beam as one for treatment. It then has no monitor units while others do, and is a plain field. */
    private List<Attributes> treatmentBeams() {
        boolean anyMu = metersets().anyMatch(item -> item.number(Tag.BEAM_METERSET, 0) > 0);
        List<Attributes> kept = new ArrayList<>();
        int setUps = 0;
        for (Attributes beam : file.items(Tag.BEAM_SEQUENCE)) {
            String type = beam.text(Tag.TREATMENT_DELIVERY_TYPE);
            String name = "Beam " + beam.text(Tag.BEAM_NUMBER);
            double mu = mu(beam);
            if (!List.of("", "TREATMENT", "CONTINUATION").contains(type)) {
                setUps++;
                if (mu > 0) {
                    notes.add(Note.warning(name + " is of the type " + Vr.CS.fit(type) + ", so its "
                            + Decimals.plain(mu) + " MU are left out."));
                }
            } else if (anyMu
                    && (mu == 0
                            || (Double.isNaN(mu)
                                    && beam.items(Tag.CONTROL_POINT_SEQUENCE).size() <= 2))) {
                notes.add(Note.warning(name + " has no monitor units, so it is left out as a set-up or imaging beam."));
            } else {
                kept.add(beam);
            }
        }
        if (setUps > 0) {
            notes.add(Note.of("Set-up and imaging beams are left out: " + setUps + "."));
        }
        return kept;
    }

    private TreatmentBeam beam(Attributes beam, List<String> planStops) {
        List<String> stops = new ArrayList<>(planStops);
        List<Attributes> groups = file.within(Tag.FRACTION_GROUP_SEQUENCE)
                .flatMap(group -> group.within(Tag.REFERENCED_BEAM_SEQUENCE)
                        .filter(item -> refersTo(item, beam))
                        .map(item -> group))
                .toList();
        if (groups.size() > 1) {
            stops.add("monitor units in several fraction groups");
        }
        PatientPosition own = position(beam, stops);
        return new BeamReader(beam, notes)
                .read(
                        mu(beam),
                        groups.isEmpty() ? 0 : Math.max(0, groups.get(0).integer(Tag.NUMBER_OF_FRACTIONS_PLANNED, 0)),
                        own == position ? null : own,
                        stops);
    }

    /** That of the set-up which the beam refers to. A beam that refers to none may have any, so they must agree. */
    private PatientPosition position(Attributes beam, List<String> stops) {
        List<Attributes> all = file.items(Tag.PATIENT_SETUP_SEQUENCE);
        List<Attributes> named = all.stream()
                .filter(setUp -> setUp.integer(Tag.PATIENT_SETUP_NUMBER, -1)
                        == beam.integer(Tag.REFERENCED_PATIENT_SETUP_NUMBER, -2))
                .toList();
        List<Attributes> setUps = named.isEmpty() ? all : named;
        stops.addAll(AttributeTable.stopsIn(Tag.PATIENT_SETUP_SEQUENCE, setUps));
        List<String> codes = setUps.stream()
                .map(setUp -> setUp.text(Tag.PATIENT_POSITION))
                .filter(code -> !code.isEmpty())
                .distinct()
                .toList();
        if (codes.size() > 1) {
            stops.add(AttributeTable.contradiction(
                    Tag.REFERENCED_PATIENT_SETUP_NUMBER, "does not say which of the plan's positions is the beam's"));
        }
        if (codes.isEmpty() && setUps.stream().anyMatch(setUp -> setUp.has(Tag.PATIENT_ADDITIONAL_POSITION))) {
            stops.add(AttributeTable.contradiction(
                    Tag.PATIENT_ADDITIONAL_POSITION, "stands in place of a known position"));
        }
        codes.stream()
                .filter(code -> PatientPosition.of(code).isEmpty())
                .forEach(code -> stops.add(Attributes.name(Tag.PATIENT_POSITION) + " of " + Vr.CS.fit(code)));
        return codes.stream().findFirst().flatMap(PatientPosition::of).orElse(position);
    }
}
