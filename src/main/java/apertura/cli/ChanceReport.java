package apertura.cli;

import apertura.evaluation.scenario.Chances;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.SetupErrors;
import apertura.model.Decimals;
import apertura.model.Goal;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/** The share of random courses in which each goal holds, as text and as JSON. */
final class ChanceReport {
    private final SetupErrors errors;
    private final int fractions;
    private final List<Chances.Chance> chances;

    ChanceReport(Course course, SetupErrors errors, int fractions, List<Goal> goals, PrintWriter err) {
        this.errors = errors;
        this.fractions = fractions;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            chances =
                    new Chances(course, errors, fractions, Chances.COURSES, Chances.REPORT_SEED).judge(goals, progress);
        }
    }

    void print(PrintWriter out) {
        out.println();
        out.println("Over " + Chances.COURSES + " courses"
                + (fractions > 0 ? " of " + Decimals.count(fractions, "fraction") : "") + " (" + errors
                + "; static dose cloud):");
        Table table = new Table("llrl", "", "Goal", "Holds in", "");
        for (Chances.Chance chance : chances) {
            boolean exempt = chance.goal().nominal();
            table.add(
                    chance.met() ? "met" : "MISSED",
                    CaseSummary.printable(chance.goal().toString()),
                    exempt ? "" : Decimals.fixed(100 * chance.share(), 1) + "%",
                    exempt ? "judged without errors" : "");
        }
        table.print(out);
        out.println();
        out.println(chances.stream().filter(Chances.Chance::met).count() + "/" + chances.size()
                + " goals hold in at least 90% of the courses. A share near that is uncertain by about 1 point.");
    }

    /** The fields of one goal's object. */
    void writeGoal(JsonGenerator to, int index) throws IOException {
        to.writeNumberField("courseShare", chances.get(index).share());
        to.writeBooleanField("metInCourses", chances.get(index).met());
    }
}
