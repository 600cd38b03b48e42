package apertura.cli;

import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Complexity;
import apertura.evaluation.quality.Quality;
import apertura.evaluation.quality.TargetFigures;
import apertura.model.BeamAngle;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A dose's quality and a plan's complexity, as text and as JSON. */
final class QualityReport {
    private QualityReport() {}

    static void print(PrintWriter out, Evaluation evaluation, List<BeamAngle> angles, @Nullable Complexity complexity) {
        Optional<Quality> quality = Quality.of(evaluation);
        Table table = new Table("lrl", "Quality", "", "");
        quality.ifPresent(known -> known.figures()
                .forEach((name, value) -> table.add(
                        name,
                        value,
                        name.startsWith("Hottest")
                                ? Objects.requireNonNull(known.far()).atMm().asPlace()
                                : "")));
        if (complexity != null) {
            complexity.figures().forEach((name, value) -> table.add(name, value, ""));
        }
        if (quality.isPresent() || complexity != null) {
            out.println();
            table.print(out);
            quality.ifPresent(known -> known.criticism(angles).forEach(out::println));
            out.println();
        }
        if (TargetFigures.suit(evaluation)) {
            targets(out, evaluation);
        }
    }

    static void write(JsonGenerator to, Quality quality, List<BeamAngle> angles) throws IOException {
        to.writeObjectFieldStart("quality");
        to.writeArrayFieldStart("levels");
        for (Quality.Level level : quality.levels()) {
            to.writeStartObject();
            number(to, "prescriptionGy", level.prescriptionGy());
            number(to, "conformity", level.conformity());
            to.writeEndObject();
        }
        to.writeEndArray();
        number(to, "conformity", quality.conformity());
        number(to, "gradientIndex", quality.gradientIndex());
        number(to, "homogeneity", quality.homogeneity());
        Quality.FarSpot far = quality.far();
        if (far != null) {
            number(to, "farGy", far.doseGy());
            to.writeFieldName("farAtMm");
            to.writeArray(
                    new double[] {far.atMm().x(), far.atMm().y(), far.atMm().z()}, 0, 3);
        }
        to.writeBooleanField("poor", !quality.criticism(angles).isEmpty());
        to.writeEndObject();
    }

    static void write(JsonGenerator to, Complexity complexity) throws IOException {
        to.writeObjectFieldStart("complexity");
        number(to, "muPerGy", complexity.muPerGy());
        number(to, "edgePerMm", complexity.edgePerMm());
        number(to, "modulationScore", complexity.modulationScore());
        number(to, "smallShare", complexity.smallShare());
        to.writeEndObject();
    }

    private static void number(JsonGenerator to, String name, double value) throws IOException {
        if (Double.isFinite(value)) {
            to.writeNumberField(name, value);
        }
    }

    private static void targets(PrintWriter out, Evaluation evaluation) {
        Table table = new Table("lrrrrrrrr", TargetFigures.HEADINGS.toArray(String[]::new));
        TargetFigures.of(evaluation)
                .forEach(target -> table.add(
                        target.cells().stream().map(CaseSummary::printable).toArray(String[]::new)));
        table.print(out);
        out.println();
    }
}
