package apertura.planning.beams;

import apertura.delivery.Delivery;
import apertura.delivery.StaticView;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.FixedBeam;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.planning.threads.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a run's beams and doses come from: the case's matrices, or a dose engine.
 *
 * @param withBeams the case, with the engine's candidate beams where there is one
 * @param openFields conformal fields or the open fields of tangents, with one monitor unit each
 */
public record BeamSource(Case withBeams, DoseCalculator calculator, List<PlanBeam> openFields) {
    /** What a stereotactic plan may use, as far as the treatment head clears the patient. */
    private static final List<Double> STEREOTACTIC_COUCHES_DEG = List.of(20.0, 340.0, 55.0, 305.0, 90.0);

    private static final int EVERY_DEG = 10;
    private static final int EVERY_WITH_COUCH_DEG = 20;

    /** The engine serves if it is asked for, if the case has no beams, and to go on from one of its own plans. */
    public static boolean isComputed(Case patientCase, Settings settings, @Nullable Plan start) {
        return patientCase.beams().isEmpty()
                || settings.asksForComputedBeams()
                || (start != null && start.isComputed());
    }

    /** The engine's candidates for step-and-shoot, before those that will not do are left out. */
    public static List<BeamAngle> usualAngles(Settings settings) {
        List<BeamAngle> angles = new ArrayList<>();
        List<Double> couchesDeg =
                settings.isOn(Setting.STEREOTACTIC) && settings.couchesDeg().isEmpty()
                        ? STEREOTACTIC_COUCHES_DEG
                        : settings.couchesDeg();
        for (double couchDeg :
                Stream.concat(Stream.of(0.0), couchesDeg.stream()).distinct().toList()) {
            for (int gantryDeg = 0; gantryDeg < 360; gantryDeg += couchDeg == 0 ? EVERY_DEG : EVERY_WITH_COUCH_DEG) {
                if (couchDeg == 0 || gantryDeg % 180 != 0) {
                    angles.add(new BeamAngle(gantryDeg, couchDeg));
                }
            }
        }
        return angles;
    }

    /** {@code start} is an earlier plan to go on from. */
    public static BeamSource of(
            Case patientCase,
            GoalSet goals,
            Settings settings,
            @Nullable Plan start,
            DoseEngine.Factory engines,
            Workers workers) {
        goals.check(patientCase);
        goals.requireTargets(patientCase);
        Techniques.check(patientCase, settings);
        if (isComputed(patientCase, settings, start)) {
            return ComputedBeams.of(
                    patientCase, goals, settings, start != null && start.isComputed() ? start : null, engines, workers);
        }
        if (!settings.couchesDeg().isEmpty() || settings.get(Setting.COLLIMATOR) != null) {
            throw new BadInputException(
                    "the case's own beams have their couch and collimator angles already; to choose those, have the beams computed from the CT");
        }
        for (FixedBeam beam : settings.beams()) {
            if (patientCase.beamsAt(beam.angle()).isEmpty()) {
                throw new BadInputException("the case has no beam at " + beam.angle()
                        + "; for that angle, have the beams computed from the CT");
            }
        }
        return new BeamSource(patientCase, DoseCalculator.onMatrices(patientCase), List.of());
    }

    private Optional<FlashEngine> flashEngine() {
        return calculator.engine().filter(FlashEngine.class::isInstance).map(FlashEngine.class::cast);
    }

    /** The air beyond the skin that the fields must cover as if it were target. */
    public Optional<Structure> flash() {
        return flashEngine().map(FlashEngine::flash);
    }

    /** The patient's dose from a plan, given the one that the search saw. */
    public Dose patientDose(Plan plan, Dose seen, Progress progress) {
        return flashEngine()
                .map(engine -> DoseCalculator.of(engine.real()).dose(plan, progress))
                .orElse(seen);
    }

    /** The one that the engine computes for; empty on the case's matrices. */
    public Optional<Machine> machine() {
        return calculator.engine().map(DoseEngine::machine);
    }

    /** See {@link DoseEngine#finalNoisePercent}. */
    public double finalNoisePercent() {
        return calculator.engine().map(DoseEngine::finalNoisePercent).orElse(0.0);
    }

    public double muPerWeight(Machine machine) {
        return machine().isPresent() ? 1 : Delivery.muPerWeight(withBeams, machine);
    }

    public Plan plan(Plan onBeams) {
        return machine().map(own -> onBeams.computedOn(own, withBeams)).orElse(onBeams);
    }

    public Plan plan(int fractions, List<Arc> arcs) {
        return StaticView.plan(withBeams, fractions, arcs, machine().orElse(null));
    }
}
