package apertura.cli;

import apertura.experiments.Experiment;
import apertura.experiments.Findings;
import apertura.model.BadInputException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The solvers' experiments that a user has named. */
final class SolverExperiments {
    private final Set<Experiment> chosen = EnumSet.noneOf(Experiment.class);

    SolverExperiments(List<String> names) {
        for (String name : names) {
            String id = name.toLowerCase(Locale.ROOT).replace("d.aicg", "aicg");
            List<Experiment> named = Arrays.stream(Experiment.values())
                    .filter(experiment -> id.equals("solvers") || id.equals(experiment.id()))
                    .toList();
            if (named.isEmpty()) {
                throw new BadInputException("no experiment is named " + CaseSummary.printable(name)
                        + "; give planning, solvers, or any of: "
                        + Arrays.stream(Experiment.values()).map(Experiment::id).collect(Collectors.joining(", ")));
            }
            chosen.addAll(named);
        }
    }

    void run(long seed, boolean quick, PrintWriter out) {
        for (Experiment experiment : chosen) {
            Findings findings = experiment.run(seed, quick);
            Table table = new Table(
                    "l" + "r".repeat(findings.header().size() - 1),
                    findings.header().toArray(String[]::new));
            findings.rows().forEach(row -> table.add(row.toArray(String[]::new)));
            out.println(findings.title());
            table.print(out);
            out.println(findings.remark());
            out.println();
            out.flush();
        }
    }
}
