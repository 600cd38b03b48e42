package apertura.planning.corrective;

import apertura.dose.ReducedMatrix;
import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.descent.Penalty;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A plan in progress: segments with their cached doses, and the penalty that they answer to. */
public final class WorkingPlan {
    /** An edge metric that exceeds its limit by some share counts as a miss of this many times that share of the prescription. */
    private static final double RAGGED_AS_MISS = 1;

    private final SampledProblem model;

    private final List<WeightedAperture> segments;
    /** Each segment's dose at unit weight. The arrays are never changed, so copies of a working plan share them. */
    private final List<float[]> unitDoses;

    private float[] dose;

    private PenaltyWeights penaltyWeights;
    private ShapePrice shapePrice;
    private double raggedGy;
    private Penalty penalty = new Penalty(0);
    private double[] missGy = new double[0];

    public WorkingPlan(
            SampledProblem model,
            List<WeightedAperture> segments,
            PenaltyWeights penaltyWeights,
            ShapePrice shapePrice) {
        this.model = model;
        this.shapePrice = shapePrice;
        this.segments = new ArrayList<>(segments);
        this.penaltyWeights = penaltyWeights;
        unitDoses = new ArrayList<>(
                segments.stream().map(s -> model.dose(s.beam(), s.shape())).toList());
        dose = addTo(model.residualGy().clone(), weights());
        refresh();
    }

    public WorkingPlan(WorkingPlan other) {
        model = other.model;
        shapePrice = other.shapePrice;
        segments = new ArrayList<>(other.segments);
        unitDoses = new ArrayList<>(other.unitDoses);
        dose = other.dose.clone();

        penaltyWeights = other.penaltyWeights;
        penalty = other.penalty;
        missGy = other.missGy;
        raggedGy = other.raggedGy;
    }

    /** The same plan on a recalibrated model. */
    WorkingPlan on(SampledProblem other) {
        return new WorkingPlan(other, segments, penaltyWeights, shapePrice);
    }

    /** The root mean square dose outside the targets, times a constant of the model. */
    public double tissueDose() {
        double sum = 0;
        for (int row = 0; row < dose.length; row++) {
            sum += model.prescribedGy()[row] > 0 ? 0 : model.tissueShares()[row] * dose[row] * dose[row];
        }
        return Math.sqrt(sum);
    }

    public SampledProblem model() {
        return model;
    }

    public List<WeightedAperture> segments() {
        return List.copyOf(segments);
    }

    WeightedAperture segment(int k) {
        return segments.get(k);
    }

    public int size() {
        return segments.size();
    }

    /** The beams in use, in ascending order. */
    public List<Integer> beams() {
        return segments.stream().map(WeightedAperture::beam).distinct().sorted().toList();
    }

    int[] segmentsOn(int beam) {
        return IntStream.range(0, size())
                .filter(k -> segments.get(k).beam() == beam)
                .toArray();
    }

    double[] weights() {
        return segments.stream().mapToDouble(WeightedAperture::weight).toArray();
    }

    float[] unitDose(int k) {
        return unitDoses.get(k);
    }

    /** Live: the leaf step changes it in place. */
    public float[] dose() {
        return dose;
    }

    public PenaltyWeights penaltyWeights() {
        return penaltyWeights;
    }

    public Penalty penalty() {
        return penalty;
    }

    public double cost() {
        double sum = penalty.value(dose);
        for (int k = 0; k < size(); k++) {
            sum += segments.get(k).weight() * shapePrice(k);
        }
        return sum;
    }

    public ShapePrice shapePrice() {
        return shapePrice;
    }

    /** For each unit of the aperture's weight. */
    double shapePrice(int k) {
        return shapePrice.of(
                model.candidates().get(segments.get(k).beam()), segments.get(k).shape());
    }

    /** Each sampled goal's miss at the last {@link #refresh}. */
    public double[] missGy() {
        return missGy;
    }

    double miss() {
        return model.miss(missGy) + raggedGy;
    }

    /** Measures the goals, and builds the penalty anew around the present dose. */
    void refresh() {
        refresh(false);
    }

    /** As {@link #refresh}, with the penalty weights moved towards the goals that need it. */
    void adapt() {
        refresh(true);
    }

    public void use(PenaltyWeights others) {
        penaltyWeights = others;
        refresh();
    }

    /** Takes over the weights and the price that a later plan of the same search has reached. */
    void usePricesOf(WorkingPlan later) {
        shapePrice = later.shapePrice;
        use(later.penaltyWeights);
    }

    private void refresh(boolean adapt) {
        float[] deciding = model.decidingGy(dose);
        missGy = model.missGy(deciding);
        penaltyWeights = adapt ? penaltyWeights.adapted(model, dose, deciding) : penaltyWeights;
        penalty = penaltyWeights.penalty(model, dose, deciding);
        double edgePerMm = ShapePrice.edgePerMm(model.candidates(), segments);
        raggedGy = RAGGED_AS_MISS * shapePrice.excess(edgePerMm) * penaltyWeights.topGy();
        shapePrice = adapt ? shapePrice.adapted(edgePerMm) : shapePrice;
    }

    /** Σ factors · unit doses. */
    float[] combine(double[] factors) {
        return addTo(new float[model.rowCount()], factors);
    }

    private float[] addTo(float[] sum, double[] factors) {
        for (int k = 0; k < factors.length; k++) {
            addTo(sum, (float) factors[k], unitDoses.get(k));
        }
        return sum;
    }

    private static void addTo(float[] sum, float factor, float[] part) {
        for (int row = 0; row < sum.length; row++) {
            sum[row] += factor * part[row];
        }
    }

    void setWeights(double[] weights) {
        for (int k = 0; k < weights.length; k++) {
            segments.set(k, segments.get(k).withWeight(weights[k]));
        }
        dose = addTo(model.residualGy().clone(), weights);
    }

    void add(WeightedAperture segment) {
        segments.add(segment);
        unitDoses.add(model.dose(segment.beam(), segment.shape()));
        addTo(dose, (float) segment.weight(), unitDoses.get(size() - 1));
    }

    WeightedAperture remove(int k) {
        addTo(dose, (float) -segments.get(k).weight(), unitDoses.remove(k));
        return segments.remove(k);
    }

    /** Takes a shape whose change the caller has already made in {@link #dose()}. */
    void reshape(int k, ApertureShape shape) {
        WeightedAperture old = segments.get(k);
        MlcRules collimator = model.candidates().get(old.beam());
        ReducedMatrix matrix = model.matrix(old.beam());
        float[] unit = unitDoses.get(k).clone();
        for (int row = 0; row < collimator.rowCount(); row++) {
            for (int i = 0; i < collimator.columns(row).length; i++) {
                int change = (shape.opens(row, i) ? 1 : 0) - (old.shape().opens(row, i) ? 1 : 0);
                if (change != 0) {
                    matrix.addColumn(collimator.columns(row)[i], change, unit);
                }
            }
        }
        unitDoses.set(k, unit);
        segments.set(k, new WeightedAperture(old.beam(), shape, old.weight()));
    }
}
