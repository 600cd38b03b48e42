package apertura.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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
        boolean unflattened,
        Dosimetry dosimetry) {
    /** The longest machine name that DICOM holds. */
    private static final int LONGEST_NAME = 16;

    /** Has the leaves that the case needs, and no limits. */
    public static final Machine GENERIC = new Machine("Generic", 0, List.of(), Limits.NONE, Speeds.TYPICAL, 0);

    public Machine {
        if (name.isBlank() || name.codePointCount(0, name.length()) > LONGEST_NAME || name.contains("\\")) {
            throw new BadInputException(
                    "name must have 1 to " + LONGEST_NAME + " characters and no backslash, as DICOM requires");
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
        this(name, energyMv, leafBoundariesMm, limits, speeds, muPerWeight, false, Dosimetry.TYPICAL);
    }

    public Machine with(Dosimetry other) {
        return new Machine(name, energyMv, leafBoundariesMm, limits, speeds, muPerWeight, unflattened, other);
    }

    /** For plans that the dose engine computes: a weight is a monitor unit, and unstated leaves are 80 pairs of 5 mm. */
    public Machine inMonitorUnits() {
        return new Machine(
                name, energyMv, withLeavesIfNone(5).leafBoundariesMm, limits, speeds, 1, unflattened, dosimetry);
    }

    /** Unstated leaves become pairs of this width over 400 mm, with a boundary on the axis. */
    public Machine withLeavesIfNone(double widthMm) {
        int half = (int) Math.ceil(200 / widthMm);
        List<Double> boundaries = leafBoundariesMm.isEmpty()
                ? IntStream.rangeClosed(-half, half).mapToObj(i -> widthMm * i).toList()
                : leafBoundariesMm;
        return new Machine(name, energyMv, boundaries, limits, speeds, muPerWeight, unflattened, dosimetry);
    }

    /** That of a new plan: the machine's own energy and filter, or else those of its first beam. It may lack a model. */
    public BeamQuality usualEnergy() {
        BeamQuality first = dosimetry.first().quality();
        BeamQuality stated = new BeamQuality(energyMv > 0 ? energyMv : first.energyMv(), unflattened);
        // A file that is silent on the filter means that of its model.
        return energyMv == 0 || dosimetry.beam(stated).isEmpty()
                ? new BeamQuality(stated.energyMv(), unflattened || first.unflattened())
                : stated;
    }

    /** The beam that a new plan gets. */
    public MachineBeam beam() {
        return beam(usualEnergy());
    }

    /** Refuses one that the machine has no model of. */
    public MachineBeam beam(BeamQuality quality) {
        return dosimetry
                .beam(quality)
                .orElseThrow(() -> new BadInputException(
                        "the machine " + name + " has no model of a " + quality + " beam, only of "
                                + dosimetry.available().stream()
                                        .map(beam -> beam.quality().toString())
                                        .collect(Collectors.joining(" and "))
                                + "; fit a model to its measurements with: apertura commission"));
    }

    /** What a beam's dose is computed with: the model of its own quality or, without one, the nearest. */
    public MachineBeam beamFor(BeamGeometry geometry) {
        double statedMv = geometry.energyMv() > 0
                ? geometry.energyMv()
                : energyMv > 0 ? energyMv : dosimetry.first().quality().energyMv();
        return dosimetry.nearest(new BeamQuality(statedMv, geometry.unflattened()));
    }

    /** The machine whose new plans get this beam. */
    public Machine using(BeamQuality quality) {
        MachineBeam beam = beam(quality);
        BeamQuality own = beam.quality();
        return new Machine(
                        name,
                        own.energyMv(),
                        leafBoundariesMm,
                        limits,
                        speeds,
                        muPerWeight,
                        own.unflattened(),
                        dosimetry)
                .holding(beam);
    }

    /** With this beam in the place of the one of its quality, or after the others. */
    public Machine holding(MachineBeam beam) {
        return with(dosimetry.with(beam));
    }

    /** Whether it was given several beams, and this is one of them. */
    public boolean holdsAmongSeveral(BeamQuality quality) {
        return dosimetry.beams().size() > 1
                && dosimetry.beams().stream().anyMatch(beam -> beam.quality().matches(quality));
    }

    /** A field of the {@link #beam()} that new plans get. */
    public BeamGeometry geometry(BeamAngle angle, double collimatorDeg, Vec3 isocenterMm) {
        return beam().geometry(angle, collimatorDeg, isocenterMm);
    }

    /** The width of the leaf pair that has its centre here. Refuses any other place. */
    public double leafWidthMm(double yMm) {
        int above = -Collections.binarySearch(leafBoundariesMm, yMm) - 1;
        if (above < 1
                || above == leafBoundariesMm.size()
                || Math.abs(leafBoundariesMm.get(above - 1) + leafBoundariesMm.get(above) - 2 * yMm)
                        > 2 * Beamlet.TOLERANCE_MM) {
            throw new BadInputException(
                    "the machine " + name + " has no leaf pair with its centre at y = " + Decimals.plain(yMm) + " mm");
        }
        return leafBoundariesMm.get(above) - leafBoundariesMm.get(above - 1);
    }

    /** The pairs that together form the opening of a pair of this width. */
    List<Leaf> pairsFor(Leaf leaf, double widthMm) {
        List<Leaf> pairs = new ArrayList<>();
        double coveredMm = 0;
        for (int i = 1; i < leafBoundariesMm.size(); i++) {
            double lowMm = leafBoundariesMm.get(i - 1);
            double highMm = leafBoundariesMm.get(i);
            if (Math.max(leaf.yMm() - lowMm, highMm - leaf.yMm()) < widthMm / 2 + 2 * Beamlet.TOLERANCE_MM) {
                pairs.add(new Leaf((lowMm + highMm) / 2, leaf.leftMm(), leaf.rightMm()));
                coveredMm += highMm - lowMm;
            }
        }
        if (coveredMm < widthMm - 4 * Beamlet.TOLERANCE_MM) {
            throw new BadInputException("the leaves of the machine " + name + " cannot form the pair at y = "
                    + Decimals.plain(leaf.yMm()) + " mm; plan again for that machine");
        }
        return pairs;
    }

    /** The same leaves and jaws, free to form any shape. */
    public Machine withoutLimits() {
        double any = Double.POSITIVE_INFINITY;
        return with(new Limits(any, any, any, 0, 0, true, true, limits.xJaws, Travel.FREE));
    }

    public Machine withoutInterdigitation() {
        Limits l = limits;
        return with(new Limits(
                l.maxRetractionMm,
                l.maxOvertravelMm,
                l.maxSpreadMm,
                l.minGapMm,
                l.minMu,
                false,
                l.jawTracking,
                l.xJaws,
                l.travel));
    }

    public Machine with(Travel travel) {
        Limits l = limits;
        return with(new Limits(
                l.maxRetractionMm,
                l.maxOvertravelMm,
                l.maxSpreadMm,
                l.minGapMm,
                l.minMu,
                l.interdigitation,
                l.jawTracking,
                l.xJaws,
                travel));
    }

    private Machine with(Limits other) {
        return new Machine(name, energyMv, leafBoundariesMm, other, speeds, muPerWeight, unflattened, dosimetry);
    }

    /** Whether it says how many monitor units a plan's weight is. */
    public boolean hasMuPerWeight() {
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
            boolean xJaws,
            Travel travel) {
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
            this(
                    maxRetractionMm,
                    maxOvertravelMm,
                    maxSpreadMm,
                    minGapMm,
                    minMu,
                    interdigitation,
                    jawTracking,
                    true,
                    Travel.FREE);
        }

        /** The least opening of a pair within an arc's jaws, where every pair may move. */
        public double arcGapMm() {
            return Math.max(minGapMm, travel.minMovingGapMm());
        }
    }

    /** What the delivery time is estimated from. The pause is the time that each segment takes to start. */
    public record Speeds(
            double doseRateMuPerMin, double leafSpeedMmPerS, double gantrySpeedDegPerS, double pauseS, ArcLimits arcs) {
        public static final Speeds TYPICAL = new Speeds(600, 25, 6, 1);

        public Speeds(double doseRateMuPerMin, double leafSpeedMmPerS, double gantrySpeedDegPerS, double pauseS) {
            this(doseRateMuPerMin, leafSpeedMmPerS, gantrySpeedDegPerS, pauseS, ArcLimits.TYPICAL);
        }

        public Speeds {
            Bounds.positive(doseRateMuPerMin, "doseRateMuPerMin");
            Bounds.positive(leafSpeedMmPerS, "leafSpeedMmPerS");
            Bounds.positive(gantrySpeedDegPerS, "gantrySpeedDegPerS");
            Bounds.notNegative(pauseS, "pauseS");
        }
    }
}
