package apertura.planning.beams;

import apertura.delivery.ArcFluence;
import apertura.dose.Aiming;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.FixedBeam;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.Vec3;
import apertura.planning.threads.Workers;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The dose engine's candidate beams for a run. Those of the last case are kept for the next run, memory allowing. */
final class ComputedBeams {
    /** Beams that enter through the end of the scan are left out if this many others remain. */
    private static final int ENOUGH = 9;

    /** A turned collimator spreads the leakage between leaves, and a second arc is turned the other way. */
    private static final double ARC_COLLIMATOR_DEG = 15;

    /** Leaves of an arc stand anywhere in a beamlet, so wider ones do. */
    private static final double ARC_BEAMLET_MM = 7.5;
    /** Small fields need beamlets of this share of the width, and can afford them. */
    private static final double STEREOTACTIC_BEAMLETS = 0.5;

    /** A run reads a beam on a survey's rows and then on a focused sample's. */
    private static final int SAMPLES_KEPT = 2;

    private static final AtomicReference<SoftReference<ComputedBeams>> LAST =
            new AtomicReference<>(new SoftReference<>(null));

    private final Origin origin;
    private final DoseEngine engine;
    private final Aiming aiming;
    private final Map<Key, Beam> beams = new ConcurrentHashMap<>();

    private record Key(BeamGeometry geometry, double beamletMm) {}

    private record Part(int[] rows, SoftReference<DoseMatrix> matrix) {}

    /** All that the beams depend on. */
    private record Origin(
            Case patientCase,
            Machine machine,
            List<Structure> targets,
            double flashMm,
            DoseEngine.Factory engines,
            int threads) {}

    private ComputedBeams(Origin origin) {
        this.origin = origin;
        DoseEngine real = origin.engines.on(origin.patientCase, origin.machine, origin.threads);
        FlashEngine flashing = origin.flashMm > 0
                ? FlashEngine.of(real, origin.targets, origin.flashMm, origin.engines, origin.threads)
                : null;
        engine = flashing == null ? real : flashing;
        aiming = new Aiming(
                engine,
                Stream.concat(
                                origin.targets.stream(),
                                Stream.ofNullable(flashing).map(FlashEngine::flash))
                        .toList());
    }

    /** {@code start} is a computed plan, whose isocentre, collimator angles and machine are kept. */
    static BeamSource of(
            Case patientCase,
            GoalSet goals,
            Settings settings,
            @Nullable Plan start,
            DoseEngine.Factory engines,
            Workers workers) {
        patientCase.requirePlannable(true);
        Machine machine = settings.machine() != null
                ? settings.machine()
                : start != null ? start.requireMachine() : Machine.GENERIC;
        machine = (settings.rules().noInterdigitation() ? machine.withoutInterdigitation() : machine).inMonitorUnits();
        for (FixedBeam beam : settings.beams()) {
            machine = beam.energy() == null ? machine : machine.holding(machine.beam(beam.energy()));
        }
        Origin origin = new Origin(
                patientCase,
                machine,
                goals.targets(patientCase).stream().map(Target::structure).toList(),
                settings.isOn(Setting.TANGENTS) ? 0 : settings.amount(Setting.FLASH),
                engines,
                workers.threads());
        ComputedBeams known = Objects.requireNonNull(LAST.get()).get();
        if (known == null || !known.origin.equals(origin)) {
            known = new ComputedBeams(origin);
            LAST.set(new SoftReference<>(known));
        }
        return known.source(goals, settings, start, workers);
    }

    private BeamSource source(GoalSet goals, Settings settings, @Nullable Plan start, Workers workers) {
        List<BeamGeometry> earlier = start == null
                ? List.of()
                : start.beams().stream()
                        .map(beam -> beam.geometryIn(engine.patientCase()))
                        .toList();
        Vec3 isocenterMm = Objects.requireNonNullElseGet(
                settings.isocenterMm(),
                () -> earlier.isEmpty() ? aiming.isocenterMm() : earlier.get(0).isocenterMm());
        List<PlanBeam> openFields = settings.isOn(Setting.TANGENTS)
                ? tangents(goals, settings, isocenterMm, workers)
                : conformal(settings, isocenterMm);
        List<BeamGeometry> all = settings.arcCount() > 0
                ? ofArcs(settings, isocenterMm)
                : !openFields.isEmpty()
                        ? openFields.stream()
                                .map(field -> field.geometryIn(engine.patientCase()))
                                .toList()
                        : !settings.beams().isEmpty()
                                ? byHand(settings, isocenterMm)
                                : ofStaticBeams(
                                        settings,
                                        start == null || start.isArc()
                                                ? List.of()
                                                : earlier.stream()
                                                        .map(beam -> settings.isocenterMm() == null
                                                                ? beam
                                                                : beam.through(isocenterMm))
                                                        .toList(),
                                        isocenterMm,
                                        workers);
        double beamletMm = (settings.arcCount() > 0 ? ARC_BEAMLET_MM : Aiming.USUAL_BEAMLET_MM)
                * (settings.isOn(Setting.STEREOTACTIC) ? STEREOTACTIC_BEAMLETS : 1);
        return new BeamSource(
                engine.patientCase()
                        .withBeams(workers.map(
                                all.size(),
                                b -> beams.computeIfAbsent(
                                        new Key(all.get(b), beamletMm),
                                        key -> remembering(aiming.beam(key.geometry(), key.beamletMm()))))),
                DoseCalculator.of(engine),
                openFields);
    }

    private List<BeamGeometry> byHand(Settings settings, Vec3 isocenterMm) {
        List<BeamGeometry> all = settings.beams().stream()
                .map(beam -> beam.on(engine.machine(), settings.amount(Setting.COLLIMATOR), isocenterMm))
                .distinct()
                .toList();
        for (BeamGeometry beam : all) {
            if (aiming.collides(beam)) {
                throw new BadInputException("at " + beam.angle()
                        + " the treatment head would hit the couch or the patient; move that beam or its isocentre");
            }
        }
        return all;
    }

    private List<PlanBeam> conformal(Settings settings, Vec3 isocenterMm) {
        return !settings.isOn(Setting.CONFORMAL)
                ? List.of()
                : byHand(settings, isocenterMm).stream()
                        .map(beam -> new PlanBeam(
                                beam,
                                List.of(new Aperture(
                                        1,
                                        aiming.conformal(beam, settings.amount(Setting.CONFORMAL))
                                                .leaves()))))
                        .toList();
    }

    /** The user's angles and collimator angles stand; the others are found. */
    private List<PlanBeam> tangents(GoalSet goals, Settings settings, Vec3 isocenterMm, Workers workers) {
        Tangents tangents = new Tangents(engine, aiming, origin.targets, goals);
        List<BeamGeometry> pair = settings.beams().isEmpty()
                ? tangents.best(isocenterMm, settings, workers)
                : byHand(settings, isocenterMm);
        return workers.map(pair.size(), b -> {
            Double stated =
                    settings.beams().isEmpty() || settings.beams().get(b).collimatorDeg() == null
                            ? settings.get(Setting.COLLIMATOR)
                            : settings.beams().get(b).collimatorDeg();
            return tangents.openField(
                    stated == null
                            ? tangents.alongChestWall(pair.get(b))
                            : pair.get(b).at(pair.get(b).angle(), stated),
                    Objects.requireNonNullElse(settings.get(Setting.CONFORMAL), Tangents.USUAL_MARGIN_MM),
                    Objects.requireNonNullElse(settings.get(Setting.FLASH), Tangents.USUAL_FLASH_MM));
        });
    }

    private List<BeamGeometry> ofArcs(Settings settings, Vec3 isocenterMm) {
        if (settings.couchesDeg().size() > 1) {
            throw new BadInputException(
                    "arcs take one couch angle, not " + settings.couchesDeg().size());
        }
        double couchDeg =
                settings.couchesDeg().isEmpty() ? 0 : settings.couchesDeg().get(0);
        double collimatorDeg = Objects.requireNonNullElse(settings.get(Setting.COLLIMATOR), ARC_COLLIMATOR_DEG);
        if (settings.leavesArcsOpen()) {
            return StereotacticArcs.of(
                    aiming, settings, angle -> engine.machine().geometry(angle, collimatorDeg % 360, isocenterMm));
        }
        List<BeamGeometry> all = new ArrayList<>();
        for (double turned : DoubleStream.of(collimatorDeg % 360, (360 - collimatorDeg % 360) % 360)
                .limit(settings.arcCount())
                .distinct()
                .toArray()) {
            for (double gantryDeg = ArcFluence.WIDEST_SPACING_DEG / 2;
                    gantryDeg < 360;
                    gantryDeg += ArcFluence.WIDEST_SPACING_DEG) {
                BeamGeometry beam = engine.machine().geometry(new BeamAngle(gantryDeg, couchDeg), turned, isocenterMm);
                if (settings.sweeps(gantryDeg) && aiming.collides(beam)) {
                    throw new BadInputException(
                            "at " + beam.angle()
                                    + " the treatment head would hit the couch or the patient; shorten the arc, or avoid that sector");
                }
                all.add(beam);
            }
        }
        return all;
    }

    /** Beams that the user or the earlier plan names are always there. */
    private List<BeamGeometry> ofStaticBeams(
            Settings settings, List<BeamGeometry> earlier, Vec3 isocenterMm, Workers workers) {
        double collimatorDeg = settings.amount(Setting.COLLIMATOR);
        List<BeamGeometry> usual = BeamSource.usualAngles(settings).stream()
                .map(angle -> engine.machine().geometry(angle, collimatorDeg, isocenterMm))
                .filter(beam -> !aiming.collides(beam))
                .toList();
        List<Boolean> cut = workers.map(usual.size(), b -> aiming.entersThroughScanEnd(usual.get(b)));
        // Where the targets reach the end of the scan, every beam does; the plan then carries a warning.
        boolean avoidable = cut.stream().filter(through -> !through).count() >= ENOUGH;
        List<BeamGeometry> all = new ArrayList<>(earlier.stream().distinct().toList());
        Stream.concat(
                        Stream.concat(settings.required().stream(), settings.excluded().stream())
                                .map(angle -> engine.machine()
                                        .geometry(
                                                new BeamAngle(angle.gantryDeg(), angle.couchDeg()),
                                                collimatorDeg,
                                                isocenterMm)),
                        IntStream.range(0, usual.size())
                                .filter(b -> !cut.get(b)
                                        || (!avoidable && usual.get(b).angle().couchDeg() == 0))
                                .mapToObj(usual::get))
                .forEachOrdered(beam -> {
                    if (all.stream().noneMatch(other -> other.angle().sameDirection(beam.angle()))) {
                        all.add(beam);
                    }
                });
        if (all.isEmpty()) {
            throw new BadInputException(
                    "with the isocentre in the targets, the treatment head would hit the couch or the patient at every angle");
        }
        all.sort(Comparator.<BeamGeometry>comparingDouble(beam -> beam.angle().couchDeg())
                .thenComparingDouble(beam -> beam.angle().gantryDeg()));
        return all;
    }

    private static Beam remembering(Beam beam) {
        List<Part> parts = new CopyOnWriteArrayList<>();
        return Beam.computed(
                beam.geometry(),
                beam.beamlets(),
                beam::matrix,
                rows -> parts.stream()
                        .filter(part -> Arrays.equals(part.rows(), rows))
                        .flatMap(part -> Stream.ofNullable(part.matrix().get()))
                        .findFirst()
                        .orElseGet(() -> {
                            DoseMatrix matrix = beam.matrixOn(rows);
                            if (parts.size() < SAMPLES_KEPT) {
                                parts.add(new Part(rows, new SoftReference<>(matrix)));
                            }
                            return matrix;
                        }));
    }
}
