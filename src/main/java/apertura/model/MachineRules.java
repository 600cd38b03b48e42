package apertura.model;

/** What every aperture must satisfy. The least weight covers the whole course, like a plan's weights. */
public record MachineRules(double minAreaCm2, double minWeight, boolean noInterdigitation) {
    public static final MachineRules NONE = new MachineRules(0, 0, false);

    public MachineRules {
        if (!(minAreaCm2 >= 0) || !Double.isFinite(minAreaCm2)) {
            throw new BadInputException("the least area must be 0 cm2 or more, not " + Decimals.plain(minAreaCm2));
        }
        if (!(minWeight >= 0) || !Double.isFinite(minWeight)) {
            throw new BadInputException("the least weight must be 0 or more, not " + Decimals.plain(minWeight));
        }
    }
}
