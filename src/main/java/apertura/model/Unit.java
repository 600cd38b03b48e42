package apertura.model;

/** The unit of a goal's value. */
public enum Unit {
    GY("Gy"),
    PERCENT("%"),
    CC("cc"),
    /** A ratio of two volumes. */
    RATIO("");

    private final String symbol;

    Unit(String symbol) {
        this.symbol = symbol;
    }

    public String symbol() {
        return symbol;
    }

    /** The number with this unit, as goals write it: "95%", "45 Gy". */
    public String after(String number) {
        return this == PERCENT || this == RATIO ? number + symbol : number + " " + symbol;
    }
}
