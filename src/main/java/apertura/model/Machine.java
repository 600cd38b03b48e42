package apertura.model;

import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * A treatment machine. Lengths are at the isocentre plane.
 *
 * @param energyMv 0 takes the energy that the case was computed for
 * @param leafBoundariesMm ascending, one more than there are pairs; empty fits the leaves to the case's beamlet rows
 * @param muPerWeight the calibration: monitor units for a unit of a plan's weight; 0 when there is none
 * @param unflattened its beam has no flattening filter
 */
public record Machine(
        String name,
        double energyMv,
        List<Double> leafBoundariesMm,
        Limits limits,
        Speeds speeds,
        double muPerWeight,
        boolean unflattened) {
    /** The longest machine name that DICOM holds, in bytes. */
    private static final int LONGEST_NAME = 16;

    /** Has the leaves that the case needs, and no limits. */
    public static final Machine GENERIC = new Machine("Generic", 0, List.of(), Limits.NONE, Speeds.TYPICAL, 0);

    public Machine {
        if (name.isBlank() || name.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME || name.contains("\\")) {
            throw new BadInputException("name must have 1 to " + LONGEST_NAME
                    + " characters (fewer outside ASCII) and no backslash, as DICOM requires");
        }
        Bounds.notNegative(energyMv, "energyMv");
        Bounds.notNegative(muPerWeight, "muPerWeight");
        leafBoundariesMm = List.copyOf(leafBoundariesMm);
        if (leafBoundariesMm.size() == 1) {
            throw new BadInputException("leafBoundariesMm needs at least two positions");
        }
        for (int i = 1; i < leafBoundariesMm.size(); i++) {
            if (!(leafBoundariesMm.get(i) - leafBoundariesMm.get(i - 1) > Beamlet.TOLERANCE_MM)) {
                throw new BadInputException(
                        "leafBoundariesMm must ascend, but " + Decimals.plain(leafBoundariesMm.get(i)) + " follows "
                                + Decimals.plain(leafBoundariesMm.get(i - 1)));
            }
        }
    }

    public Machine(
            String name,
            double energyMv,
            List<Double> leafBoundariesMm,
            Limits limits,
            Speeds speeds,
            double muPerWeight) {
        this(name, energyMv, leafBoundariesMm, limits, speeds, muPerWeight, false);
    }

    public Machine withoutInterdigitation() {
        Limits l = limits;
        return new Machine(
                name,
                energyMv,
                leafBoundariesMm,
                new Limits(
                        l.maxRetractionMm,
                        l.maxOvertravelMm,
                        l.maxSpreadMm,
                        l.minGapMm,
                        l.minMu,
                        false,
                        l.jawTracking,
                        l.xJaws),
                speeds,
                muPerWeight,
                unflattened);
    }

    public boolean isCalibrated() {
        return muPerWeight > 0;
    }

    /**
     * What the collimator can do.
     *
     * @param maxRetractionMm how far a leaf draws back from the central axis
     * @param maxOvertravelMm how far a leaf reaches past the central axis
     * @param maxSpreadMm the greatest distance between the tips of two leaves of one bank
     * @param minGapMm the least opening of a pair that is open
     * @param minMu the least monitor units of a segment in one fraction
     * @param interdigitation a leaf may pass the opposite leaf of a neighbouring pair
     * @param jawTracking the jaws may move between the segments of a beam
     * @param xJaws the head has jaws that travel with the leaves; without them only the Y jaws can hide a closed pair
     */
    public record Limits(
            double maxRetractionMm,
            double maxOvertravelMm,
            double maxSpreadMm,
            double minGapMm,
            double minMu,
            boolean interdigitation,
            boolean jawTracking,
            boolean xJaws) {
        private static final double ANY = Double.POSITIVE_INFINITY;
        public static final Limits NONE = new Limits(ANY, ANY, ANY, 0, 0, true, true);

        public Limits {
            Bounds.positive(maxRetractionMm, "maxRetractionMm");
            Bounds.notNegative(maxOvertravelMm, "maxOvertravelMm");
            Bounds.positive(maxSpreadMm, "maxSpreadMm");
            Bounds.notNegative(minGapMm, "minGapMm");
            Bounds.notNegative(minMu, "minMu");
        }

        public Limits(
                double maxRetractionMm,
                double maxOvertravelMm,
                double maxSpreadMm,
                double minGapMm,
                double minMu,
                boolean interdigitation,
                boolean jawTracking) {
            this(maxRetractionMm, maxOvertravelMm, maxSpreadMm, minGapMm, minMu, interdigitation, jawTracking, true);
        }
    }

    /** What the delivery time is estimated from. The pause is the time that each segment takes to start. */
    public record Speeds(double doseRateMuPerMin, double leafSpeedMmPerS, double gantrySpeedDegPerS, double pauseS) {
        public static final Speeds TYPICAL = new Speeds(600, 25, 6, 1);

        public Speeds {
            Bounds.positive(doseRateMuPerMin, "doseRateMuPerMin");
            Bounds.positive(leafSpeedMmPerS, "leafSpeedMmPerS");
            Bounds.positive(gantrySpeedDegPerS, "gantrySpeedDegPerS");
            Bounds.notNegative(pauseS, "pauseS");
        }
    }
}
