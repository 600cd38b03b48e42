package apertura.dose;

import apertura.delivery.Delivery;
import apertura.delivery.Exposure;
import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Doses that an engine computes in full from the leaves and jaws. One that only stands in for the Monte Carlo gives rough ones. */
record EngineCalculator(DoseEngine own) implements DoseCalculator {
    @Override
    public Case patientCase() {
        return own.patientCase();
    }

    @Override
    public Optional<DoseEngine> engine() {
        return Optional.of(own);
    }

    @Override
    public Dose dose(Plan plan, Progress progress) {
        return own.finalNoisePercent() > 0
                ? roughDose(plan, progress)
                : own.dose(Fields.of(patientCase(), plan, Fields.ARC_BIN_DEG), progress);
    }

    @Override
    public Dose roughDose(Plan plan, Progress progress) {
        return own.roughDose(Fields.of(patientCase(), plan, Fields.ROUGH_BIN_DEG), progress);
    }

    @Override
    public double[] unitDose(Plan plan, int[] voxels) {
        double weight = plan.totalWeight();
        float[] gy = own.dose(Fields.of(patientCase(), plan, Fields.ARC_BIN_DEG), voxels, Progress.NONE);
        return IntStream.range(0, gy.length).mapToDouble(i -> gy[i] / weight).toArray();
    }

    @Override
    public Dose dose(List<Beam> beams, List<double[]> fluences) {
        return own.dose(fields(beams, fluences), Progress.NONE);
    }

    @Override
    public Dose roughDose(List<Beam> beams, List<double[]> fluences) {
        return own.roughDose(fields(beams, fluences), Progress.NONE);
    }

    private static List<TreatmentField> fields(List<Beam> beams, List<double[]> fluences) {
        List<TreatmentField> fields = new ArrayList<>();
        for (int b = 0; b < beams.size(); b++) {
            double[] fluence = fluences.get(b);
            List<Beamlet> beamlets = beams.get(b).beamlets();
            List<Exposure> exposures = IntStream.range(0, fluence.length)
                    .filter(j -> fluence[j] > 0)
                    .mapToObj(j -> Exposure.ofBeamlet(fluence[j], beamlets.get(j)))
                    .toList();
            if (!exposures.isEmpty()) {
                fields.add(new TreatmentField(beams.get(b).geometry(), exposures));
            }
        }
        return fields;
    }

    @Override
    public double[] beamsGy(Plan plan, Delivery delivery, int[] voxels) {
        return own.pointGy(Fields.byBeam(delivery), voxels);
    }

    @Override
    public String describe() {
        return "The dose is Apertura's " + own.title() + ", computed in full from the leaves and jaws.";
    }
}
