package apertura.planning;

import apertura.dose.Dose;
import apertura.dose.Evaluation;
import apertura.dose.RowSelection;
import apertura.dose.StructureDose;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.RunSummary;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What every planner needs of one run: the checked request, the scales taken from the data, and the reporting. */
final class Run implements AutoCloseable {
    static final String STOPPED = "it was asked to stop";
    static final String MET = "every goal is met";
    /** R, the weight at Σy = 1, in open fields that give the prescription. Modulated plans total two to four of them. */
    private static final double OPEN_FIELDS = 3;

    private static final double GY_PER_FRACTION = 2;

    private final Request request;
    private final Monitor monitor;
    private final List<Target> targets;
    private final Candidates candidates;
    private final Workers workers;
    private final FallOff fallOff;
    private final Tissue tissue;
    private final List<Demand> demands;
    private final List<Convergence> history = new ArrayList<>();
    private final ReducedModel model;
    private final double openFieldWeight;
    private long nextSnapshot = System.nanoTime();

    Run(Request request, Monitor monitor) {
        this.request = request;
        this.monitor = monitor;
        Case patientCase = request.patientCase();
        request.goals().check(patientCase);
        targets = request.goals().requireTargets(patientCase);
        candidates = new Candidates(patientCase, request.settings());
        Integer threads = request.settings().threads();
        workers = new Workers(threads != null ? threads : Runtime.getRuntime().availableProcessors());
        monitor.preparing("Choosing voxels", 0);
        fallOff = new FallOff(patientCase.grid(), targets, workers);
        tissue = Tissue.of(patientCase, fallOff, candidates.get(0).beam().matrix());
        demands = Demand.of(patientCase, request.goals(), targets, tissue.whole());
        model = sampled(1);
        openFieldWeight = measureOpenFields();
    }

    /** The weight with which an open field gives the first target its prescription, over a few spread beams. */
    private double measureOpenFields() {
        RowSelection.Mean target = model.members(targets.get(0).structure());
        for (int count : new int[] {4, candidates.size()}) {
            List<Integer> beams = candidates.spread(count);
            OptionalDouble meanGy =
                    workers
                            .map(beams.size(), b -> model.dose(beams.get(b), candidates.openField(beams.get(b))))
                            .stream()
                            .mapToDouble(dose -> IntStream.range(0, target.rows().length)
                                    .mapToDouble(i -> target.weights()[i] * dose[target.rows()[i]])
                                    .sum())
                            .filter(gy -> gy > 0)
                            .average();
            if (meanGy.isPresent()) {
                return topGy() / meanGy.getAsDouble();
            }
        }
        throw new BadInputException(
                "no beam that may be used gives " + targets.get(0).structure().name() + " any dose");
    }

    /** A new model on a sample this many times as dense as the usual one. */
    ReducedModel sampled(double density) {
        VoxelSample sample = VoxelSample.draw(request.patientCase(), tissue, targets, demands, density);
        return new ReducedModel(request.patientCase(), demands, candidates, fallOff, sample);
    }

    ReducedModel model() {
        return model;
    }

    Request request() {
        return request;
    }

    Settings settings() {
        return request.settings();
    }

    Candidates candidates() {
        return candidates;
    }

    Workers workers() {
        return workers;
    }

    List<Demand> demands() {
        return demands;
    }

    /** The highest prescription, the scale of every dose constant. */
    double topGy() {
        return targets.get(0).prescriptionGy();
    }

    double openFieldWeight() {
        return openFieldWeight;
    }

    double simplexWeight() {
        return OPEN_FIELDS * openFieldWeight;
    }

    /** Σ max y, with y scaled down if the weights total more than R. */
    double sumMaxY(List<Segment> segments) {
        return Segment.sumOfMaxima(segments)
                / Math.max(
                        simplexWeight(),
                        segments.stream().mapToDouble(Segment::weight).sum());
    }

    /** The least weight of an aperture that keeps a required beam in the plan. */
    double requiredWeight() {
        return Math.max(settings().rules().minWeight(), 0.02 * openFieldWeight);
    }

    int maxAngles() {
        return Math.min(candidates.size(), Objects.requireNonNullElse(settings().maxAngles(), Integer.MAX_VALUE));
    }

    /** The start plan's apertures, made legal, the lightest dropped where it breaks a limit. None without one. */
    List<Segment> start(int maxApertures) {
        Plan start = request.start();
        List<Segment> all = start == null ? List.of() : candidates.fromPlan(start);
        Set<Integer> beams = new HashSet<>(candidates.required());
        List<Segment> kept = new ArrayList<>();
        for (Segment segment : all.stream()
                .sorted(Comparator.comparingDouble(s -> -s.weight()))
                .toList()) {
            long reserved = candidates.required().stream()
                    .filter(b -> b != segment.beam() && kept.stream().noneMatch(s -> s.beam() == b))
                    .count();
            if (kept.size() + reserved < maxApertures
                    && (beams.contains(segment.beam()) || beams.size() < maxAngles())) {
                beams.add(segment.beam());
                kept.add(segment);
            }
        }
        return kept;
    }

    /** Each weight rounded to the nearer of nothing and the least weight; a required beam keeps its heaviest. */
    List<Segment> deliverable(List<Segment> segments) {
        double least = settings().rules().minWeight();
        double heaviest = segments.stream().mapToDouble(Segment::weight).max().orElse(0);
        List<Segment> kept = new ArrayList<>();
        for (Segment segment : segments) {
            if (candidates.required().contains(segment.beam())
                    && segments.stream().noneMatch(s -> s.beam() == segment.beam() && s.weight() > segment.weight())) {
                kept.add(segment.withWeight(Math.max(segment.weight(), requiredWeight())));
            } else if (segment.weight() >= Math.min(heaviest, least / 2)) {
                kept.add(segment.withWeight(Math.max(segment.weight(), least)));
            }
        }
        return kept;
    }

    boolean stopRequested() {
        return monitor.stopRequested();
    }

    /** Reads these beams' matrices, by asking the model for something of each. */
    void prepare(List<Integer> beams, IntFunction<?> build) {
        AtomicInteger done = new AtomicInteger();
        workers.map(beams.size(), b -> {
            if (stopRequested()) {
                throw nothingFound();
            }
            monitor.preparing("Reading dose matrices", done.getAndIncrement() / (double) beams.size());
            return build.apply(beams.get(b));
        });
    }

    Plan toPlan(List<Segment> segments) {
        return candidates.toPlan(segments, fractions());
    }

    private int fractions() {
        Integer stated = settings().fractions();
        int known = stated != null ? stated : request.patientCase().provenance().fractions();
        return known > 0 ? known : (int) Math.max(1, Math.round(topGy() / GY_PER_FRACTION));
    }

    Verdict judge(List<Segment> segments) {
        Dose dose = Dose.of(request.patientCase(), toPlan(segments));
        double[] deciding = decidingGy(dose);
        return new Verdict(segments, dose, deciding, Verdict.miss(demands, deciding, 1));
    }

    double[] decidingGy(Dose dose) {
        Map<Structure, StructureDose> doses = new HashMap<>();
        return demands.stream()
                .mapToDouble(d -> doses.computeIfAbsent(
                                d.structure(), s -> dose.in(s).orElseThrow())
                        .decidingDoseGy(d.goal()))
                .toArray();
    }

    int iterations() {
        return history.size();
    }

    /** Records an iteration, and shows its plan unless one was shown a moment ago. */
    void report(String phase, Convergence figures, ReducedModel on, List<Segment> segments, float[] dose) {
        history.add(figures);

        if (System.nanoTime() - nextSnapshot >= 0) {
            nextSnapshot = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(monitor.snapshotMillis());
            Estimates estimates = new Estimates(request.patientCase(), on, dose);
            monitor.snapshot(new Snapshot(
                    phase,
                    iterations(),
                    toPlan(segments),
                    estimates.goals(request.goals().goals().size()),
                    estimates.dvhs(),
                    sumMaxY(segments),
                    List.copyOf(history)));
        }
    }

    /** The planner's own goals hold, whatever became of the implied ones. */
    boolean meetsGoals(Verdict verdict) {
        return Verdict.miss(
                        demands,
                        Arrays.copyOf(
                                verdict.decidingGy(), request.goals().goals().size()),
                        1,
                        0)
                == 0;
    }

    /** Why a run ends without a single aperture. */
    RuntimeException nothingFound() {
        return stopRequested()
                ? new CancellationException("stopped before the first aperture")
                : new BadInputException(
                        "no aperture improves on giving no dose at all; check the goals and the machine rules");
    }

    Outcome finish(Verdict best, String stopReason, double phi) {
        Plan plan = toPlan(best.segments());

        Evaluation evaluation = Evaluation.of(best.dose(), request.goals());
        boolean assumed = settings().fractions() == null
                && request.patientCase().provenance().fractions() == 0;
        RunSummary summary = new RunSummary(stopReason, iterations(), phi, sumMaxY(best.segments()), assumed);
        return new Outcome(
                plan,
                request.goals(),
                settings(),
                summary,
                evaluation,
                Conflicts.find(model, best, evaluation, topGy()),
                List.copyOf(history));
    }

    @Override
    public void close() {
        workers.close();
    }
}
