package apertura.fuzz;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs Jazzer on each parser in a JVM of its own, for a bounded time and in a small heap. */
public final class Fuzz {
    private static final int HEAP_MB = 512;
    private static final int HANG_SECONDS = 20;
    private static final int LONGEST_INPUT = 1 << 16;

    /** They watch every regular expression, and no pattern here is built from input. */
    private static final String SLOW_HOOKS = Stream.of("RegexRoadblocks", "RegexInjection")
            .map("com.code_intelligence.jazzer.sanitizers."::concat)
            .collect(Collectors.joining(File.pathSeparator));

    private Fuzz() {}

    /** The parsers, as "all" or a list with commas; the seconds for each; and the folder for inputs and findings. */
    public static void main(String[] args) throws IOException, InterruptedException {
        List<Parser> parsers = args[0].matches("all|true")
                ? List.of(Parser.values())
                : Stream.of(args[0].split(","))
                        .map(id -> Parser.valueOf(id.toUpperCase(Locale.ROOT)))
                        .toList();
        List<Parser> broken = new ArrayList<>();
        for (Parser parser : parsers) {
            if (run(parser, args[1], Path.of(args[2], parser.id())) != 0) {
                broken.add(parser);
            }
        }
        System.out.println(broken.isEmpty() ? "Nothing found." : "Findings for " + broken + " are in " + args[2]);
        System.exit(broken.isEmpty() ? 0 : 1);
    }

    private static int run(Parser parser, String seconds, Path folder) throws IOException, InterruptedException {
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        for (Path seed : parser.seeds()) {
            Files.copy(seed, corpus.resolve(seed.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
        Path log = folder.resolve("log.txt");
        int status = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx" + HEAP_MB + "m",
                        "-XX:+UseSerialGC",
                        "-XX:-OmitStackTraceInFastThrow",
                        "-Dparser=" + parser,
                        "-Dfolder=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + Fuzz.class.getName(),
                        "--instrumentation_includes=apertura.**",
                        "--disabled_hooks=" + SLOW_HOOKS,
                        "--reproducer_path=" + folder,
                        "-artifact_prefix=" + folder + File.separator,
                        "-max_total_time=" + seconds,
                        "-timeout=" + HANG_SECONDS,
                        "-max_len=" + LONGEST_INPUT,
                        "-rss_limit_mb=" + 6 * HEAP_MB,
                        corpus.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();
        String done = Files.readAllLines(log, StandardCharsets.ISO_8859_1).stream()
                .filter(line -> line.startsWith("Done"))
                .findFirst()
                .orElse("see " + log);
        System.out.println(parser.id() + ": " + done);
        return status;
    }

    /** Jazzer's entry point. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        Parser.valueOf(System.getProperty("parser")).accepts(input, Path.of(System.getProperty("folder")));
    }
}
