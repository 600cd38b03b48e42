package apertura.dose.commission;

import apertura.dose.pencil.WaterTank;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Measurements in water that share one scale.
 *
 * @param readings of a depth curve in ascending depth, and of a profile from one side to the other
 */
public record Scan(Kind kind, List<Reading> readings) {
    private static final double SAME_MM = 0.6;

    /** What varies from reading to reading. */
    public enum Kind {
        DEPTH_DOSE("Depth dose"),
        TPR("TPR"),
        PROFILE("Profile"),
        OUTPUT("Output factors");

        private final String title;

        Kind(String title) {
            this.title = title;
        }
    }

    /**
     * The field's size is at the isocentre.
     *
     * @param pointMm x and y from the axis, and z the depth
     */
    public record Reading(double widthMm, double heightMm, double ssdMm, Vec3 pointMm, double value) {
        public Reading {
            if (!(Math.min(widthMm, heightMm) >= 2
                    && Math.max(widthMm, heightMm) <= 500
                    && ssdMm >= 300
                    && ssdMm <= 2500)) {
                throw new BadInputException("a field of " + Decimals.plain(widthMm) + " x " + Decimals.plain(heightMm)
                        + " mm at an SSD of " + Decimals.plain(ssdMm) + " mm is out of range; lengths must be in mm");
            }
            if (!(pointMm.length() < 1000) || !Double.isFinite(value)) {
                throw new BadInputException("a reading or its position is out of range");
            }
        }

        public double depthMm() {
            return pointMm.z();
        }

        /** From the axis, with the sign of the larger coordinate. */
        public double asideMm() {
            return Math.copySign(
                    Math.hypot(pointMm.x(), pointMm.y()),
                    Math.abs(pointMm.x()) > Math.abs(pointMm.y()) / 2 ? pointMm.x() : pointMm.y());
        }

        /** How far the point lies outside the field's edge, at the isocentre plane; negative inside. */
        double outsideMm(double sadMm) {
            double scale = sadMm / (ssdMm + depthMm());
            return Math.max(Math.abs(pointMm.x()) * scale - widthMm / 2, Math.abs(pointMm.y()) * scale - heightMm / 2);
        }

        boolean isReferenceField() {
            return Math.abs(widthMm - WaterTank.REFERENCE_MM) < SAME_MM
                    && Math.abs(heightMm - WaterTank.REFERENCE_MM) < SAME_MM;
        }
    }

    public Scan {
        readings = readings.stream()
                .filter(reading -> reading.depthMm() >= 0)
                .sorted(Comparator.comparingDouble(reading -> position(kind, reading)))
                .toList();
        if (readings.size() < (kind == Kind.OUTPUT ? 2 : 5)) {
            throw new BadInputException(kind.title + ": " + readings.size() + " readings are too few");
        }
    }

    private static double position(Kind kind, Reading reading) {
        return switch (kind) {
            case DEPTH_DOSE, TPR -> reading.depthMm();
            case PROFILE -> reading.asideMm();
            case OUTPUT -> Math.sqrt(reading.widthMm * reading.heightMm);
        };
    }

    /** Of each reading, in mm: the depth, the distance from the axis, or the field's side. */
    public double[] positionsMm() {
        return readings.stream().mapToDouble(reading -> position(kind, reading)).toArray();
    }

    public boolean isDepthCurve() {
        return kind == Kind.DEPTH_DOSE || kind == Kind.TPR;
    }

    /** The reading that the others are relative to: 100 mm deep, on the axis, or the reference field's. */
    int anchor() {
        ToDoubleFunction<Reading> distance = r -> switch (kind) {
            case DEPTH_DOSE, TPR -> Math.abs(r.depthMm() - WaterTank.REFERENCE_MM);
            case PROFILE -> Math.abs(r.asideMm());
            case OUTPUT ->
                (r.isReferenceField() ? 0 : 1e6)
                        + Math.abs(r.asideMm())
                        + Math.abs(r.depthMm() - WaterTank.REFERENCE_MM)
                        + Math.abs(r.ssdMm + r.depthMm() - 1000) / 10;
        };
        int anchor = IntStream.range(0, readings.size())
                .boxed()
                .min(Comparator.comparingDouble(i -> distance.applyAsDouble(readings.get(i))))
                .orElseThrow();
        Reading at = readings.get(anchor);
        if (kind == Kind.OUTPUT ? !at.isReferenceField() : distance.applyAsDouble(at) > 20) {
            throw new BadInputException(this + ": it lacks "
                    + (kind == Kind.OUTPUT
                            ? "the 100 x 100 mm field"
                            : isDepthCurve() ? "the depth of 100 mm" : "the axis"));
        }
        if (!(at.value > 0)) {
            throw new BadInputException(this + ": its reference reading is " + Decimals.plain(at.value));
        }
        return anchor;
    }

    /** Relative to the anchor. */
    double[] measured() {
        double unit = readings.get(anchor()).value;
        return readings.stream().mapToDouble(reading -> reading.value / unit).toArray();
    }

    /** Relative to the anchor, which is given since finding it takes a while. */
    double[] computed(WaterTank tank, int anchor) {
        double[] doses = readings.stream()
                .mapToDouble(r -> tank.relativeDose(r.widthMm, r.heightMm, r.ssdMm, r.pointMm))
                .toArray();
        double unit = doses[anchor];
        return Arrays.stream(doses).map(dose -> dose / unit).toArray();
    }

    @Override
    public String toString() {
        Reading r = readings.get(0);
        if (kind == Kind.OUTPUT) {
            return kind.title;
        }
        boolean diagonal =
                readings.stream().anyMatch(p -> Math.min(Math.abs(p.pointMm.x()), Math.abs(p.pointMm.y())) > 5);
        boolean alongX = readings.stream().anyMatch(p -> Math.abs(p.pointMm.x()) > 5);
        return kind.title + (kind != Kind.PROFILE ? "" : diagonal ? " (diagonal)" : alongX ? " (x)" : " (y)") + ", "
                + Decimals.plain(r.widthMm) + " x " + Decimals.plain(r.heightMm) + " mm"
                + (kind == Kind.PROFILE
                        ? ", depth " + Decimals.plain(r.depthMm())
                        : kind == Kind.TPR ? "" : ", SSD " + Decimals.plain(r.ssdMm));
    }
}
