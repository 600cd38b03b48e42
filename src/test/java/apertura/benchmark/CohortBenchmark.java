package apertura.benchmark;

import apertura.model.Decimals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Times cohorts of copies of one case, and reads the coordinator's peak memory. Arguments: a case, its goals, and sizes. */
public final class CohortBenchmark {
    private CohortBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Path temp = Files.createTempDirectory(Path.of("target"), "cohort-benchmark");
        for (String size : List.of(args).subList(2, args.length)) {
            Path cases = Files.createDirectory(temp.resolve(size));
            for (int i = 0; i < Integer.parseInt(size); i++) {
                Files.createSymbolicLink(
                        cases.resolve("case" + i + ".h5"), Path.of(args[0]).toAbsolutePath());
            }
            for (String run : List.of("first run", "second run")) {
                System.out.println(size + " cases, " + run + ": " + timed(cases, args[1], temp.resolve(size + "-out")));
            }
        }
    }

    private static String timed(Path cases, String goals, Path output) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(
                        "./apertura",
                        "cohort",
                        cases.toString(),
                        "--goals",
                        goals,
                        "-o",
                        output.toString(),
                        "--method",
                        "lcg",
                        "--iterations",
                        "5")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        long peakKb = 0;
        while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
            peakKb = Math.max(peakKb, peakKb(process));
        }
        return Decimals.fixed((System.nanoTime() - start) / 1e9, 1) + " s, " + (peakKb >> 10) + " MB, status "
                + process.exitValue();
    }

    private static long peakKb(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException justEnded) {
            return 0;
        }
    }
}
