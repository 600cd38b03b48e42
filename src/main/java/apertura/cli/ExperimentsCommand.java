package apertura.cli;

import apertura.dose.phantom.CubePhantom;
import apertura.dose.phantom.PelvisPhantom;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.GoalFiles;
import apertura.model.Addition;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.planning.run.Convergence;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.workflow.Optimise;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "experiments",
        sortOptions = false,
        description = "Reruns the papers' experiments, on planning and on the solvers.")
final class ExperimentsCommand implements Runnable {
    /** With these off the objective stays one function, so its values compare between runs. */
    private static final Set<Addition> FIXED_MODEL =
            EnumSet.of(Addition.ADAPTIVE_WEIGHTS, Addition.CALIBRATION, Addition.DOSE_AIM);

    private static final double PAPERS_PHI = 0.005;

    @Option(
            names = "--patient",
            paramLabel = "CASE",
            description = "The case for the papers' prostate experiments. Default: the pelvis phantom.")
    private @Nullable Path patient;

    @Option(names = "--goals", paramLabel = "FILE", description = "The patient's goals. Default: the case's own.")
    private @Nullable Path goals;

    @Option(
            names = "--instances",
            split = ",",
            paramLabel = "N",
            defaultValue = "1,2,3,4,5",
            description = "The cube instances to run (default: all five; 4 and 5 are the large ones).")
    private List<Integer> instances = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "Of the random instances (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Of the long runs on the cubes; the short ones take a tenth (default: ${DEFAULT-VALUE}).")
    private int iterations = 1000;

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(
            paramLabel = "NAME",
            description =
                    "planning (the default), solvers, or some of the solvers: aipp.s, aip.qp, aip.qp.s, csa, cspa, dsa, aicg, d.aicg.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--quick", description = "Runs one small instance of a solver's experiment.")
    private boolean quick;

    private record Experiment(
            String method, double phi, @Nullable Integer iterations) {}

    @Override
    public void run() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        List<String> solvers =
                names.stream().filter(name -> !name.equals("planning")).toList();
        SolverExperiments chosen = new SolverExperiments(solvers);
        if (names.isEmpty() || solvers.size() < names.size()) {
            plan(line);
        }
        chosen.run(seed, quick, line.getOut());
        if (names.isEmpty()) {
            line.getErr().println("The experiments on the solvers alone are under: apertura experiments solvers");
        }
    }

    private void plan(CommandLine line) {
        List<CubePhantom> cubes = instances.stream()
                .map(instance -> new CubePhantom(instance, seed))
                .toList();
        Case real = patient == null ? PelvisPhantom.SAMPLE.build() : CaseFiles.open(patient, Progress.NONE);
        GoalSet realGoals = goals == null ? real.provenance().suggestedGoals() : GoalFiles.read(goals);
        realGoals.check(real);
        realGoals.requireTargets(real);
        for (CubePhantom phantom : cubes) {
            Case cube = phantom.build();
            print(
                    line,
                    "Cube instance " + phantom.instance(),
                    cube,
                    cube.provenance().suggestedGoals(),
                    FIXED_MODEL,
                    onCubes());
        }
        print(line, "Patient " + real.name(), real, realGoals, Set.of(Addition.CORRECTIVE_STEPS), onPatient());
    }

    /** CoexCG against CoexDurCG, CoexDurCG against LCG, and LCG over Φ. */
    private List<Experiment> onCubes() {
        List<Experiment> all = new ArrayList<>();
        for (int count : new int[] {Math.max(1, iterations / 10), iterations}) {
            all.add(new Experiment("coexcg", 0.2, count));
            all.add(new Experiment("coexdurcg", 0.2, count));
        }
        all.add(new Experiment("coexdurcg", PAPERS_PHI, iterations));
        DoubleStream.of(1, 0.5, 0.05, 0.005, 0.0005).forEach(phi -> all.add(new Experiment("lcg", phi, iterations)));
        return all;
    }

    /** The two sweeps over Φ, then DNCG cold against warm. */
    private static List<Experiment> onPatient() {
        List<Experiment> all = new ArrayList<>();
        DoubleStream.of(1, 0.1, 0.005, 0.0005).forEach(phi -> all.add(new Experiment("coexdurcg", phi, 100)));
        DoubleStream.of(1, 0.5, 0.005, 0.0005).forEach(phi -> all.add(new Experiment("lcg", phi, null)));
        all.add(new Experiment("dncg", PAPERS_PHI, null));
        all.add(new Experiment("lcg+dncg", PAPERS_PHI, null));
        return all;
    }

    private static void print(
            CommandLine line,
            String title,
            Case patientCase,
            GoalSet goals,
            Set<Addition> without,
            List<Experiment> experiments) {
        Table table = new Table(
                "lrrrrrrrrrr",
                "Method",
                "Φ",
                "Iterations",
                "f(x)",
                "‖h(x)‖",
                "Σ max y",
                "Angles",
                "Apertures",
                "Goals met",
                "Shortfall",
                "Time");
        try (ConsoleProgress progress = new ConsoleProgress(line.getErr())) {
            for (Experiment experiment : experiments) {
                progress.report(title, (double) experiments.indexOf(experiment) / experiments.size());
                Settings settings = Settings.DEFAULT.toBuilder()
                        .method(Planner.method(experiment.method()))
                        .phi(experiment.phi())
                        .iterations(experiment.iterations())
                        .without(without)
                        .build();
                long start = System.nanoTime();
                Outcome outcome = Optimise.afresh(patientCase, goals, settings)
                        .run(Monitor.NONE)
                        .outcome();
                Convergence kept = outcome.history().get(outcome.keptIteration() - 1);
                table.add(
                        settings.method().title(),
                        Decimals.plain(experiment.phi()),
                        "" + outcome.summary().iterations(),
                        Decimals.fixed(kept.objective(), 4),
                        Decimals.fixed(kept.violation(), 4),
                        Decimals.fixed(outcome.summary().sumMaxY(), 3),
                        "" + outcome.plan().angleCount(),
                        "" + outcome.plan().apertureCount(),
                        outcome.evaluation().metCount() + "/" + goals.goals().size(),
                        Decimals.fixed(outcome.evaluation().shortfallGy(), 2) + " Gy",
                        Decimals.fixed((System.nanoTime() - start) / 1e9, 1) + " s");
            }
        }
        line.getOut().println(title);
        table.print(line.getOut());
        line.getOut().println();
    }
}
