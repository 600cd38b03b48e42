package apertura.cli;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.evaluation.quality.Complexity;
import apertura.evaluation.quality.Quality;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Rigid;
import apertura.model.SavedPlan;
import apertura.planning.refit.IdealFluence;
import apertura.workflow.ClinicFiles;
import apertura.workflow.DoseName;
import apertura.workflow.GivenDoses;
import apertura.workflow.GridDose;
import apertura.workflow.LeafErrors;
import apertura.workflow.NamedDose;
import apertura.workflow.OpenPlan;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "evaluate",
        sortOptions = false,
        description = "Judges the goals on a plan's dose, recomputed on every voxel, or on an RT Dose.")
final class EvaluateCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(
            index = "1",
            paramLabel = "PLAN",
            description =
                    "A plan file, an RT Dose, a folder of one plan's beam doses, or the name of a plan in the case. PLAN@N: given in N fractions.")
    private String planName = "";

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Mixin
    private PriorOptions priors = new PriorOptions();

    @Mixin
    private SetupOptions setup = new SetupOptions();

    @Option(
            names = "--recompute",
            description = "With --shift: the dose engine computes each scenario, in place of the static dose cloud.")
    private boolean recompute;

    @Option(
            names = "--leaf-error",
            arity = "0..1",
            fallbackValue = "1",
            paramLabel = "MM",
            description =
                    "Also shows the goals with every leaf this much further out, and further in (1 mm unless given).")
    private @Nullable Double leafErrorMm;

    @Option(names = "--json", description = "Prints JSON instead of a table.")
    private boolean json;

    @Option(
            names = "--ideal",
            description =
                    "Also shows what free beamlet weights on the same angles achieve. That fluence is not deliverable.")
    private boolean ideal;

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException {
        setup.check();
        if (leafErrorMm != null && json) {
            throw new BadInputException("--leaf-error prints a table, so it does not go with --json");
        }
        if (recompute && !setup.hasShift()) {
            throw new BadInputException("--recompute needs --shift");
        }
        Case opened = source.open(err);
        DoseName name = DoseName.of(planName);
        List<ClinicPlan> theirs;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            theirs = ClinicFiles.courses(name.path(), opened, source.referenceGy(), Set.of(), progress);
        }
        if (theirs.isEmpty()) {
            judge(name, goals.open(name.path(), opened), out, err);
        } else {
            judge(name, theirs, goals.define(opened), out, err);
        }
    }

    private void judge(DoseName name, OpenPlan plan, PrintWriter out, PrintWriter err) throws IOException {
        GoalSet goalSet = priors.under(
                ideal ? goals.readForPlanning(plan.patientCase()) : goals.read(plan.dosedCase()), source, plan, err);
        Evaluation evaluation;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            Dose planned = plan.course(progress).planned();
            planned.inFractions(
                    name.fractions() > 0
                            ? Math.max(0, name.fractions() - plan.plan().deliveredFractions())
                            : planned.fractions());
            evaluation = Faults.in(name.path(), () -> plan.evaluate(goalSet, progress));
        }
        SetupReport shifted = Faults.in(name.path(), () -> setup.report(plan, goalSet.goals(), recompute, err));
        IdealFluence reference = null;
        if (ideal) {
            try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
                reference = plan.ideal(goalSet, monitor);
            }
        }
        if (json) {
            printJson(out, plan.saved(), evaluation, reference, shifted);
        } else {
            Report.goals(out, plan.saved(), evaluation);
            if (reference != null) {
                printIdeal(out, evaluation, reference);
            }
            if (leafErrorMm != null) {
                printLeafErrors(out, err, plan, goalSet, leafErrorMm);
            }
            shifted.print(out);
        }
        Report.notes(err, CaseNotes.of(plan.plan(), evaluation).with(plan.notes()), evaluation);
        shifted.warn(err);
    }

    /** Several doses are the fraction groups of one plan. */
    private void judge(DoseName name, List<ClinicPlan> doses, Case patientCase, PrintWriter out, PrintWriter err)
            throws IOException {
        if (recompute) {
            throw new BadInputException("--recompute needs a plan file of the dose engine, not an RT Dose");
        }
        if (leafErrorMm != null) {
            throw new BadInputException("--leaf-error needs a plan file, not an RT Dose");
        }
        if (ideal) {
            throw new BadInputException("--ideal needs a plan file made on the case's own beams, not an RT Dose");
        }
        if (doses.size() > 1 && name.fractions() > 0) {
            throw new BadInputException(
                    name.path() + ": its fraction groups have their own numbers of fractions; leave the @ out");
        }
        Case anatomy = patientCase.withoutBeams();
        GoalSet goalSet = priors.under(goals.read(anatomy), source, patientCase, err);
        ClinicPlan first = doses.get(0);
        ClinicPlan plan = doses.size() == 1
                ? first.inFractions(name.fractionsOr(first.fractions()))
                : first.with("the sum of " + doses.size() + " fraction groups", null, List.of())
                        .inFractions(0);
        NamedDose dose = GridDose.of(anatomy, plan)
                .orElseGet(() -> GridDose.sum(
                        anatomy,
                        doses.stream()
                                .map(group -> GivenDoses.of(group, Rigid.IDENTITY))
                                .toList()));
        Evaluation evaluation = Faults.in(name.path(), () -> dose.evaluate(goalSet, Progress.NONE));
        SetupReport shifted = setup.report(dose, goalSet.goals(), false, err);
        if (json) {
            StringWriter text = new StringWriter();
            try (JsonGenerator to = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
                to.writeStartObject();
                writeGoals(to, evaluation, Quality.anglesOf(plan), shifted);
                to.writeNumberField("angles", plan.angleCount());
                to.writeNumberField("apertures", plan.shapeCount());
                CaseJson.positive(to, "fractions", plan.fractions());
                to.writeBooleanField("beamsKnown", !plan.beams().isEmpty());
                to.writeEndObject();
            }
            out.println(text);
        } else {
            Report.goals(out, plan, evaluation);
            shifted.print(out);
        }
        Report.notes(err, CaseNotes.of(anatomy, List.of()).with(dose.notes()), evaluation);
        shifted.warn(err);
    }

    private static void printLeafErrors(PrintWriter out, PrintWriter err, OpenPlan plan, GoalSet goals, double mm) {
        LeafErrors errors;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            errors = LeafErrors.of(plan, goals, mm, progress);
        }
        Table table = new Table("lrrr", errors.headings().toArray(String[]::new));
        errors.rows().forEach(row -> table.add(row.toArray(String[]::new)));
        table.print(out);
    }

    private static void printIdeal(PrintWriter out, Evaluation evaluation, IdealFluence reference) {
        out.println();
        out.println("Ideal fluence on the same angles (a reference, not deliverable):");
        Table table = new Table("llrr", "", "Goal", "Ideal", "Plan");
        for (int g = 0; g < evaluation.results().size(); g++) {
            GoalResult result = reference.evaluation().results().get(g);
            table.add(
                    result.state().label(),
                    result.goal().toString(),
                    Report.value(result),
                    Report.value(evaluation.results().get(g)));
        }
        table.add(
                "",
                "Greatest dose",
                Decimals.fixed(reference.evaluation().maxGy(), 2) + " Gy",
                Decimals.fixed(evaluation.maxGy(), 2) + " Gy");
        table.add(
                "",
                "Convex objective",
                Decimals.fixed(reference.objective(), 6),
                Decimals.fixed(reference.planObjective(), 6));
        table.add("", "Constraint violation", Decimals.fixed(reference.violation(), 6), "");
        table.print(out);
    }

    private static void printJson(
            PrintWriter out,
            SavedPlan saved,
            Evaluation evaluation,
            @Nullable IdealFluence reference,
            SetupReport shifted)
            throws IOException {
        Plan plan = saved.plan();
        StringWriter text = new StringWriter();
        try (JsonGenerator to = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            to.writeStartObject();
            writeGoals(to, evaluation, Quality.anglesOf(plan), shifted);
            to.writeNumberField("angles", plan.angleCount());
            to.writeNumberField("apertures", plan.apertureCount());
            to.writeNumberField("fractions", plan.fractions());
            if (plan.isComputed()) {
                to.writeStringField("engine", saved.calculation().engine().id());
                to.writeNumberField("noisePercent", evaluation.dose().noisePercent());
            }
            Optional<Complexity> complexity =
                    Complexity.of(plan, evaluation, saved.machine().orElse(Machine.GENERIC));
            if (complexity.isPresent()) {
                QualityReport.write(to, complexity.get());
            }
            if (reference != null) {
                to.writeObjectFieldStart("ideal");
                writeGoals(to, reference.evaluation(), Quality.anglesOf(plan), SetupReport.NONE);
                to.writeNumberField("objective", reference.objective());
                to.writeNumberField("planObjective", reference.planObjective());
                to.writeNumberField("violation", reference.violation());
                to.writeEndObject();
            }
            to.writeEndObject();
        }
        out.println(text);
    }

    private static void writeGoals(JsonGenerator to, Evaluation evaluation, List<BeamAngle> angles, SetupReport shifted)
            throws IOException {
        shifted.write(to);
        to.writeArrayFieldStart("goals");
        for (int g = 0; g < evaluation.results().size(); g++) {
            GoalResult result = evaluation.results().get(g);
            to.writeStartObject();
            to.writeStringField("goal", result.goal().toString());
            to.writeNumberField("value", result.value());
            to.writeBooleanField("met", result.met());
            to.writeStringField("state", result.state().id());
            to.writeStringField("structure", evaluation.judged(result).name());
            to.writeNumberField("shortfallGy", result.shortfallGy());
            to.writeNumberField("coveredShare", result.coveredShare());
            if (!result.goal().basis().isPlain()) {
                to.writeStringField("dose", result.goal().basis().describe());
            }
            shifted.writeGoal(to, g);
            to.writeEndObject();
        }
        to.writeEndArray();
        to.writeArrayFieldStart("impliedGoals");
        for (GoalResult result : evaluation.implied()) {
            to.writeStartObject();
            to.writeStringField("goal", result.goal().toString());
            to.writeNumberField("value", result.value());
            to.writeBooleanField("met", result.met());
            to.writeEndObject();
        }
        to.writeEndArray();
        to.writeNumberField("maxGy", evaluation.maxGy());
        Optional<Quality> quality = Quality.of(evaluation);
        if (quality.isPresent()) {
            QualityReport.write(to, quality.get(), angles);
        }
    }
}
