package apertura.cohort;

import apertura.io.files.Faults;
import apertura.io.goals.ProtocolFit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How one case came out. It is the last file that a worker writes.
 *
 * @param stamp that of its {@link Job}
 * @param limits those under which it failed; empty for a failure that the next run should not believe
 * @param failure empty when it is done
 * @param own the case's own dose, where it has one
 */
record CaseResult(
        String stamp,
        String limits,
        String failure,
        double seconds,
        long planBytes,
        int angles,
        int apertures,
        List<ProtocolFit.Match> matches,
        List<String> warnings,
        @Nullable Judged plan,
        @Nullable Judged own) {
    static final String FILE = "result.json";

    static CaseResult failed(String stamp, String limits, String cause) {
        return new CaseResult(stamp, limits, cause, 0, 0, 0, 0, List.of(), List.of(), null, null);
    }

    boolean succeeded() {
        return failure.isEmpty();
    }

    /** The result in this folder, if it is of these inputs and its plan is still there. */
    static Optional<CaseResult> in(Path place, String stamp) {
        return Records.read(place.resolve(FILE), CaseResult.class)
                .filter(result -> stamp.equals(result.stamp))
                .filter(result ->
                        !result.succeeded() || place.resolve(Job.PLAN).toFile().length() == result.planBytes);
    }

    /** A plan of earlier inputs is kept beside a failure, under a name that says so. */
    void write(Path place) {
        if (!succeeded() && Files.exists(place.resolve(Job.PLAN))) {
            Faults.in(
                    place,
                    () -> Files.move(
                            place.resolve(Job.PLAN),
                            place.resolve("plan-outdated.json"),
                            StandardCopyOption.REPLACE_EXISTING));
        }
        Records.write(place.resolve(FILE), this);
    }
}
