package apertura.cli;

import apertura.evaluation.scenario.Scenarios;
import apertura.evaluation.scenario.WorstCase;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.Vec3;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/** The goals under set-up errors, as text and as JSON. */
final class ShiftReport {
    private final Scenarios scenarios;
    private final List<Goal> goals;
    private final List<WorstCase> judged;

    ShiftReport(Scenarios scenarios, List<Goal> goals) {
        this.scenarios = scenarios;
        this.goals = goals;
        judged = scenarios.judge(goals);
    }

    void print(PrintWriter out) {
        out.println();
        out.println("Under set-up errors of " + scenarios.describe() + ":");
        Table table = new Table("llrrll", "", "Goal", "Nominal", "Worst", "Patient moved", "");
        for (WorstCase goal : judged) {
            WorstCase.Judged worst = goal.worst();
            boolean exempt = goal.nominal().goal().nominal();
            table.add(
                    worst.result().state().label(),
                    CaseSummary.printable(goal.nominal().goal().toString()),
                    Report.value(goal.nominal()),
                    exempt ? "" : Report.value(worst.result()),
                    exempt ? "" : worst.shift().moved(),
                    exempt
                            ? "judged without a shift"
                            : goal.leastCoveredShare() < 1
                                    ? "dose known in at least "
                                            + Decimals.fixed(Math.floor(1000 * goal.leastCoveredShare()) / 10, 1) + "%"
                                    : "");
        }
        table.print(out);
        out.println();
        out.println(judged.stream().filter(WorstCase::metInAll).count() + "/" + judged.size()
                + " goals met in every scenario.");
    }

    void warn(PrintWriter err) {
        scenarios.warnings(goals).forEach(warning -> err.println("Warning: " + CaseSummary.printable(warning)));
    }

    /** The fields of one goal's object. */
    void writeGoal(JsonGenerator to, int index) throws IOException {
        WorstCase goal = judged.get(index);
        to.writeNumberField("worst", goal.worst().result().value());
        to.writeBooleanField("metInAll", goal.metInAll());
        to.writeStringField("worstScenario", goal.worst().shift().direction());
        to.writeBooleanField("nominalOnly", goal.nominal().goal().nominal());
        to.writeArrayFieldStart("scenarios");
        for (WorstCase.Judged one : goal.scenarios()) {
            Vec3 mm = one.shift().mm();
            to.writeStartObject();
            to.writeStringField("scenario", one.shift().direction());
            to.writeFieldName("shiftMm");
            to.writeArray(new double[] {mm.x(), mm.y(), mm.z()}, 0, 3);
            to.writeNumberField("value", one.result().value());
            to.writeNumberField("coveredShare", one.result().coveredShare());
            to.writeEndObject();
        }
        to.writeEndArray();
    }

    /** The fields of the whole. */
    void write(JsonGenerator to) throws IOException {
        to.writeNumberField("shiftMm", scenarios.shiftMm());
        to.writeStringField("shiftMethod", scenarios.method());
    }
}
