package apertura.cohort;

import apertura.io.cases.ImportOptions;
import apertura.io.plan.PlanFile;
import apertura.model.Version;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * All that a worker needs for one case. It lies in the case's output folder, beside a copy of the goal file.
 *
 * @param reference an RT Dose, or empty
 * @param start a plan file, or empty
 * @param stamp changes with anything that decides the result
 * @param limits changes with anything that decides only whether the case fails
 */
record Job(
        String source,
        String reference,
        String start,
        String settings,
        int choice,
        double referenceGy,
        double timeoutMinutes,
        String stamp,
        String limits) {
    static final String FILE = ".job.json";
    static final String PROTOCOL = ".protocol";
    static final String LOG = "log.txt";
    static final String PLAN = "plan.json";

    static Job of(Member member, Study study, byte[] goals, Allowance allowance, String limits) {
        Path earlier = study.start() == null
                ? null
                : study.start().resolve(member.name()).resolve(PLAN);
        String start = earlier != null && Files.exists(earlier)
                ? earlier.toAbsolutePath().toString()
                : "";
        String reference = Files.exists(member.reference()) ? member.reference().toString() : "";
        String settings = PlanFile.settingsText(study.settings());
        ImportOptions reading = study.reading();
        String inputs = List.of(
                        Version.current(),
                        settings,
                        reading.choice(),
                        reading.referenceGy(),
                        UUID.nameUUIDFromBytes(goals),
                        listing(member.source()),
                        listing(member.reference()),
                        start.isEmpty() ? "" : listing(Path.of(start)))
                .toString();
        return new Job(
                member.source().toString(),
                reference,
                start,
                settings,
                reading.choice(),
                reading.referenceGy(),
                allowance.timeoutMinutes(),
                UUID.nameUUIDFromBytes(inputs.getBytes(StandardCharsets.UTF_8)).toString(),
                limits);
    }

    /** Names, sizes and times: reading every patient's CT would take as long as a cluster needs to plan them. */
    private static String listing(Path root) {
        try (Stream<Path> paths = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
            StringBuilder text = new StringBuilder();
            for (Path file :
                    paths.filter(path -> !Files.isDirectory(path)).sorted().toList()) {
                BasicFileAttributes about = Files.readAttributes(file, BasicFileAttributes.class);
                text.append(List.of(root.relativize(file).toString(), about.size(), about.lastModifiedTime()));
            }
            return text.toString();
        } catch (IOException | UncheckedIOException unreadable) {
            // The worker will say why.
            return "";
        }
    }
}
