package apertura.model;

import java.util.List;

/**
 * A stereotactic index of a target. TV is the target's volume, and PIV all that gets its prescription.
 *
 * @param prescriptionGy the target's; a {@link GoalSet} fills it in, and the other targets, whose surroundings are their own
 */
public record TargetIndex(Kind kind, double prescriptionGy, List<String> otherTargets) implements Metric {
    public static final double FAR_MM = 20;

    public enum Kind {
        /** RTOG's conformity index, PIV / TV. */
        CI("CI", 1),
        /** (TV ∩ PIV)² / (TV · PIV). */
        PADDICK("Paddick", 1),
        /** The gradient index: the volume at half the prescription over PIV. */
        GI("GI", 0.5),
        /** The volume at half the prescription over TV. */
        R50("R50", 0.5),
        /** The greatest dose {@link #FAR_MM} or more from the targets, in % of the prescription. */
        D2CM("D2cm", Double.NaN);

        private final String label;
        /** The isodose whose volume it limits, as a share of the prescription. */
        private final double isodose;

        Kind(String label, double isodose) {
            this.label = label;
            this.isodose = isodose;
        }

        @Override
        public String toString() {
            return label;
        }
    }

    public TargetIndex {
        otherTargets = List.copyOf(otherTargets);
    }

    public TargetIndex(Kind kind) {
        this(kind, 0, List.of());
    }

    @Override
    public Unit unit() {
        return kind == Kind.D2CM ? Unit.PERCENT : Unit.RATIO;
    }

    @Override
    public double value(KnownDoses target) {
        return value(target, target.surroundings(otherTargets));
    }

    public double value(KnownDoses target, Surroundings around) {
        double targetCc = target.volumeAt(0, Unit.CC);
        double coveredCc = target.volumeAt(prescriptionGy, Unit.CC);
        return switch (kind) {
            case CI -> around.ccAt(prescriptionGy) / targetCc;
            case PADDICK ->
                coveredCc == 0
                        ? 0
                        : coveredCc * coveredCc / (targetCc * Math.max(coveredCc, around.ccAt(prescriptionGy)));
            case GI -> around.ccAt(prescriptionGy / 2) / Math.max(around.ccAt(prescriptionGy), 1e-3 * targetCc);
            case R50 -> around.ccAt(prescriptionGy / 2) / targetCc;
            case D2CM -> 100 * around.farthestGy() / prescriptionGy;
        };
    }

    @Override
    public double doseGy(double limit) {
        return prescriptionGy * (kind == Kind.D2CM ? limit / 100 : kind.isodose);
    }

    /** Paddick's index falls as the prescription's isodose spreads. */
    @Override
    public boolean fallsWithDose() {
        return kind == Kind.PADDICK;
    }

    /** The most that may get {@link #doseGy}, in target volumes, if this share of the target gets the prescription. */
    public double mostVolume(double limit, double coveredShare) {
        return switch (kind) {
            case CI, R50 -> limit;
            case GI -> limit * coveredShare;
            case PADDICK -> coveredShare * coveredShare / Math.max(limit, 1e-3);
            case D2CM -> 0;
        };
    }

    /** The dose whose isodose holds the volume that the limit allows. */
    @Override
    public double decidingGy(KnownDoses target, Sense sense, double limit) {
        Surroundings around = target.surroundings(otherTargets);
        double targetCc = target.volumeAt(0, Unit.CC);
        double coveredCc = kind == Kind.GI ? around.ccAt(prescriptionGy) : target.volumeAt(prescriptionGy, Unit.CC);
        return kind == Kind.D2CM
                ? around.farthestGy()
                : around.gyWithin(targetCc * mostVolume(limit, coveredCc / targetCc));
    }

    @Override
    public Goal atDose(Goal goal, double gy) {
        return goal;
    }

    @Override
    public String toString() {
        return kind.toString();
    }
}
