package apertura.model;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * A model of how likely an effect is. Each first reduces a dose to the uniform one of the same effect, which is a mean
 * f⁻¹(Σ v·f(D)) over the shares v of the volume, and then reads the probability off a curve.
 *
 * @param values of the form's parameters, in their order
 */
public record Response(Form form, List<Double> values) {
    private static final double LN_2 = Math.log(2);

    /** Keeps a probability's logarithm, and that of its complement, finite. */
    private static final double NEARLY_ONE = 1 - 1e-15;

    /** The formulas, with the names that goals give them and their parameters. */
    public enum Form {
        /** Lyman, Kutcher and Burman: Φ((gEUD − TD50)/(m·TD50)), with a = 1/n. */
        LKB("lkb", "TD50 m n"),
        /** 1/(1 + exp(4γ·(1 − mean/D50))). */
        LOGISTIC("logistic", "D50 gamma"),
        /** 1/(1 + exp(−b0 − b1·mean)). */
        REGRESSION("logistic", "b0 b1"),
        /** 1/(1 + (D50/gEUD)^(4γ)). */
        LOG_LOGISTIC("log-logistic", "D50 gamma a"),
        /** Källman's (1 − Π (1 − P(D)^s)^v)^(1/s), with P(D) = 2^(−exp(e·γ·(1 − D/D50))). */
        SERIALITY("seriality", "D50 gamma s"),
        /** Π P(D)^v. */
        POISSON("poisson", "D50 gamma"),
        /** P(gEUD). */
        POISSON_OF_GEUD("poisson", "D50 gamma a"),
        /** exp(−K·Σ v·exp(−α·BED)) for K clonogens. */
        CLONOGENS("poisson", "alpha clonogens");

        private final String word;
        private final String parameters;

        Form(String word, String parameters) {
            this.word = word;
            this.parameters = parameters;
        }

        public String word() {
            return word;
        }

        public List<String> parameters() {
            return List.of(parameters.split(" "));
        }
    }

    public Response {
        values = List.copyOf(values);
        for (int p = 0; p < form.parameters().size(); p++) {
            String name = form.parameters().get(p);
            double value = values.get(p);
            switch (name) {
                // A dose in cGy would make every risk 0.
                case "TD50", "D50" -> Bounds.within(value, 0.1, 500, name + ", in Gy,");
                case "n" -> Bounds.within(value, 0.01, 100, name);
                case "a" -> Bounds.within(Math.abs(value), 0.01, 100, "the size of a");
                case "b0" -> Bounds.within(value, -100, 100, name);
                case "clonogens" -> Bounds.within(value, 1, 1e15, name);
                default -> Bounds.within(value, 1e-4, 50, name);
            }
        }
    }

    /** Whether its doses are BED. */
    public boolean needsBed() {
        return form == Form.CLONOGENS;
    }

    /** From 0 to 1, at a uniform dose. */
    public double probability(double gy) {
        double first = values.get(0);
        double second = values.get(1);
        return switch (form) {
            case LKB -> Erf.erfc((first - gy) / (second * first) / Math.sqrt(2)) / 2;
            case LOGISTIC -> 1 / (1 + Math.exp(4 * second * (1 - gy / first)));
            case REGRESSION -> 1 / (1 + Math.exp(-first - second * gy));
            case LOG_LOGISTIC -> 1 / (1 + Math.pow(first / gy, 4 * second));
            case SERIALITY, POISSON, POISSON_OF_GEUD -> Math.exp(-LN_2 * Math.exp(Math.E * second * (1 - gy / first)));
            case CLONOGENS -> Math.exp(-second * Math.exp(-first * gy));
        };
    }

    /** The uniform dose with this probability, or 0 where even no dose has more. */
    public double doseGy(double probability) {
        double p = Math.max(Double.MIN_NORMAL, Math.min(NEARLY_ONE, probability));
        double first = values.get(0);
        double second = values.get(1);
        double logit = Math.log(p / (1 - p));
        return Math.max(
                0,
                switch (form) {
                    case LKB -> first * (1 - second * Math.sqrt(2) * Erf.erfcInv(2 * p));
                    case LOGISTIC -> first * (1 + logit / (4 * second));
                    case REGRESSION -> (logit - first) / second;
                    case LOG_LOGISTIC -> first * Math.exp(logit / (4 * second));
                    case SERIALITY, POISSON, POISSON_OF_GEUD ->
                        first * (1 - Math.log(-Math.log(p) / LN_2) / (Math.E * second));
                    case CLONOGENS -> -Math.log(-Math.log(p) / second) / first;
                });
    }

    /** The exponent of the gEUD that is its uniform dose; empty if that is another mean. */
    public OptionalDouble exponent() {
        return switch (form) {
            case LKB -> OptionalDouble.of(1 / values.get(2));
            case LOGISTIC, REGRESSION -> OptionalDouble.of(1);
            case LOG_LOGISTIC, POISSON_OF_GEUD -> OptionalDouble.of(values.get(2));
            case SERIALITY, POISSON, CLONOGENS -> OptionalDouble.empty();
        };
    }

    /** The uniform dose of the same effect. */
    public double uniformGy(KnownDoses doses) {
        if (exponent().isPresent()) {
            return new Metric.Geud(exponent().getAsDouble()).value(doses);
        }
        double leastGy = doses.minGy();
        return ofMeanTerm(doses.mean(gy -> term(gy, leastGy)), leastGy);
    }

    /** The f of a model without an {@link #exponent}. It is taken relative to the least dose, so that it cannot vanish. */
    public double term(double gy, double leastGy) {
        return form == Form.SERIALITY
                ? -Math.log1p(-Math.min(NEARLY_ONE, Math.pow(probability(gy), values.get(2))))
                : Math.exp(-decayPerGy() * (gy - leastGy));
    }

    /** The inverse of {@link #term}. */
    public double ofMeanTerm(double mean, double leastGy) {
        return form == Form.SERIALITY
                ? doseGy(Math.pow(-Math.expm1(-mean), 1 / values.get(2)))
                : leastGy - Math.log(mean) / decayPerGy();
    }

    private double decayPerGy() {
        return form == Form.CLONOGENS ? values.get(0) : Math.E * values.get(1) / values.get(0);
    }

    /** "lkb, TD50=76.9, m=0.13, n=0.09". */
    @Override
    public String toString() {
        return IntStream.range(0, values.size())
                .mapToObj(p -> ", " + form.parameters().get(p) + "=" + Decimals.plain(values.get(p)))
                .collect(Collectors.joining("", form.word, ""));
    }
}
