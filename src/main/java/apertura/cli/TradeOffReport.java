package apertura.cli;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Change;
import apertura.model.Decimals;
import apertura.planning.tradeoff.Navigator;
import apertura.planning.tradeoff.Surface;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/** A set's reach and prices, and the comparison of two plans, as text. */
final class TradeOffReport {
    private TradeOffReport() {}

    /** What stayed the same is only counted. */
    static void changes(PrintWriter out, String beforeName, String afterName, Evaluation before, Evaluation after) {
        List<Change> all = Change.between(before, after);
        List<Change> shown = all.stream()
                .filter(change -> change.verdict() != Change.Verdict.SAME)
                .toList();
        Table table = new Table("llrrrl", "", "", beforeName, afterName, "Change", "");
        shown.forEach(change -> table.add(
                change.verdict().label(),
                CaseSummary.printable(change.what()),
                change.text(change.before()),
                change.text(change.after()),
                change.differenceText(),
                change.remark()));
        out.println();
        table.print(out);
        out.println(Decimals.count(all.size() - shown.size(), "figure") + " stayed the same.");
    }

    /** Of a blend: where each objective stands, how far it can go, and what a step costs. */
    static void position(PrintWriter out, Surface surface, double[] shares) {
        Navigator navigator = new Navigator(surface, Map.of());
        Dose dose = surface.dose(shares);
        double[] valuesGy = surface.valuesGy(dose);
        Table table = new Table("lrrrl", "Objective", "Now", "Best", "Worst", "Price");
        for (int o = 0; o < valuesGy.length; o++) {
            Navigator.Reach reach = navigator.reach(o);
            table.add(
                    CaseSummary.printable(surface.objectives().get(o).name()),
                    gy(valuesGy[o]),
                    gy(reach.bestGy()),
                    gy(reach.worstGy()),
                    CaseSummary.printable(navigator.price(shares, o).describe(surface.objectives())));
        }
        out.println();
        table.print(out);
        navigator.concessions(shares).forEach(concession -> out.println(CaseSummary.printable(concession.toString())));
    }

    private static String gy(double gy) {
        return Decimals.fixed(gy, 1) + " Gy";
    }
}
