package apertura.model;

import java.util.EnumSet;

/**
 * A number or a switch that steers planning, declared once. The command line, the window, the plan file and the report
 * all loop over these.
 */
public enum Setting {
    PHI(
            "phi",
            "--phi",
            Kind.SHARE,
            "X",
            "Angle budget Φ",
            "the angle budget phi",
            "",
            "The angle budget, in (0, 1]. It acts as a price: smaller means fewer angles. Default: chosen and shown."),
    MAX_ANGLES(
            "maxAngles",
            "--max-angles",
            Kind.COUNT,
            "N",
            "Max angles",
            "the angle limit",
            "angles ≤ %s",
            "At most this many angles."),
    MAX_APERTURES(
            "maxApertures",
            "--max-apertures",
            Kind.COUNT,
            "N",
            "Max apertures",
            "the aperture limit",
            "apertures ≤ %s",
            "At most this many apertures."),
    ITERATIONS(
            "iterations",
            "--iterations",
            Kind.COUNT,
            "N",
            "Iterations",
            "the number of iterations",
            "iterations ≤ %s",
            "Exactly this many pricing calls of a published method; at most this many of the automatic one."),
    FRACTIONS(
            "fractions",
            "--fractions",
            Kind.COUNT,
            "N",
            "Fractions",
            "the number of fractions",
            "",
            "The number of fractions. Default: the case's own, or else the highest prescription over 2 Gy."),
    MIN_AREA(
            "minAreaCm2",
            "--min-area",
            Kind.AMOUNT,
            "CM2",
            "Min area (cm²)",
            "the least area",
            "area ≥ %s cm²",
            "The least open area of an aperture."),
    MIN_WEIGHT(
            "minWeight",
            "--min-weight",
            Kind.AMOUNT,
            "W",
            "Min weight",
            "the least weight",
            "weight ≥ %s",
            "The least weight of an aperture over the whole course, in the case's own unit."),
    MIN_MU(
            "minMu",
            "--min-mu",
            Kind.NUMBER,
            "MU",
            "Min MU",
            "the least MU",
            "MU a segment ≥ %s",
            "The least monitor units of a segment in one fraction. Default: 2 for the best dose, and never less than the machine's."),
    SHIFT(
            "shiftMm",
            "--shift",
            Kind.AMOUNT,
            "MM",
            "Shift (mm)",
            "the set-up error",
            "set-up errors of %s mm",
            "The goals must hold under 15 set-up errors of this length, except those that end in \"nominal\"."),
    NO_INTERDIGITATION(
            "noInterdigitation",
            "--no-interdigitation",
            Kind.SWITCH,
            "",
            "No interdigitation",
            "interdigitation",
            "no interdigitation",
            "An aperture's open rows are adjacent, and each overlaps or touches the next."),
    ANY_SHAPES(
            "anyShapes",
            "--any-shapes",
            Kind.SWITCH,
            "",
            "Any shapes",
            "the freedom of shapes",
            "any shapes",
            "Apertures may have many pieces and tiny ones. Default: at most two pieces, each of 4 cm² or more, unless the targets are many or tiny."),
    LEAN(
            "lean",
            "--lean",
            Kind.SWITCH,
            "",
            "Lean",
            "the lean aim",
            "lean",
            "Seeks the fewest angles and apertures that meet the goals, instead of the best dose."),
    CONFORMAL(
            "conformalMm",
            "--conformal",
            Kind.NUMBER,
            "MM",
            "Conformal (mm)",
            "the margin of conformal fields",
            "conformal fields with a margin of %s mm",
            "One unmodulated field for each beam that is set by hand, with this margin around the targets."),
    TANGENTS(
            "tangents",
            "--tangents",
            Kind.SWITCH,
            "",
            "Tangents",
            "the tangential technique",
            "tangents",
            "Two tangential beams for a breast or chest wall: an open field each, with a few segments on top."),
    FLASH(
            "flashMm",
            "--flash",
            Kind.NUMBER,
            "MM",
            "Flash (mm)",
            "the flash",
            "flash of %s mm",
            "The fields stay open this far beyond the skin over a target. Default: 20 for tangents, and otherwise none."),
    STEREOTACTIC(
            "stereotactic",
            "--stereotactic",
            Kind.SWITCH,
            "",
            "Stereotactic",
            "the stereotactic technique",
            "stereotactic",
            "Seeks the steepest fall-off, with a target as hot as its goals allow, on a grid of 2 mm and with couch angles."),
    COMPUTE(
            "computeBeams",
            "--compute-beams",
            Kind.SWITCH,
            "",
            "Beams from the CT",
            "computing the beams",
            "beams from the CT",
            "The dose engine computes the beams from the CT, although the case brings its own."),
    COLLIMATOR(
            "collimatorDeg",
            "--collimator",
            Kind.ANGLE,
            "DEG",
            "Collimator (°)",
            "the collimator angle",
            "collimator %s°",
            "The collimator angle of computed beams. Default: 0, and for arcs 15, with every second arc turned the other way."),
    ARC(
            "arc",
            "--arc",
            Kind.SWITCH,
            "",
            "Arc",
            "the arc technique",
            "arc",
            "Plans an arc (VMAT) instead of step-and-shoot beams."),
    ARCS(
            "arcs",
            "--arcs",
            Kind.COUNT,
            "N",
            "Arcs",
            "the number of arcs",
            "%s arcs",
            "This many arcs, to and fro. Default: 1."),
    ARC_FROM(
            "arcFromDeg",
            "--arc-from",
            Kind.ANGLE,
            "DEG",
            "From (°)",
            "the arc's first angle",
            "from gantry %s°",
            "Where a partial arc starts. It runs to its end without passing 180."),
    ARC_TO(
            "arcToDeg",
            "--arc-to",
            Kind.ANGLE,
            "DEG",
            "To (°)",
            "the arc's last angle",
            "to gantry %s°",
            "Where a partial arc ends."),
    MAX_SECONDS(
            "maxSeconds",
            "--max-seconds",
            Kind.COUNT,
            "S",
            "Max time (s)",
            "the time limit",
            "delivery ≤ %s s",
            "The longest that a fraction of arcs may take. Default: 115 for each full turn, or more for a large dose.");

    /** What values a setting takes, and what its absence means. */
    public enum Kind {
        /** In (0, 1]; absent, the planner chooses. */
        SHARE,
        /** A whole number from 1; absent, the planner chooses. */
        COUNT,
        /** 0 or more; absent, the planner chooses. */
        NUMBER,
        /** From 0 to 360; absent, the planner chooses. */
        ANGLE,
        /** 0 or more; absent is 0. */
        AMOUNT,
        /** 1 for on; absent is off. */
        SWITCH;

        public boolean absentIsZero() {
            return this == AMOUNT || this == SWITCH;
        }
    }

    private final String key;
    private final String option;
    private final Kind kind;
    private final String placeholder;
    private final String label;
    private final String noun;
    private final String inReport;
    private final String help;

    Setting(
            String key,
            String option,
            Kind kind,
            String placeholder,
            String label,
            String noun,
            String inReport,
            String help) {
        this.key = key;
        this.option = option;
        this.kind = kind;
        this.placeholder = placeholder;
        this.label = label;
        this.noun = noun;
        this.inReport = inReport;
        this.help = help;
    }

    /** Whether it means something only for arcs. */
    /** The same settings. Refuses one that only the other technique has. */
    public static Settings applying(Settings given) {
        boolean arc = given.arcCount() > 0;
        for (Setting setting : values()) {
            if (given.get(setting) != null && (arc ? setting.isForStaticBeams() : setting.isForArcs())) {
                throw new BadInputException(
                        setting.option() + (arc ? " does not apply to arcs" : " applies only to arcs; add --arc"));
            }
        }
        return given;
    }

    public boolean isForArcs() {
        return EnumSet.of(ARC, ARCS, ARC_FROM, ARC_TO, MAX_SECONDS).contains(this);
    }

    /** Whether it means something only for step-and-shoot beams. */
    public boolean isForStaticBeams() {
        return EnumSet.of(
                        PHI,
                        MAX_ANGLES,
                        MAX_APERTURES,
                        MIN_AREA,
                        MIN_WEIGHT,
                        MIN_MU,
                        ANY_SHAPES,
                        LEAN,
                        CONFORMAL,
                        TANGENTS)
                .contains(this);
    }

    /** In the plan file. */
    public String key() {
        return key;
    }

    public String option() {
        return option;
    }

    public Kind kind() {
        return kind;
    }

    /** What stands for the value in the option's help. */
    public String placeholder() {
        return placeholder;
    }

    /** In the window, with the unit. */
    public String label() {
        return label;
    }

    public String help() {
        return help;
    }

    /** As the report lists it among the limits; empty for a setting that it shows elsewhere. */
    public String inReport(double value) {
        return inReport.replace("%s", Decimals.plain(value));
    }

    void check(double value) {
        String rule = switch (kind) {
            case SHARE -> value > 0 && value <= 1 ? "" : "lie in (0, 1]";
            case COUNT -> value < 1 ? "be at least 1" : value == (int) value ? "" : "be a whole number";
            case NUMBER, AMOUNT -> value >= 0 && Double.isFinite(value) ? "" : "be 0 or more";
            case ANGLE -> value >= 0 && value <= 360 ? "" : "lie between 0 and 360";
            case SWITCH -> value == 0 || value == 1 ? "" : "be on or off";
        };
        if (!rule.isEmpty()) {
            throw new BadInputException(noun + " must " + rule + ", not " + Decimals.plain(value));
        }
    }
}
