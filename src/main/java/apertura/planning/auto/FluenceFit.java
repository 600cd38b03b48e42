package apertura.planning.auto;

import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.Pricing;
import apertura.planning.aperture.RowMove;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Apertures that add up to about one beam's free fluence, under a quadratic model of what each beamlet's error costs. */
final class FluenceFit {
    private static final int WEIGHTS_TRIED = 8;
    private static final int TOGETHER = 3;
    private static final int SWEEPS = 3;

    /** Neighbouring beamlets tend to err together, which costs more than each alone. */
    private static final float COUPLING = 2;

    private final int beam;
    private final MlcRules rules;
    private final ShapePrice price;
    private final double leastWeight;
    private final float[] curvatures;
    private final float largest;

    /** The model's slope in each beamlet, at the apertures' present fluence. */
    private final float[] slopes;

    private final List<WeightedAperture> apertures;

    /** What the apertures save, against giving no dose. */
    private double gain;

    FluenceFit(FreeFluence fluence, int beam, ShapePrice price, double leastWeight) {
        this.beam = beam;
        this.price = price;
        this.leastWeight = leastWeight;
        rules = fluence.model().candidates().get(beam);
        curvatures = fluence.curvatures(beam);
        slopes = fluence.slopes(beam);
        apertures = new ArrayList<>();
        float[] wanted = fluence.of(beam);
        float most = 0;
        for (int j = 0; j < slopes.length; j++) {
            curvatures[j] *= COUPLING;
            slopes[j] -= curvatures[j] * wanted[j];
            most = Math.max(most, wanted[j]);
        }
        largest = most;
    }

    private FluenceFit(FluenceFit other) {
        beam = other.beam;
        rules = other.rules;
        price = other.price;
        leastWeight = other.leastWeight;
        curvatures = other.curvatures;
        largest = other.largest;
        slopes = other.slopes.clone();
        apertures = new ArrayList<>(other.apertures);
        gain = other.gain;
    }

    List<WeightedAperture> apertures() {
        return apertures;
    }

    double gain() {
        return gain;
    }

    /** The best fit that was found with one aperture more. */
    FluenceFit grown(Random random) {
        FluenceFit best = this;
        // Room is also made for the newcomer, or it could only mend the errors of the others.
        for (double kept : new double[] {1, apertures.size() / (apertures.size() + 1.0)}) {
            FluenceFit next = new FluenceFit(this);
            for (int k = 0; k < apertures.size(); k++) {
                next.reweigh(k, Math.max(leastWeight, kept * apertures.get(k).weight()));
            }
            next.addBest();
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                next.moveLeaves(random);
                next.refitWeights();
            }
            best = next.gain > best.gain && next.apertures.size() > apertures.size() ? next : best;
        }
        return best;
    }

    private void addBest() {
        WeightedAperture best = null;
        double least = 0;
        float[] prices = new float[slopes.length];
        for (int trial = 0; trial < WEIGHTS_TRIED; trial++) {
            double weight = Math.max(leastWeight, largest * StrictMath.pow(0.7, trial + 1));
            for (int j = 0; j < prices.length; j++) {
                prices[j] = (float) (slopes[j] + 0.5 * weight * curvatures[j]);
            }
            ApertureShape shape = price.trimmed(rules, Pricing.cheapest(rules, prices), prices);
            double cost = weight * (rules.price(shape, prices) + price.of(rules, shape));
            if (cost < least) {
                least = cost;
                best = new WeightedAperture(beam, shape, weight);
            }
        }
        if (best != null) {
            apertures.add(best.withWeight(0));
            reweigh(apertures.size() - 1, best.weight());
        }
    }

    private void reweigh(int k, double weight) {
        WeightedAperture aperture = apertures.get(k);
        float step = (float) (weight - aperture.weight());
        for (int j : rules.open(aperture.shape())) {
            change(j, step);
        }
        gain -= step * price.of(rules, aperture.shape());
        apertures.set(k, aperture.withWeight(weight));
    }

    private double rise(int column, float step) {
        return step * (slopes[column] + 0.5 * step * curvatures[column]);
    }

    private void change(int column, float step) {
        gain -= rise(column, step);
        slopes[column] += step * curvatures[column];
    }

    /** By coordinate descent. */
    private void refitWeights() {
        for (int pass = 0; pass < 3 * apertures.size(); pass++) {
            int k = pass % apertures.size();
            double slope = price.of(rules, apertures.get(k).shape());
            double curvature = Double.MIN_NORMAL;
            for (int j : rules.open(apertures.get(k).shape())) {
                slope += slopes[j];
                curvature += curvatures[j];
            }
            reweigh(k, Math.max(leastWeight, apertures.get(k).weight() - slope / curvature));
        }
    }

    private void moveLeaves(Random random) {
        ApertureShape[] shapes = new ApertureShape[Math.min(apertures.size(), TOGETHER)];
        double[] weights = new double[shapes.length];
        for (int row = 0; row < rules.rowCount() && shapes.length > 0; row++) {
            Collections.shuffle(apertures, random);
            for (int m = 0; m < shapes.length; m++) {
                shapes[m] = apertures.get(m).shape();
                weights[m] = apertures.get(m).weight();
            }
            int[] columns = rules.columns(row);
            float[][] models = new float[columns.length][];
            for (int i = 0; i < columns.length; i++) {
                models[i] = new float[] {slopes[columns[i]], curvatures[columns[i]], curvatures[columns[i]]};
            }
            RowMove.Proposal proposal = new RowMove(rules, price, row, shapes, weights).propose(models, 1);
            if (proposal != null && proposal.legal()) {
                applyIfBetter(columns, proposal);
            }
        }
    }

    private void applyIfBetter(int[] columns, RowMove.Proposal proposal) {
        double rise = proposal.priceRise();
        for (int i = 0; i < columns.length; i++) {
            rise += rise(columns[i], proposal.change()[i]);
        }
        if (rise < 0) {
            gain -= proposal.priceRise();
            for (int i = 0; i < columns.length; i++) {
                change(columns[i], proposal.change()[i]);
            }
            for (int m = 0; m < proposal.shapes().length; m++) {
                apertures.set(
                        m,
                        new WeightedAperture(
                                beam, proposal.shapes()[m], apertures.get(m).weight()));
            }
        }
    }
}
