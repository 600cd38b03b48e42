package apertura.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * {@code PlanBenchmark GOALS CASE...}: times whole {@code plan} commands through the launcher in a 1.5 GB heap, JVM
 * start included. Memory is read from Linux's /proc.
 */
public final class PlanBenchmark {
    private static final int RUNS = 5;
    private static final List<List<String>> VARIANTS = List.of(
            List.of(), List.of("--threads", "1"), List.of("--lean"), List.of("--method", "lcg", "--iterations", "100"));

    private PlanBenchmark() {}

    private record Timing(double seconds, long peakMb, String result) {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("apertura-benchmark");
        for (String patientCase : Arrays.asList(args).subList(1, args.length)) {
            for (List<String> variant : VARIANTS) {
                List<Timing> timings = new ArrayList<>();
                for (int run = 0; run < RUNS; run++) {
                    timings.add(time(patientCase, args[0], variant, folder));
                }
                timings.sort(Comparator.comparingDouble(Timing::seconds));
                Timing median = timings.get(RUNS / 2);
                System.out.printf(
                        Locale.ROOT,
                        "%s %s: median %.2f s (%.2f to %.2f), %d MB; %s%n",
                        Path.of(patientCase).getFileName(),
                        variant,
                        median.seconds(),
                        timings.get(0).seconds(),
                        timings.get(RUNS - 1).seconds(),
                        median.peakMb(),
                        median.result());
            }
        }
        Files.delete(folder);
    }

    private static Timing time(String patientCase, String goals, List<String> variant, Path folder)
            throws IOException, InterruptedException {
        Path plan = folder.resolve("plan.json");
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("apertura.home") + "/apertura",
                "plan",
                patientCase,
                "--goals",
                goals,
                "-o",
                plan.toString()));
        command.addAll(variant);
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("JAVA_OPTS", "-Xmx1500m");
        long start = System.nanoTime();
        Process process = builder.start();
        long peakKb = 0;
        while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
            peakKb = Math.max(peakKb, privateKb(process.pid()));
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        Files.deleteIfExists(plan);
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Timing(
                seconds,
                peakKb / 1024,
                output.lines()
                        .filter(line -> line.contains("goals met"))
                        .findFirst()
                        .orElse("failed"));
    }

    /** Resident memory without the mapped case file, which the system can drop at any time. */
    private static long privateKb(long pid) {
        try {
            return Files.readAllLines(Path.of("/proc/" + pid + "/status")).stream()
                    .filter(line -> line.startsWith("RssAnon"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException gone) {
            return 0;
        }
    }
}
