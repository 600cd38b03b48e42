package apertura.dose;

import apertura.delivery.ArcFluence;
import apertura.delivery.Delivery;
import apertura.model.Arc;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.TreatmentBeam;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Doses as sums of the columns of a case's matrices. */
record MatrixCalculator(Case patientCase) implements DoseCalculator {
    @Override
    public Optional<DoseEngine> engine() {
        return Optional.empty();
    }

    @Override
    public Dose dose(Plan plan, Progress progress) {
        if (plan.isArc()) {
            return dose(plan.arcs()).inFractions(plan.fractions());
        }
        RowDose dose = new RowDose(patientCase);
        for (PlanBeam planned : plan.beams()) {
            Beam beam = patientCase.beam(planned.angle());
            dose.add(beam.matrix(), beam.fluence(planned.apertures()));
        }
        return dose.inFractions(plan.fractions());
    }

    private Dose dose(List<Arc> arcs) {
        ArcFluence swept = ArcFluence.of(patientCase, arcs);
        return dose(swept.beams(), swept.fluences());
    }

    @Override
    public double[] unitDose(Plan plan, int[] voxels) {
        return Arrays.stream(voxels)
                .mapToDouble(dose(plan.scaled(1 / plan.totalWeight()), Progress.NONE)::atVoxel)
                .toArray();
    }

    @Override
    public Dose dose(List<Beam> beams, List<double[]> fluences) {
        RowDose dose = new RowDose(patientCase);
        for (int b = 0; b < beams.size(); b++) {
            dose.add(beams.get(b).matrix(), fluences.get(b));
        }
        return dose;
    }

    @Override
    public double[] beamsGy(Plan plan, Delivery delivery, int[] voxels) {
        return delivery.beams().stream()
                .map(beam -> dose(plan, delivery, beam))
                .mapToDouble(dose -> Arrays.stream(voxels)
                        .mapToDouble(dose::atVoxel)
                        .average()
                        .orElse(0))
                .toArray();
    }

    private Dose dose(Plan plan, Delivery delivery, TreatmentBeam beam) {
        if (plan.isArc()) {
            return dose(List.of(plan.arcs().get(beam.number() - 1)));
        }
        Beam source = patientCase.beam(beam.geometry().angle());
        return dose(List.of(source), List.of(delivery.fluence(beam, source.beamlets())));
    }

    @Override
    public String describe() {
        return "The dose is a sum of beamlets, without leaf transmission or output factors.";
    }
}
