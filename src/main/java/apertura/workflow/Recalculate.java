package apertura.workflow;

import apertura.delivery.Delivery;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.dose.FineGrid;
import apertura.evaluation.check.Reference;
import apertura.evaluation.check.SecondCheck;
import apertura.model.BeamQuality;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.EngineChoice;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.structures.Overrides;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's dose from its leaves and the CT, beside the dose that the plan came with.
 *
 * @param independent a second check: unless an engine is named, it takes the one that did not give the plan its dose, and for a dose from
 *     elsewhere the Monte Carlo
 */
public record Recalculate(Machine machine, EngineChoice engine, boolean independent, SecondCheck.Criteria criteria) {
    /** By a plan's own engine, or the one that suits it. */
    public static Recalculate on(Machine machine) {
        return new Recalculate(machine, EngineChoice.AUTOMATIC, false, SecondCheck.Criteria.USUAL);
    }

    /** Beside the other dose, or else beside the plan's own if that comes from matrices or from another engine. */
    public SecondCheck of(OpenPlan open, @Nullable DoseGrid other, Progress progress) {
        Plan plan = open.plan();
        Calculation own = open.saved().calculation();
        Case patientCase = own.fineGrid() ? FineGrid.of(open.patientCase()) : open.patientCase();
        Calculation calculation = (independent && engine.engine() == null
                        ? EngineChoice.of(own.engine().other())
                        : engine)
                .over(own);
        DoseEngine.Factory engines = calculation.isMonteCarlo() ? Engines.of(calculation) : open.engines();
        Delivery delivery = plan.isComputed()
                ? Delivery.regardless(patientCase, plan.on(machine), machine.inMonitorUnits())
                : Delivery.of(patientCase, plan, machine);
        boolean compares = !plan.isComputed() || independent || calculation.engine() != own.engine();
        Reference reference = other != null
                ? Reference.of(other)
                : !compares
                        ? null
                        : Reference.of(
                                own.fineGrid()
                                        ? DoseCalculator.of(patientCase, plan, open.doseEngines(), Engines.allCores())
                                        : open.calculator(),
                                plan,
                                plan.isComputed()
                                        ? Delivery.regardless(patientCase, plan, plan.requireMachine())
                                        : delivery,
                                open.course(progress).planned());
        return new SecondCheck.Checker(
                        engines.on(patientCase.withoutBeams(), machine, Engines.allCores()),
                        calculation,
                        criteria,
                        progress)
                .check(
                        delivery,
                        reference,
                        plan.isComputed()
                                || machine.hasMuPerWeight()
                                || patientCase.provenance().inMonitorUnits())
                .noting(Stream.concat(otherEnergy(plan, patientCase).stream(), open.densityNote().stream())
                        .toList());
    }

    private Optional<Note> otherEnergy(Plan plan, Case patientCase) {
        Function<Plan, List<BeamQuality>> energies = of -> of.beams().stream()
                .map(beam -> beam.geometryIn(patientCase).quality())
                .toList();
        return !plan.isComputed() || energies.apply(plan).equals(energies.apply(plan.on(machine)))
                ? Optional.empty()
                : Optional.of(Note.warning("The plan was made for "
                        + energies.apply(plan).stream()
                                .distinct()
                                .map(BeamQuality::toString)
                                .collect(Collectors.joining(" and "))
                        + ", but on the machine " + machine.name() + " it was computed with "
                        + machine.beam().quality() + "."));
    }

    /** Another system's plan. One of our own exports brings its densities, which take the place of the case's. */
    public SecondCheck of(Case patientCase, ClinicPlan plan, Progress progress) {
        List<Note> notes = new ArrayList<>();
        boolean own = !plan.overrides().isEmpty();
        if (own) {
            notes.add(Note.of("The RT Plan brings the override " + Overrides.describe(plan.overrides())
                    + ", which was applied."));
        }
        Case anatomy = (own ? Overrides.imposed(patientCase, plan.overrides()) : patientCase).withoutBeams();
        Calculation calculation = engine.over(independent ? Calculation.MONTE_CARLO : Calculation.PENCIL);
        SecondCheck.Checker checker = checker(anatomy, calculation, progress);
        SecondCheck check = checker.check(plan);
        if (engine.engine() == null
                && !calculation.isMonteCarlo()
                && Engines.lungAroundHighDose(
                                Dose.stored(anatomy, check.dose()),
                                checker.engine().densities())
                        > (plan.dose() == null ? Engines.IN_LUNG : Engines.BESIDE_LUNG)) {
            notes.add(Note.of("The Monte Carlo was chosen because the high dose lies in or beside lung."));
            return checker(anatomy, Calculation.MONTE_CARLO, progress)
                    .check(plan)
                    .noting(notes);
        }
        return check.noting(notes);
    }

    private SecondCheck.Checker checker(Case anatomy, Calculation calculation, Progress progress) {
        return new SecondCheck.Checker(
                Engines.of(calculation).on(anatomy, machine, Engines.allCores()), calculation, criteria, progress);
    }
}
