package apertura.workflow;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Change;
import apertura.evaluation.scenario.Course;
import apertura.io.cases.FileContent;
import apertura.io.files.Faults;
import apertura.io.plan.PlanSetFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.PlanSet;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.Sense;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.planning.beams.BeamSource;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.tradeoff.Pool;
import apertura.planning.tradeoff.Restoring;
import apertura.planning.tradeoff.SetSearch;
import apertura.planning.tradeoff.Surface;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A trade-off set on its case: how it is built, opened and saved, and how a blend of it becomes a plan. */
public record TradeOffs(OpenPlan pool, Surface surface) {
    public static final int USUAL_PLANS = 20;

    private static final int MOST_TOLD = 10;
    private static final int USUAL_APERTURES = 100;

    /** The share of a pool that the first plan may fill. */
    private static final double FIRST_SHARE = 0.7;

    /**
     * A blend as a plan.
     *
     * @param restored whether its weights had to change
     */
    public record Kept(OpenPlan plan, Evaluation shown, Evaluation evaluation, boolean restored) {
        /** What it is, beside the blend that was shown. */
        public String describe() {
            return !restored
                    ? "the blend exactly as it was shown."
                    : Change.between(shown, evaluation).stream()
                            .filter(change -> change.verdict() != Change.Verdict.SAME)
                            .sorted(Comparator.comparing(
                                    change -> change.remark().isEmpty()))
                            .limit(MOST_TOLD)
                            .map(change ->
                                    (change.what() + " " + change.differenceText() + " " + change.remark()).strip())
                            .collect(Collectors.joining(
                                    "; ", "the blend with its goals restored, which changed: ", "."));
        }
    }

    /** What the user should know before a set is built. Refuses what cannot be blended. */
    public static List<Note> warnings(Case patientCase, GoalSet goals, Settings settings) {
        if (settings.engine().engine() == EngineKind.MONTE_CARLO) {
            throw new BadInputException(
                    "a set blends the pencil beam's doses, which have no noise; plan again from the kept plan with the Monte Carlo");
        }
        Optimise usual = Optimise.afresh(patientCase, goals, settings);
        return Stream.concat(
                        usual.room().stream(),
                        Stream.of(
                                        Note.warning(
                                                "A target lies in lung, but the set's doses are the pencil beam's. Plan again from the kept plan with the Monte Carlo."))
                                .filter(note -> usual.choosesMonteCarlo()))
                .toList();
    }

    /** Plans for the goals, and builds the set around that plan. {@code each} hears of it as it fills. */
    public static TradeOffs build(
            Case patientCase, GoalSet goals, Settings settings, int plans, Monitor monitor, Consumer<TradeOffs> each) {
        if (plans < 1 || plans > PlanSet.MOST_MEMBERS) {
            throw new BadInputException("a set holds from 1 to " + PlanSet.MOST_MEMBERS + " plans, not " + plans);
        }
        for (Setting technique : List.of(Setting.TANGENTS, Setting.CONFORMAL, Setting.FLASH, Setting.STEREOTACTIC)) {
            if (settings.isOn(technique)) {
                throw new BadInputException("a trade-off set cannot be made with " + technique.option()
                        + "; spare an organ of a single plan instead");
            }
        }
        warnings(patientCase, goals, settings);
        Integer limit = settings.maxApertures();
        Settings.Builder first = settings.toBuilder()
                .maxApertures(
                        limit == null
                                ? null
                                : Integer.valueOf(Math.max(
                                        Math.min(limit, settings.required().size()),
                                        (int) Math.ceil(FIRST_SHARE * limit))));
        if (BeamSource.isComputed(patientCase, settings, null)) {
            first.engine(EngineChoice.of(EngineKind.PENCIL));
        }
        Planned planned = Optimise.afresh(patientCase, goals, first.build()).run(monitor);
        Outcome base = planned.outcome();
        int apertures = limit != null
                ? limit
                : settings.seeksBestDose()
                        ? USUAL_APERTURES
                        : Math.min(USUAL_APERTURES, (int) Math.ceil(base.plan().apertureCount() / FIRST_SHARE));
        Function<Surface, TradeOffs> open =
                surface -> new TradeOffs(OpenPlan.of(surface.set().pool(), patientCase), surface);
        Outcome stated = new Outcome(
                base.plan(),
                goals,
                base.settings().toBuilder()
                        .maxApertures(limit)
                        .engine(settings.engine())
                        .build(),
                base.summary(),
                base.evaluation(),
                base.conflicts(),
                List.of(),
                0);
        return open.apply(SetSearch.run(
                request(planned.plan().with(stated.saved())),
                stated,
                apertures,
                plans,
                monitor,
                surface -> each.accept(open.apply(surface))));
    }

    private static Request request(OpenPlan pool) {
        Settings settings = Objects.requireNonNullElse(pool.saved().settings(), Settings.DEFAULT).toBuilder()
                .fractions(pool.plan().fractions())
                .build();
        return new Request(pool.patientCase(), pool.saved().goals(), settings, pool.plan(), pool.engines())
                .onItsMachine();
    }

    public static boolean isSet(Path path) {
        return FileContent.SET.isIn(path);
    }

    public static TradeOffs read(Path path, Case present, Progress progress) {
        PlanSet set = PlanSetFile.read(path, present);
        return Faults.in(path, () -> of(set, present, progress));
    }

    /** Computes every plan's dose. */
    public static TradeOffs of(PlanSet set, Case present, Progress progress) {
        OpenPlan pool = OpenPlan.of(set.pool(), present);
        set.pool().goals().check(pool.dosedCase());
        Pool shapes = new Pool(pool.patientCase(), pool.plan());
        List<Dose> doses = new ArrayList<>();
        for (PlanSet.Member member : set.members()) {
            progress.report(
                    "Computing the set's doses",
                    (double) doses.size() / set.members().size());
            doses.add(pool.calculator()
                    .dose(
                            shapes.with(member.weights().stream()
                                    .mapToDouble(weight -> weight)
                                    .toArray()),
                            Progress.NONE));
        }
        return new TradeOffs(pool, Surface.of(set, doses));
    }

    public void write(Path path) {
        PlanSetFile.write(surface.set(), pool.patientCase(), path);
    }

    /** A blend as it stands, with its dose. */
    public OpenPlan blend(double[] shares) {
        return withDose(surface.plan(shares), surface.dose(shares));
    }

    public OpenPlan balanced() {
        return blend(surface.only(0));
    }

    private OpenPlan withDose(Plan plan, Dose dose) {
        RunSummary run = pool.saved().summary();
        boolean assumed = run != null && run.fractionsAssumed();
        return OpenPlan.of(
                pool.saved()
                        .with(plan)
                        .with(new RunSummary("it was chosen from a trade-off set", 0, Double.NaN, Double.NaN, assumed)),
                new Course(dose.inFractions(assumed ? 0 : plan.fractions()), null),
                pool.present(),
                pool.engines());
    }

    /** Holds as the set's goals would be judged, with their α/β and earlier doses. */
    public List<Goal> asHolds(List<Goal> typed) {
        GoalSet goals = pool.saved().goals();
        GoalSet all = goals.withGoals(
                Stream.concat(goals.goals().stream(), typed.stream()).toList());
        all.check(pool.dosedCase());
        Set<Structure> treated =
                goals.targets(pool.dosedCase()).stream().map(Target::structure).collect(Collectors.toSet());
        for (Goal hold : typed) {
            if (hold.sense() == Sense.AT_LEAST
                    && !treated.contains(pool.dosedCase().structure(hold.structure()))) {
                throw new BadInputException(
                        "\"" + hold
                                + "\" asks for dose in a structure that is no target of the set; build a set with it as a goal");
            }
        }
        Evaluation.of(balanced().course(Progress.NONE).planned(), all);
        return all.goals().subList(goals.goals().size(), all.goals().size());
    }

    /** The blend itself, unless it breaks a goal that the balanced plan meets or misses a hold: then the nearest plan on the pool. */
    public Kept keep(double[] shares, List<Goal> holds, Monitor monitor) {
        GoalSet goals = pool.saved().goals();
        OpenPlan blend = blend(shares);
        Evaluation shown = blend.evaluate(goals, Progress.NONE);
        Evaluation balanced = balanced().evaluate(goals, Progress.NONE);
        Request request = request(pool);
        if (request.settings().amount(Setting.SHIFT) == 0
                && missed(balanced).containsAll(missed(shown))
                && Evaluation.of(shown.dose(), goals.withGoals(holds)).metCount() == holds.size()) {
            return new Kept(blend, shown, shown, false);
        }
        Restoring.Restored restored = Restoring.of(request, surface, shares, holds, monitor);
        OpenPlan plan = withDose(restored.plan(), restored.dose());
        return new Kept(
                plan, shown, plan.evaluate(goals, Progress.NONE), !plan.plan().equals(blend.plan()));
    }

    private static List<Goal> missed(Evaluation evaluation) {
        return Stream.concat(evaluation.results().stream(), evaluation.implied().stream())
                .filter(result -> !result.met())
                .map(GoalResult::goal)
                .toList();
    }
}
