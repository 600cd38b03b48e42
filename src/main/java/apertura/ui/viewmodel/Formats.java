package apertura.ui.viewmodel;

import apertura.evaluation.quality.Quality;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Patient;
import apertura.model.Plan;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Values as the window writes them, and numbers as people type them. */
public final class Formats {
    private static final MathContext THREE_DIGITS = new MathContext(3);

    private Formats() {}

    /** The figures by which two doses are compared at a glance; empty without a target. */
    public static String quality(Figures figures) {
        Quality quality = figures.quality();
        return quality == null
                ? ""
                : figures.metCount() + "/" + figures.results().size() + " goals · CI "
                        + Decimals.fixed(quality.conformity(), 2) + " · GI "
                        + quality.figures().get("Gradient index") + " · HI "
                        + quality.figures().get("Homogeneity");
    }

    public static String size(Plan plan) {
        return plan.size().replace(", ", " · ");
    }

    public static String significant(double value) {
        return Double.isFinite(value)
                ? Decimals.plain(BigDecimal.valueOf(value).round(THREE_DIGITS).doubleValue())
                : "–";
    }

    /** Weights are in the source's own unit, so they may be of any size. */
    public static String weight(double weight) {
        return weight >= 100 ? Decimals.fixed(weight, 0) : significant(weight);
    }

    /** For a drawing, which cannot cut text by itself. */
    public static String atMost(int characters, String text) {
        return text.length() > characters ? text.substring(0, characters - 1) + "…" : text;
    }

    public static String sentence(String text) {
        return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }

    public static String condition(Goal goal) {
        return goal.conditionInPrint() + (goal.nominal() ? " nominal" : "");
    }

    public static String value(GoalResult result) {
        return Decimals.fixed(result.value(), places(result)) + " "
                + result.goal().metric().unit().symbol();
    }

    public static String margin(GoalResult result) {
        return (result.met() ? "+" : "−") + Decimals.fixed(Math.abs(result.margin()), places(result)) + " "
                + result.goal().metric().unit().symbol();
    }

    /** More than one where a narrow miss would otherwise read as the limit itself. */
    private static int places(GoalResult result) {
        return result.met() || result.margin() <= -0.05 ? 1 : result.margin() <= -0.005 ? 2 : 3;
    }

    /** A share from 0 to 1, rounded down so that only the whole reads as 100 %. */
    public static String share(double share) {
        return share < 0.01 ? "under 1 %" : (int) (100 * share) + " %";
    }

    /** The name and the ID, as far as they are known. DICOM joins the parts of a name with carets. */
    public static String patient(Patient patient) {
        String name = patient.name()
                .replaceFirst("\\^+$", "")
                .replaceFirst("\\^", ", ")
                .replace('^', ' ');
        return Stream.of(name.strip(), patient.id().isBlank() ? "" : "ID " + patient.id())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" · "));
    }

    public static String volume(double cc) {
        return Decimals.fixed(cc, cc > 0 && cc < 1 ? 2 : cc < 100 ? 1 : 0) + " cc";
    }

    public static String angle(BeamAngle angle) {
        return degrees(angle.gantryDeg())
                + (angle.couchDeg() == 0 ? "" : ", couch " + degrees(angle.couchDeg()))
                + angle.suffix();
    }

    private static String degrees(double degrees) {
        return Decimals.plain(Math.round(degrees * 10) / 10.0) + "°";
    }

    /** Takes a decimal point or comma, but not a comma that may as well group thousands. */
    public static double number(String text) {
        String typed = text.strip();
        if (typed.matches("[1-9]\\d{0,2},\\d{3}")) {
            throw new BadInputException("\"" + typed + "\" can be read two ways; write it without the comma");
        }
        try {
            return new BigDecimal(typed.replace(',', '.')).doubleValue();
        } catch (NumberFormatException e) {
            throw new BadInputException("\"" + typed + "\" is not a number", e);
        }
    }

    public static int wholeNumber(String text) {
        if (!text.strip().matches("-?[0-9]{1,9}")) {
            throw new BadInputException("\"" + text.strip() + "\" is not a whole number");
        }
        return Integer.parseInt(text.strip());
    }
}
