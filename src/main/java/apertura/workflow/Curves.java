package apertura.workflow;

import apertura.io.csv.ConvergenceCsv;
import apertura.planning.run.Convergence;
import java.nio.file.Path;
import java.util.List;

/** The convergence of one run, under its plan's name. */
public record Curves(String plan, List<Convergence> history) {
    public static void save(List<Curves> runs, Path path) {
        ConvergenceCsv.write(
                runs.stream()
                        .flatMap(run -> run.history.stream()
                                .map(at -> new ConvergenceCsv.Row(
                                        run.plan,
                                        at.iteration(),
                                        at.objective(),
                                        at.violation(),
                                        at.level(),
                                        at.lower(),
                                        at.upper())))
                        .toList(),
                path);
    }
}
