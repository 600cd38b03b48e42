package apertura.model;

/** Range checks. They stand apart, since a nested record that called its outer class would start it half made. */
final class Bounds {
    private Bounds() {}

    static void positive(double value, String field) {
        if (!(value > 0)) {
            throw new BadInputException(field + " must be more than 0, not " + Decimals.plain(value));
        }
    }

    static void within(double value, double least, double most, String field) {
        if (!(value >= least && value <= most)) {
            throw new BadInputException(field + " must lie between " + Decimals.plain(least) + " and "
                    + Decimals.plain(most) + ", not " + Decimals.plain(value));
        }
    }

    static void notNegative(double value, String field) {
        if (!(value >= 0)) {
            throw new BadInputException(field + " must be 0 or more, not " + Decimals.plain(value));
        }
    }
}
