package apertura.model;

import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A beam that the user sets by hand. A null takes the plan's own collimator angle, energy or isocentre. */
public record FixedBeam(
        BeamAngle angle,
        @Nullable Double collimatorDeg,
        @Nullable BeamQuality energy,
        @Nullable Vec3 isocenterMm) {
    private static final String NUMBER = "\\s*([-+]?(?:\\d{1,6}\\.?\\d{0,17}|\\.\\d{1,17}))\\s*";
    private static final Pattern TEXT = Pattern.compile(NUMBER + "(?:/" + NUMBER + "(?:/" + NUMBER
            + ")?)?(?:#(\\d{1,3}))?(?::([^@]+))?(?:@" + NUMBER + "/" + NUMBER + "/" + NUMBER + ")?");

    public FixedBeam {
        Bounds.within(angle.gantryDeg(), -360, 360, "a gantry angle");
        angle = new BeamAngle(turn(angle.gantryDeg()), Settings.couchDeg(angle.couchDeg()), angle.occurrence());
        if (collimatorDeg != null) {
            Bounds.within(collimatorDeg, -360, 360, "a collimator angle");
            collimatorDeg = turn(collimatorDeg);
        }
        if (isocenterMm != null && !isocenterMm.isFinite()) {
            throw new BadInputException("an isocentre needs three finite coordinates");
        }
    }

    public FixedBeam(BeamAngle angle) {
        this(angle, null, null, null);
    }

    /** With all of its own. An energy that the geometry does not give is left to the plan. */
    public static FixedBeam of(BeamGeometry beam) {
        return new FixedBeam(
                new BeamAngle(beam.angle().gantryDeg(), beam.angle().couchDeg()),
                beam.collimatorDeg(),
                beam.energyMv() > 0 ? beam.quality() : null,
                beam.isocenterMm());
    }

    /** The beams of one of our step-and-shoot plans. */
    public static List<FixedBeam> of(Plan plan) {
        return plan.beams().stream()
                .map(beam -> beam.geometry() == null ? new FixedBeam(beam.angle()) : of(beam.geometry()))
                .distinct()
                .toList();
    }

    /** The beams of another system's plan, for a patient who lies so. Refuses arcs. */
    public static List<FixedBeam> of(ClinicPlan plan, PatientPosition position) {
        if (plan.beams().isEmpty() || plan.beams().stream().anyMatch(TreatmentBeam::isArc)) {
            throw new BadInputException(plan.name()
                    + (plan.beams().isEmpty()
                            ? " has no beams"
                            : " has arcs, and only static beams can be taken over"));
        }
        return plan.beams().stream()
                .map(beam -> of(plan.restated(beam, beam.geometry(), position)))
                .distinct()
                .toList();
    }

    /** From GANTRY[/COUCH[/COLLIMATOR]][#N][:ENERGY][@X/Y/Z]. */
    public static FixedBeam parse(String text) {
        Matcher m = TEXT.matcher(text);
        if (!m.matches()) {
            throw new BadInputException(
                    "\"" + text
                            + "\" is not a beam; write a gantry angle such as 40, or gantry/couch/collimator:energy@x/y/z such as 40/0/90:10@12/-5/30");
        }
        IntToDoubleFunction number = group -> m.group(group) == null ? 0 : Double.parseDouble(m.group(group));
        return new FixedBeam(
                new BeamAngle(number.applyAsDouble(1), number.applyAsDouble(2), (int) number.applyAsDouble(4)),
                m.group(3) == null ? null : Double.valueOf(m.group(3)),
                m.group(5) == null ? null : BeamQuality.parse(m.group(5)),
                m.group(6) == null
                        ? null
                        : new Vec3(number.applyAsDouble(6), number.applyAsDouble(7), number.applyAsDouble(8)));
    }

    private static double turn(double degrees) {
        return degrees - 360 * Math.floor(degrees / 360) + 0.0;
    }

    /** Whether it states more than its direction, which only a computed beam can honour. */
    public boolean needsEngine() {
        return collimatorDeg != null || energy != null || isocenterMm != null;
    }

    public BeamGeometry on(Machine machine, double usualCollimatorDeg, Vec3 usualIsocenterMm) {
        return (energy == null ? machine.beam() : machine.beam(energy))
                .geometry(
                        new BeamAngle(angle.gantryDeg(), angle.couchDeg()),
                        Objects.requireNonNullElse(collimatorDeg, usualCollimatorDeg),
                        Objects.requireNonNullElse(isocenterMm, usualIsocenterMm));
    }
}
