package apertura.planning.problem;

import apertura.dose.Dose;
import apertura.dose.arc.StaticView;
import apertura.dose.delivery.Delivery;
import apertura.dose.engine.ClinicFields;
import apertura.dose.engine.Engine;
import apertura.dose.engine.Exposure;
import apertura.dose.engine.PlanFields;
import apertura.dose.engine.TreatmentField;
import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a run's beams and doses come from: the case's matrices, or the dose engine.
 *
 * @param withBeams the case, with the engine's candidate beams where there is one
 */
public record BeamSource(Case withBeams, @Nullable Engine engine) {
    private static final int EVERY_DEG = 10;
    private static final int EVERY_WITH_COUCH_DEG = 20;

    /** The engine serves if it is asked for, if the case has no beams, and to go on from one of its own plans. */
    public static boolean isComputed(Case patientCase, Settings settings, @Nullable Plan start) {
        return patientCase.beams().isEmpty() || settings.isOn(Setting.COMPUTE) || (start != null && start.isComputed());
    }

    /** The engine's candidates for step-and-shoot, before those that will not do are left out. */
    public static List<BeamAngle> usualAngles(Settings settings) {
        List<BeamAngle> angles = new ArrayList<>();
        for (double couchDeg : Stream.concat(Stream.of(0.0), settings.couchesDeg().stream())
                .distinct()
                .toList()) {
            for (int gantryDeg = 0; gantryDeg < 360; gantryDeg += couchDeg == 0 ? EVERY_DEG : EVERY_WITH_COUCH_DEG) {
                if (couchDeg == 0 || gantryDeg % 180 != 0) {
                    angles.add(new BeamAngle(gantryDeg, couchDeg));
                }
            }
        }
        return angles;
    }

    static BeamSource of(Case patientCase, GoalSet goals, Settings settings, @Nullable Plan start, Workers workers) {
        goals.check(patientCase);
        List<Target> targets = goals.requireTargets(patientCase);
        if (isComputed(patientCase, settings, start)) {
            return ComputedBeams.of(
                    patientCase, targets, settings, start != null && start.isComputed() ? start : null, workers);
        }
        if (!settings.couchesDeg().isEmpty() || settings.get(Setting.COLLIMATOR) != null) {
            throw new BadInputException(
                    "the case's own beams have their couch and collimator angles already; to choose those, have the beams computed from the CT");
        }
        return new BeamSource(patientCase, null);
    }

    double muPerWeight(Machine machine) {
        return engine != null ? 1 : Delivery.muPerWeight(withBeams, machine);
    }

    Plan plan(Plan onBeams) {
        return engine == null ? onBeams : onBeams.computedOn(engine.machine(), withBeams);
    }

    Plan plan(int fractions, List<Arc> arcs) {
        return StaticView.plan(withBeams, fractions, arcs, engine == null ? null : engine.machine());
    }

    Dose dose(Plan plan) {
        return dose(plan, ClinicFields.ARC_BIN_DEG, Progress.NONE);
    }

    Dose dose(Plan plan, double binDeg, Progress progress) {
        return engine == null
                ? Dose.of(withBeams, plan)
                : Dose.of(engine, PlanFields.of(engine.patientCase(), plan, binDeg), progress);
    }

    /** Of free beamlet weights, one array for each of the beams. */
    public Dose dose(List<Beam> beams, List<double[]> fluences) {
        if (engine == null) {
            return Dose.ofFluence(withBeams, beams, fluences);
        }
        List<TreatmentField> fields = new ArrayList<>();
        for (int b = 0; b < beams.size(); b++) {
            List<Exposure> exposures = new ArrayList<>();
            for (int j = 0; j < fluences.get(b).length; j++) {
                Beamlet cell = beams.get(b).beamlets().get(j);
                if (fluences.get(b)[j] > 0) {
                    exposures.add(Exposure.ofJaws(
                            fluences.get(b)[j],
                            cell.leftMm(),
                            cell.rightMm(),
                            cell.yMm() - cell.heightMm() / 2,
                            cell.yMm() + cell.heightMm() / 2));
                }
            }
            if (!exposures.isEmpty()) {
                fields.add(new TreatmentField(beams.get(b).geometry(), exposures));
            }
        }
        return Dose.of(engine, fields, Progress.NONE);
    }
}
