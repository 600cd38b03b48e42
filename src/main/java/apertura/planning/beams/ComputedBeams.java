package apertura.planning.beams;

import apertura.delivery.ArcFluence;
import apertura.dose.Aiming;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.Machine;
import apertura.model.Plan;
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

    /** A run reads a beam on a survey's rows and then on a focused sample's. */
    private static final int SAMPLES_KEPT = 2;

    private static final AtomicReference<SoftReference<ComputedBeams>> LAST =
            new AtomicReference<>(new SoftReference<>(null));

    private final Origin origin;
    private final DoseEngine engine;
    private final Aiming withNormalTissue;
    private final Map<Key, Beam> beams = new ConcurrentHashMap<>();

    private record Key(BeamGeometry geometry, double beamletMm) {}

    private record Part(int[] rows, SoftReference<DoseMatrix> matrix) {}

    /** All that the beams depend on. */
    private record Origin(
            Case patientCase, Machine machine, List<Structure> targets, DoseEngine.Factory engines, int threads) {}

    private ComputedBeams(Origin origin) {
        this.origin = origin;
        engine = origin.engines.on(origin.patientCase, origin.machine, origin.threads);
        withNormalTissue = new Aiming(engine, origin.targets);
    }

    /** {@code start} is a computed plan, whose isocentre, collimator angles and machine are kept. */
    static BeamSource of(
            Case patientCase,
            List<Target> targets,
            Settings settings,
            @Nullable Plan start,
            DoseEngine.Factory engines,
            Workers workers) {
        patientCase.requirePlannable(true);
        Machine machine = settings.machine() != null
                ? settings.machine()
                : start != null ? start.requireMachine() : Machine.GENERIC;
        machine = (settings.rules().noInterdigitation() ? machine.withoutInterdigitation() : machine).inMonitorUnits();
        Origin origin = new Origin(
                patientCase, machine, targets.stream().map(Target::structure).toList(), engines, workers.threads());
        ComputedBeams known = Objects.requireNonNull(LAST.get()).get();
        if (known == null || !known.origin.equals(origin)) {
            known = new ComputedBeams(origin);
            LAST.set(new SoftReference<>(known));
        }
        return known.source(settings, start, workers);
    }

    private BeamSource source(Settings settings, @Nullable Plan start, Workers workers) {
        List<BeamGeometry> earlier = start == null
                ? List.of()
                : start.beams().stream()
                        .map(beam -> beam.geometryIn(engine.patientCase()))
                        .toList();
        Vec3 isocenterMm = earlier.isEmpty()
                ? withNormalTissue.isocenterMm()
                : earlier.get(0).isocenterMm();
        List<BeamGeometry> all = settings.arcCount() > 0
                ? ofArcs(settings, isocenterMm)
                : ofStaticBeams(settings, start == null || start.isArc() ? List.of() : earlier, isocenterMm, workers);
        double beamletMm = settings.arcCount() > 0 ? ARC_BEAMLET_MM : Aiming.USUAL_BEAMLET_MM;
        return new BeamSource(
                engine.patientCase()
                        .withBeams(workers.map(
                                all.size(),
                                b -> beams.computeIfAbsent(
                                        new Key(all.get(b), beamletMm),
                                        key -> remembering(withNormalTissue.beam(key.geometry(), key.beamletMm()))))),
                DoseCalculator.of(engine));
    }

    private List<BeamGeometry> ofArcs(Settings settings, Vec3 isocenterMm) {
        if (settings.couchesDeg().size() > 1) {
            throw new BadInputException(
                    "arcs take one couch angle, not " + settings.couchesDeg().size());
        }
        double couchDeg =
                settings.couchesDeg().isEmpty() ? 0 : settings.couchesDeg().get(0);
        double collimatorDeg = Objects.requireNonNullElse(settings.get(Setting.COLLIMATOR), ARC_COLLIMATOR_DEG);
        List<BeamGeometry> all = new ArrayList<>();
        for (double turned : DoubleStream.of(collimatorDeg % 360, (360 - collimatorDeg % 360) % 360)
                .limit(settings.arcCount())
                .distinct()
                .toArray()) {
            for (double gantryDeg = ArcFluence.WIDEST_SPACING_DEG / 2;
                    gantryDeg < 360;
                    gantryDeg += ArcFluence.WIDEST_SPACING_DEG) {
                BeamGeometry beam = engine.machine().geometry(new BeamAngle(gantryDeg, couchDeg), turned, isocenterMm);
                if (settings.sweeps(gantryDeg) && withNormalTissue.collides(beam)) {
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
                .filter(beam -> !withNormalTissue.collides(beam))
                .toList();
        List<Boolean> cut = workers.map(usual.size(), b -> withNormalTissue.entersThroughScanEnd(usual.get(b)));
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
