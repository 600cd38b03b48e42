package apertura.model;

/**
 * A volume in % of a structure or in cc.
 *
 * @param coldest it is counted from the cold end, so the DVH shows the rest of the structure
 */
public record Volume(double amount, Unit unit, boolean coldest) {
    public Volume(double amount, Unit unit) {
        this(amount, unit, false);
    }

    /** Its height on the DVH in another unit, for a structure of this size. */
    public double in(Unit other, double wholeCc) {
        double converted = unit == other ? amount : other == Unit.CC ? amount * wholeCc / 100 : 100 * amount / wholeCc;
        return coldest ? (other == Unit.CC ? wholeCc : 100) - converted : converted;
    }
}
