package apertura.solver;

/** The constraint extrapolation that CGO and the CoexCG methods share, with λ = (k − 1)/k and p₀ = x₀. */
final class Extrapolation {
    private double[] latest = new double[0];
    private double[] earlier = latest;

    /** h̃ of iteration k. The model's values stand in for ℓ(x₋₁, p₀) at the first. */
    double[] predict(int k, Linearisation model) {
        if (k == 1) {
            latest = model.values();
            earlier = latest;
        }
        double lambda = (k - 1.0) / k;
        return Vectors.sum(1 + lambda, latest, -lambda, earlier);
    }

    /** Takes ℓ(x_{k−1}, p_k). */
    void observe(double[] linearised) {
        earlier = latest;
        latest = linearised;
    }
}
