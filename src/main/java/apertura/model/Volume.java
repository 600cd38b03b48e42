package apertura.model;

/** A volume in % of a structure or in cc. */
public record Volume(double amount, Unit unit) {
    /** The amount in another unit, for a structure of this size. */
    public double in(Unit other, double wholeCc) {
        return unit == other ? amount : other == Unit.CC ? amount * wholeCc / 100 : 100 * amount / wholeCc;
    }
}
