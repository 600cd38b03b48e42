package apertura.cohort;

import apertura.io.exportdata.ExportData;
import apertura.model.Decimals;
import apertura.model.Version;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A cohort's results as one HTML page, which needs no other file and runs no script. */
record Page(String title, Overview overview) {
    private static final int MOST_NAMED = 20;

    private static final String STYLE = """
            :root { color-scheme: light dark; --plan: #2f7bef; --own: #d97a0b; --muted: #77808a; --rule: #8884; }
            body { font: 14px/1.45 system-ui, sans-serif; max-width: 1120px; margin: 2em auto; padding: 0 1em; }
            h1 { margin-bottom: .2em; } h2 { margin: 1.6em 0 .3em; font-size: 1.2em; }
            table { border-collapse: collapse; width: 100%; }
            th, td { text-align: left; padding: 3px 14px 3px 0; border-bottom: 1px solid var(--rule); }
            th, .note { color: var(--muted); font-size: .9em; }
            .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
            .plan { color: var(--plan); } .own { color: var(--own); } .failed { color: #e0372e; font-weight: 600; }
            svg { display: block; } svg text { font-size: 10px; fill: var(--muted); text-anchor: middle; }
            .grid { stroke: var(--rule); } .limit { stroke: CanvasText; stroke-dasharray: 3 2; }
            .band { fill: currentColor; opacity: .2; } .thin { stroke: currentColor; opacity: .5; }
            .line { fill: none; stroke: currentColor; stroke-width: 2; }
            circle { stroke: currentColor; fill: currentColor; } circle.missed { fill: Canvas; }
            figure { display: inline-block; margin: .4em .8em .4em 0; } figcaption { font-weight: 600; }
            """;

    static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    String html() {
        return "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' content='width=device-width'><title>Cohort "
                + escaped(title) + "</title><style>\n" + STYLE + "</style></head><body>\n<h1>Cohort " + escaped(title)
                + "</h1>\n"
                + headline()
                + failures()
                + "<h2>Goals</h2><p class='note'>A box spans the quartiles, with a bar at the median. A dot is a case, hollow where it misses."
                + " The dashed line is the limit.</p>" + figures(overview.goals, "Goal")
                + "<h2>Quality</h2>" + figures(overview.quality, "Figure")
                + dvhs() + outliers() + matches() + cases()
                + "<p class='note'>Apertura " + escaped(Version.current()) + ". " + ExportData.RESEARCH_ONLY
                + "</p></body></html>\n";
    }

    private String headline() {
        List<Overview.Row> done =
                overview.cases.stream().filter(row -> row.failure().isEmpty()).toList();
        List<Overview.Row> paired =
                done.stream().filter(row -> row.ownMet() >= 0).toList();
        String text = done.size() + " of " + overview.cases.size()
                + " cases were planned. <b class='plan'>Apertura's plans</b> meet " + overview.goalsMet() + " of "
                + overview.goalCount() + " goals, and every goal in "
                + done.stream().filter(row -> row.met() == row.goals()).count() + " of the cases.";
        if (!paired.isEmpty()) {
            text += " Of the " + paired.stream().mapToInt(Overview.Row::goals).sum() + " goals in the " + paired.size()
                    + " cases that have one, <b class='own'>their own dose</b> meets "
                    + paired.stream().mapToLong(Overview.Row::ownMet).sum() + " and Apertura's "
                    + paired.stream().mapToLong(Overview.Row::met).sum()
                    + ". <span class='note'>A case's own dose may come from another dose engine, other goals or free fluence.</span>";
        }
        return "<p>" + text + "</p>\n";
    }

    private static String section(String heading, String note, Stream<String> items) {
        String list = items.map(item -> "<li>" + item + "</li>\n").collect(Collectors.joining());
        return list.isEmpty()
                ? ""
                : "<h2>" + heading + "</h2>" + (note.isEmpty() ? "" : "<p class='note'>" + note + "</p>") + "<ul>"
                        + list + "</ul>\n";
    }

    private String failures() {
        return section("Failed", "", overview.failures().stream().map(Page::escaped));
    }

    private static String figures(Map<String, Overview.Figure> figures, String head) {
        boolean goals = figures.values().stream().anyMatch(figure -> Double.isFinite(figure.limit()));
        StringBuilder out = new StringBuilder(
                "<table><tr><th>" + head + "</th><th class='number'>" + (goals ? "Met" : "Cases")
                        + "</th><th class='number'>Median</th><th class='number'>Range</th><th style='width:380px'>Spread</th></tr>\n");
        figures.forEach((name, figure) -> out.append("<tr><td>" + escaped(name) + "</td>"
                + both(
                        figure,
                        spread -> (goals ? spread.metCount() + " of " : "")
                                + spread.values().size())
                + both(figure, spread -> number(spread.quartiles()[2]) + " " + figure.unit())
                + both(figure, spread -> number(spread.quartiles()[0]) + " to " + number(spread.quartiles()[4]))
                + "<td>" + Charts.strip(figure) + "</td></tr>\n"));
        return out + "</table>\n";
    }

    private static String both(Overview.Figure figure, Function<Spread, String> text) {
        return "<td class='number'><div class='plan'>"
                + (figure.plan().values().isEmpty() ? "–" : escaped(text.apply(figure.plan()))) + "</div>"
                + (figure.own().values().isEmpty()
                        ? ""
                        : "<div class='own'>" + escaped(text.apply(figure.own())) + "</div>")
                + "</td>";
    }

    private static String number(double value) {
        return Decimals.fixed(value, Math.abs(value) < 1 ? 3 : 2);
    }

    private String dvhs() {
        double topGy = overview.dvhs.values().stream()
                .flatMap(curves -> Stream.of(curves.plan(), curves.own()))
                .filter(cases -> !cases.isEmpty())
                .mapToDouble(cases -> Spread.quantiles(cases.stream().mapToDouble(gy -> gy[0]), 0.75)[0])
                .max()
                .orElse(1);
        StringBuilder out = new StringBuilder(
                "<h2>Median DVHs</h2><p class='note'>At each volume, the median dose and a band between the quartiles.</p>\n");
        overview.dvhs.forEach(
                (name, curves) -> out.append("<figure><figcaption>" + escaped(name) + " <span class='note'>n = "
                        + curves.plan().size() + "</span></figcaption>" + Charts.dvh(curves, topGy) + "</figure>\n"));
        return out.toString();
    }

    private String outliers() {
        String list = section(
                "Outliers",
                "Plans more than 1.5 times the box's width outside it, and more than 1 % of the median.",
                Stream.concat(overview.goals.entrySet().stream(), overview.quality.entrySet().stream())
                        .filter(entry -> !entry.getValue().plan().outliers().isEmpty())
                        .map(entry -> "<b>" + escaped(entry.getKey()) + "</b>: " + named(entry.getValue())));
        return list.isEmpty() ? "<h2>Outliers</h2><p>None. It takes five cases to find one.</p>\n" : list;
    }

    private static String named(Overview.Figure figure) {
        double median = figure.plan().quartiles()[2];
        List<Spread.Value> outliers = figure.plan().outliers();
        return outliers.stream()
                        .sorted(Comparator.comparingDouble(value -> -Math.abs(value.number() - median)))
                        .limit(MOST_NAMED)
                        .map(value -> escaped(value.caseName()) + " <span class='plan'>" + number(value.number())
                                + "</span>"
                                + figure.own().values().stream()
                                        .filter(own -> own.caseName().equals(value.caseName()))
                                        .findFirst()
                                        .map(own -> " (<span class='own'>own " + number(own.number()) + "</span>)")
                                        .orElse(""))
                        .collect(Collectors.joining(", "))
                + (outliers.size() > MOST_NAMED ? " and " + (outliers.size() - MOST_NAMED) + " more" : "");
    }

    private String matches() {
        return section(
                "Structures under other names, or absent",
                "structures.csv has them case by case.",
                overview.matches.entrySet().stream()
                        .map(match ->
                                escaped(match.getKey()) + " <span class='note'>n = " + match.getValue() + "</span>"));
    }

    private String cases() {
        StringBuilder out = new StringBuilder(
                "<h2>Cases</h2><table><tr><th>Case</th><th class='number'>Goals met</th><th class='number'>By its own dose</th>"
                        + "<th class='number'>Angles, apertures</th><th>Warnings</th></tr>\n");
        for (Overview.Row row : overview.cases) {
            out.append("<tr><td>" + escaped(row.name()) + "</td>")
                    .append(
                            row.failure().isEmpty()
                                    ? "<td class='number plan'>" + row.met() + " of " + row.goals()
                                            + "</td><td class='number own'>" + (row.ownMet() < 0 ? "" : row.ownMet())
                                            + "</td><td class='number'>" + row.size() + "</td><td class='note'>"
                                            + escaped(row.remarks()) + "</td>"
                                    : "<td class='number failed'>failed</td><td colspan='3'></td>")
                    .append("</tr>\n");
        }
        return out + "</table>\n";
    }
}
