package apertura.cohort;

import apertura.io.cases.ImportOptions;
import apertura.model.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What to plan, and how.
 *
 * @param protocol the content of the goal file for cases without their own
 * @param start an earlier output folder, whose plans are gone on from
 * @param overwrite the output folder may hold results that no cohort run wrote
 */
public record Study(
        Path folder,
        Path output,
        byte @Nullable [] protocol,
        Settings settings,
        ImportOptions reading,
        @Nullable Path start,
        boolean overwrite) {}
