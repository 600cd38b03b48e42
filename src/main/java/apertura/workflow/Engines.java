package apertura.workflow;

import apertura.dose.DensityMap;
import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.dose.FineGridEngine;
import apertura.dose.Lung;
import apertura.dose.commission.SourceFit;
import apertura.dose.montecarlo.MonteCarloEngine;
import apertura.dose.pencil.PencilBeamEngine;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.Structure;
import apertura.model.Target;
import java.util.Arrays;
import java.util.Optional;

/** The dose engines, and which of them serves. */
final class Engines {
    static final DoseEngine.Factory PENCIL_BEAM = PencilBeamEngine::new;

    /** The voxels with this share of the peak stand for the targets of a plan that names none. */
    private static final double HIGH_DOSE = 0.8;

    /** With this share of lung around it, a region lies in lung. A breast or an oesophagus, which only touches it, has less. */
    static final double IN_LUNG = 0.25;

    /** With this share it touches lung, which would spoil a pencil beam's comparison with another system. The walls of an airway give less. */
    static final double BESIDE_LUNG = 0.08;

    private Engines() {}

    static int allCores() {
        return Runtime.getRuntime().availableProcessors();
    }

    static DoseEngine.Factory of(Calculation calculation) {
        return of(calculation, PENCIL_BEAM);
    }

    /** {@code fast} serves unless the calculation asks for the Monte Carlo. */
    static DoseEngine.Factory of(Calculation calculation, DoseEngine.Factory fast) {
        DoseEngine.Factory engines = calculation.isMonteCarlo()
                ? (patientCase, machine, threads) -> monteCarlo(patientCase, machine, threads, calculation)
                : fast;
        return calculation.fineGrid() ? FineGridEngine.of(engines) : engines;
    }

    static MonteCarloEngine monteCarlo(Case patientCase, Machine machine, int threads, Calculation calculation) {
        Machine complete = machine;
        for (MachineBeam beam : machine.dosimetry().available()) {
            complete = complete.holding(beam.with(SourceFit.sourceOf(beam)));
        }
        return new MonteCarloEngine(patientCase, complete, threads, calculation);
    }

    /** The first of the targets that lies in lung, and so calls for the Monte Carlo. */
    static Optional<Structure> targetInLung(Case patientCase, GoalSet goals, DensityMap densities) {
        return goals.targets(patientCase).stream()
                .map(Target::structure)
                .filter(target -> Lung.shareAround(target.voxels(), patientCase.grid(), densities) > IN_LUNG)
                .findFirst();
    }

    static double lungAroundHighDose(Dose dose, DensityMap densities) {
        double highGy = HIGH_DOSE * dose.maxGy();
        return Lung.shareAround(
                Arrays.stream(densities.dosedVoxels())
                        .filter(voxel -> dose.atVoxel(voxel) > highGy)
                        .toArray(),
                dose.patientCase().grid(),
                densities);
    }
}
