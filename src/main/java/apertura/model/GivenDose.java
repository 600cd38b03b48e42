package apertura.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * The dose of one course as values, placed in a case: an earlier dose, or a part of a sum.
 *
 * @param unknown the voxels of its grid whose 0 stands for an unknown dose
 * @param toDose from the case's coordinates to the dose's
 * @param fractions 0 if unknown
 */
public record GivenDose(String name, DoseGrid dose, BitSet unknown, Rigid toDose, int fractions, Weighting weighting) {
    public static final String NOT_DEFORMED =
            "The registration is rigid: the anatomy is not deformed, so organs that have moved get the dose of their place.";

    public GivenDose {
        if (fractions < 0) {
            throw new BadInputException("the number of fractions is negative");
        }
    }

    /** At a point of the case; NaN where it is unknown. */
    public double at(double xMm, double yMm, double zMm) {
        Vec3 point = toDose.apply(new Vec3(xMm, yMm, zMm));
        return !unknown.isEmpty() && unknown.get(dose.grid().nearestVoxel(point))
                ? Double.NaN
                : dose.at(point.x(), point.y(), point.z());
    }

    public boolean isRegistered() {
        return !toDose.equals(Rigid.IDENTITY);
    }

    public GivenDose named(String other) {
        return new GivenDose(other, dose, unknown, toDose, fractions, weighting);
    }

    public GivenDose in(int otherFractions) {
        return new GivenDose(name, dose, unknown, toDose, otherFractions, weighting);
    }

    /** Without its name, which may be the patient's: "up to 74.2 Gy in 35 fractions". */
    public String describe() {
        return "up to " + Decimals.fixed(dose.maxGy(), 1) + " Gy"
                + (!weighting.isPhysical()
                        ? " " + weighting
                        : fractions > 0 ? " in " + Decimals.count(fractions, "fraction") : "");
    }

    /** A dose that was saved and opened again is the same dose, though its values are rounded. */
    @Override
    public boolean equals(Object other) {
        return other instanceof GivenDose given
                && name.equals(given.name)
                && fractions == given.fractions
                && weighting.equals(given.weighting)
                && Arrays.equals(toDose.matrix(), given.toDose.matrix())
                && dose.checksum() == given.dose.checksum();
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, fractions);
    }
}
