package apertura.model;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A kind of dose by the linear-quadratic model: BED = D·(1 + D/(n·α/β)), and EQD2 = BED/(1 + 2/(α/β)).
 *
 * @param alphaBetaGy 0 where there is none, or it is not known
 */
public record Weighting(DoseKind kind, double alphaBetaGy) {
    public static final Weighting PHYSICAL = new Weighting(DoseKind.PHYSICAL, 0);
    public static final Weighting UNKNOWN = new Weighting(DoseKind.EFFECTIVE, 0);

    private static final double MOST_ALPHA_BETA_GY = 100;
    private static final Pattern LABEL = Pattern.compile("(EQD2|BED) with alpha/beta (\\d{1,3}(?:\\.\\d{1,12})?) Gy");
    private static final Pattern NOTE = Pattern.compile("The dose is (.+), not physical\\.");

    public Weighting {
        alphaBetaGy = kind == DoseKind.PHYSICAL ? 0 : alphaBetaGy;
    }

    /** Refuses an α/β that no tissue has. */
    public static Weighting of(DoseKind kind, double alphaBetaGy) {
        return new Weighting(kind, checked(alphaBetaGy));
    }

    static double checked(double alphaBetaGy) {
        if (!(alphaBetaGy >= 0.1 && alphaBetaGy <= MOST_ALPHA_BETA_GY)) {
            throw new BadInputException(
                    "alpha/beta must lie between 0.1 and 100 Gy, not " + Decimals.plain(alphaBetaGy));
        }
        return alphaBetaGy;
    }

    /** Of a dose that is not physical, from a text that may hold its {@link #toString}. */
    public static Weighting labelled(String text) {
        Matcher label = LABEL.matcher(text);
        return label.find() ? of(DoseKind.valueOf(label.group(1)), Double.parseDouble(label.group(2))) : UNKNOWN;
    }

    /** Of a dose that came with these notes. Case files of every release keep a dose's kind in its {@link #warning}. */
    public static Weighting noted(List<Note> notes) {
        return notes.stream()
                .map(Note::text)
                .filter(NOTE.asMatchPredicate())
                .map(Weighting::labelled)
                .findFirst()
                .orElse(PHYSICAL);
    }

    /** For a dose that is not physical. */
    public Note warning() {
        return Note.warning("The dose is " + this + ", not physical.");
    }

    public boolean isPhysical() {
        return kind == DoseKind.PHYSICAL;
    }

    /** Of a physical dose that was given in so many equal fractions. */
    public double convert(double gy, int fractions) {
        return isPhysical() ? gy : gy * (alphaBetaGy + gy / fractions) / divisorGy();
    }

    /** The derivative of {@link #convert}. */
    public double slope(double gy, int fractions) {
        return isPhysical() ? 1 : (alphaBetaGy + 2 * gy / fractions) / divisorGy();
    }

    /** The inverse of {@link #convert}. Below 0 it goes on in a straight line. */
    public double physicalGy(double convertedGy, int fractions) {
        if (isPhysical() || convertedGy <= 0) {
            return convertedGy / slope(0, fractions);
        }
        return fractions
                * (Math.sqrt(alphaBetaGy * alphaBetaGy + 4 * convertedGy * divisorGy() / fractions) - alphaBetaGy)
                / 2;
    }

    private double divisorGy() {
        return kind == DoseKind.EQD2 ? alphaBetaGy + 2 : alphaBetaGy;
    }

    /**
     * What turns the values of a dose into this kind. Refuses to guess, or to convert twice.
     *
     * @param fractions 0 if unknown
     * @param what names the dose in a refusal
     */
    public DoubleUnaryOperator from(Weighting own, int fractions, String what) {
        if (own.equals(this) || (own.kind == kind && alphaBetaGy == 0)) {
            return gy -> gy;
        }
        if (!own.isPhysical()) {
            throw new BadInputException(what + " is " + own + " already, so it cannot be "
                    + (isPhysical() ? "added to a physical dose" : "converted to " + this)
                    + "; give the physical dose in its place");
        }
        if (alphaBetaGy == 0) {
            throw new BadInputException(
                    kind + " needs the structure's alpha/beta; add a line such as \"Cord: alpha/beta 2 Gy\"");
        }
        if (fractions < 1) {
            throw new BadInputException(kind + " needs the number of fractions of " + what
                    + ", which is not known and is never guessed; state it, on the command line as FILE@N");
        }
        return gy -> convert(gy, fractions);
    }

    /** "EQD2 with alpha/beta 2 Gy". */
    @Override
    public String toString() {
        return isPhysical()
                ? "physical dose"
                : alphaBetaGy == 0 ? kind.name() : kind + " with alpha/beta " + Decimals.plain(alphaBetaGy) + " Gy";
    }
}
