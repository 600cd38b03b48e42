package apertura.planning.aperture;

import apertura.delivery.Reach;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Setting;
import apertura.model.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The beams that a run may use, numbered in the case's order, and the translation between segments and plans. */
public final class CandidateBeams {
    private final List<MlcRules> collimators = new ArrayList<>();
    private final List<ApertureShape> openFields = new ArrayList<>();
    private final List<Integer> required = new ArrayList<>();

    /** On which apertures may have any shape. */
    public CandidateBeams(Case patientCase, Settings settings) {
        this(patientCase, settings, Simplicity.ANY_SHAPE);
    }

    public CandidateBeams(Case patientCase, Settings settings, Simplicity simplicity) {
        List<Beam> wanted = settings.isOn(Setting.TANGENTS)
                ? patientCase.beams()
                : Stream.concat(
                                settings.required().stream().map(patientCase::beam),
                                settings.beams().stream()
                                        .flatMap(beam -> patientCase.beamsNamed(beam.angle()).stream()))
                        .distinct()
                        .toList();
        List<Beam> excluded = Stream.concat(
                        settings.excluded().stream().flatMap(angle -> patientCase.beamsNamed(angle).stream()),
                        patientCase.beams().stream()
                                .filter(beam -> settings.avoids(beam.angle().gantryDeg())
                                        || (settings.fixesAngles() && !wanted.contains(beam))))
                .toList();
        Machine machine = settings.machine();
        Reach reach = machine == null ? null : new Reach(patientCase, machine);
        for (Beam beam : patientCase.beams()) {
            if (reach != null && !excluded.contains(beam)) {
                reach.check(beam);
            }
            MlcRules collimator = new MlcRules(beam, settings.rules(), reach, simplicity);
            ApertureShape open = collimator.widest();
            if (wanted.contains(beam)) {
                if (excluded.contains(beam)) {
                    throw new BadInputException("the beam at " + beam.angle() + " is both required and excluded");
                }
                if (open.isEmpty()) {
                    throw new BadInputException(
                            "the required beam at " + beam.angle() + " has no aperture that meets the machine rules");
                }
                required.add(collimators.size());
            }
            if (!excluded.contains(beam) && !open.isEmpty()) {
                collimators.add(collimator);
                openFields.add(open);
            }
        }
        if (collimators.isEmpty()) {
            throw new BadInputException(
                    excluded.containsAll(patientCase.beams())
                            ? "every beam is excluded"
                            : machine != null && settings.rules().minAreaCm2() == 0
                                    ? "the machine " + machine.name() + " can form no aperture of the case's beamlets"
                                    : "no beam has an aperture of "
                                            + Decimals.plain(settings.rules().minAreaCm2())
                                            + " cm2 or more; lower the least area");
        }
        checkRoom(settings.maxAngles(), "angle");
        checkRoom(settings.maxApertures(), "aperture");
    }

    private void checkRoom(@Nullable Integer limit, String what) {
        if (limit != null && required.size() > limit) {
            throw new BadInputException(
                    required.size() + " beams are required, but the " + what + " limit is " + limit);
        }
    }

    public int size() {
        return collimators.size();
    }

    public MlcRules get(int beam) {
        return collimators.get(beam);
    }

    public BeamAngle angle(int beam) {
        return get(beam).beam().angle();
    }

    public double degrees(int beam, int other) {
        return angle(beam).degreesTo(angle(other));
    }

    /** The largest legal shape. */
    public ApertureShape openField(int beam) {
        return openFields.get(beam);
    }

    public List<Integer> required() {
        return required;
    }

    /** Up to this many beams, each the furthest from those before it. */
    public List<Integer> spread(int count) {
        List<Integer> chosen = new ArrayList<>();
        double[] gaps = new double[size()];
        Arrays.fill(gaps, Double.MAX_VALUE);
        int next = 0;
        while (chosen.size() < Math.min(count, size())) {
            int beam = next;
            chosen.add(beam);
            for (int b = 0; b < gaps.length; b++) {
                gaps[b] = b == beam ? -1 : Math.min(gaps[b], degrees(b, beam));
            }
            for (int b = 0; b < gaps.length; b++) {
                next = gaps[b] > gaps[next] + 1e-6 ? b : next;
            }
        }
        return chosen;
    }

    public Plan toPlan(List<WeightedAperture> segments, int fractions) {
        Map<Integer, Map<ApertureShape, Double>> beams = new TreeMap<>();
        for (WeightedAperture segment : segments) {
            if (segment.weight() > 0) {
                beams.computeIfAbsent(segment.beam(), b -> new LinkedHashMap<>())
                        .merge(segment.shape(), segment.weight(), Double::sum);
            }
        }
        List<PlanBeam> planned = new ArrayList<>();
        beams.forEach((beam, shapes) -> planned.add(new PlanBeam(
                angle(beam),
                shapes.entrySet().stream()
                        .map(e -> new Aperture(e.getValue(), get(beam).leaves(e.getKey())))
                        .toList())));
        return new Plan(fractions, planned);
    }

    /** The plan's apertures on beams that may be used, each as the nearest legal shape. */
    List<WeightedAperture> fromPlan(Plan plan) {
        List<WeightedAperture> segments = new ArrayList<>();
        for (PlanBeam planned : plan.beams()) {
            for (int beam = 0; beam < size(); beam++) {
                if (!angle(beam).matches(planned.angle())) {
                    continue;
                }
                for (Aperture aperture : planned.apertures()) {
                    ApertureShape shape = get(beam).nearest(aperture.leaves());
                    if (!shape.isEmpty()) {
                        segments.add(new WeightedAperture(beam, shape, aperture.weight()));
                    }
                }
            }
        }
        return segments;
    }
}
