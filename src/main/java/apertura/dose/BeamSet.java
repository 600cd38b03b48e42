package apertura.dose;

import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Candidate beams for the targets of a case with a CT, for storing their matrices.
 *
 * @param patientCase with these beams in place of any that it had
 * @param entries of each beam's matrix
 * @param warnings which directions were left out, or are doubtful
 */
public record BeamSet(Case patientCase, List<Long> entries, List<String> warnings) {
    private static final int MOST_BEAMS = 2000;
    private static final Note CUT_OFF = Note.warning(
            "The stored beamlets are cut off 15 mm from their rays. Their sum gives organs too little, by about 5 % of the"
                    + " prescription, and targets too much, so a goal that is met on them may be missed. Recompute a plan with: apertura dose.");

    /** Starts the note on what the engine assumed. Case files before 0.3.0 state their unit only by it. */
    public static final String UNIT_NOTE = "Beamlet doses are in Gy for one monitor unit.";

    /**
     * Which beams to compute.
     *
     * @param named the user chose each gantry angle, so one that enters through the end of the scan is kept
     */
    public record Choice(List<Double> gantriesDeg, boolean named, List<Double> couchesDeg, double beamletMm) {
        public static final double USUAL_STEP_DEG = 10;

        public Choice {
            Aiming.checkBeamlet(beamletMm);
        }

        public static List<Double> every(double stepDeg) {
            if (!(stepDeg >= 0.5 && stepDeg <= 360)) {
                throw new BadInputException(
                        "the step between gantry angles must be 0.5 to 360 degrees, not " + Decimals.plain(stepDeg));
            }
            return IntStream.range(0, (int) Math.ceil(360 / stepDeg - 1e-6))
                    .mapToObj(i -> i * stepDeg)
                    .toList();
        }
    }

    public static BeamSet of(
            Case source, GoalSet goals, Machine machine, Choice choice, DoseEngine.Factory engines, Progress progress) {
        Case anatomy = source.withoutBeams();
        DoseEngine engine = engines.on(
                anatomy,
                machine.withLeavesIfNone(choice.beamletMm),
                Runtime.getRuntime().availableProcessors());
        Aiming aiming = new Aiming(
                engine,
                goals.requireTargets(anatomy).stream().map(Target::structure).toList());
        if ((long) choice.couchesDeg.size() * choice.gantriesDeg.size() > MOST_BEAMS) {
            throw new BadInputException("more than " + MOST_BEAMS + " beams are asked for");
        }
        List<BeamGeometry> kept = new ArrayList<>();
        Map<String, List<BeamAngle>> remarks = new LinkedHashMap<>();
        for (double couch : choice.couchesDeg) {
            for (double gantry : choice.gantriesDeg) {
                BeamGeometry beam = aiming.geometry(new BeamAngle(gantry, couch));
                if (kept.stream().anyMatch(other -> other.angle().sameDirection(beam.angle()))) {
                    continue;
                }
                boolean collides = aiming.collides(beam);
                boolean cut = aiming.entersThroughScanEnd(beam);
                boolean keep = !collides && (!cut || choice.named);
                if (keep) {
                    kept.add(beam);
                }
                if (collides || cut) {
                    String why = collides
                            ? "Left out, since the head would hit the couch or the patient"
                            : (keep ? "Their dose is too high" : "Left out")
                                    + ", since they enter through the end of the scan";
                    remarks.computeIfAbsent(why, key -> new ArrayList<>()).add(beam.angle());
                }
            }
        }
        List<String> warnings = remarks.entrySet().stream()
                .map(remark -> remark.getKey() + ": "
                        + remark.getValue().stream().map(BeamAngle::toString).collect(Collectors.joining("; ")) + ".")
                .toList();
        if (kept.isEmpty()) {
            throw new BadInputException("no beam is left. " + String.join(" ", warnings));
        }
        AtomicInteger sized = new AtomicInteger();
        List<Long> entries = kept.parallelStream()
                .map(beam -> {
                    progress.report("Sizing the matrices", (double) sized.getAndIncrement() / kept.size());
                    return aiming.entries(beam, choice.beamletMm);
                })
                .toList();
        List<Note> notes = new ArrayList<>(anatomy.provenance().notes());
        // What was said of an earlier set of computed beams ends the notes, and no longer holds.
        int earlier = notes.indexOf(CUT_OFF);
        if (earlier > 0) {
            notes.subList(earlier - 1, earlier + 1).clear();
        }
        notes.add(Note.of(UNIT_NOTE + " "
                + Caveats.ofCase(engine).stream().map(Note::text).collect(Collectors.joining(" "))));
        notes.add(CUT_OFF);
        return new BeamSet(
                anatomy.withBeams(kept.stream()
                                .map(beam -> aiming.beam(beam, choice.beamletMm))
                                .toList())
                        .with(anatomy.provenance().withComputedBeams(notes)),
                entries,
                warnings);
    }
}
