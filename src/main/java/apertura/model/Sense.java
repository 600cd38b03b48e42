package apertura.model;

/** Which side of its limit a goal wants. */
public enum Sense {
    AT_MOST("<=", 1),
    AT_LEAST(">=", -1);

    private final String symbol;
    private final int sign;

    Sense(String symbol, int sign) {
        this.symbol = symbol;
        this.sign = sign;
    }

    public String symbol() {
        return symbol;
    }

    /** The sign of (value − limit) when the goal is missed. */
    public int sign() {
        return sign;
    }

    public Sense opposite() {
        return this == AT_MOST ? AT_LEAST : AT_MOST;
    }
}
