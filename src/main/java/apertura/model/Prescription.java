package apertura.model;

/** The dose that a target is meant to get. It steers the optimisation and the indices, but is not judged. */
public record Prescription(String structure, double doseGy) {
    public Prescription {
        if (!(doseGy > 0) || !Double.isFinite(doseGy)) {
            throw new BadInputException("a prescription must be more than 0 Gy");
        }
    }

    @Override
    public String toString() {
        return structure + ": Rx " + Decimals.plain(doseGy) + " Gy";
    }
}
