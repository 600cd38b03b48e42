package apertura.io.csv;

import apertura.io.files.AtomicFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Several runs' figures as one table, with a row for each iteration. */
public final class ConvergenceCsv {
    /** A figure that a method does not have is NaN, and is left empty. */
    public record Row(String plan, int iteration, double... figures) {}

    private ConvergenceCsv() {}

    public static void write(List<Row> rows, Path path) {
        StringBuilder text = new StringBuilder();
        try (CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180)) {
            csv.printRecord("plan", "iteration", "objective", "violation", "level", "lowerBound", "upperBound");
            for (Row row : rows) {
                csv.printRecord(Stream.concat(
                        Stream.of(CsvExport.text(row.plan), Integer.toString(row.iteration)),
                        Arrays.stream(row.figures)
                                .mapToObj(value -> Double.isFinite(value) ? Double.toString(value) : "")));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        AtomicFile.write(path, text.toString().getBytes(StandardCharsets.UTF_8));
    }
}
