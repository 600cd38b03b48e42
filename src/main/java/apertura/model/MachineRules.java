package apertura.model;

/** What every aperture must satisfy. The least weight covers the whole course, like a plan's weights. */
public record MachineRules(double minAreaCm2, double minWeight, boolean noInterdigitation) {
    public static final MachineRules NONE = new MachineRules(0, 0, false);
}
