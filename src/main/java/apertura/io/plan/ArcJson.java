package apertura.io.plan;

import apertura.delivery.ArcFluence;
import apertura.delivery.StaticView;
import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.model.Aperture;
import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Vec3;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The list of arcs in a plan file. */
final class ArcJson {
    private static final String CLOCKWISE = "CW";
    private static final String COUNTER_CLOCKWISE = "CC";

    private ArcJson() {}

    static void write(Plan plan, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("arcs");
        for (Arc arc : plan.arcs()) {
            json.writeStartObject();
            json.writeNumberField("couchDeg", arc.points().get(0).angle().couchDeg());
            json.writeStringField("direction", arc.isClockwise() ? CLOCKWISE : COUNTER_CLOCKWISE);
            BeamGeometry geometry = arc.geometry();
            if (geometry != null) {
                Vec3 at = geometry.isocenterMm();
                json.writeNumberField("collimatorDeg", geometry.collimatorDeg());
                json.writeFieldName("isocenterMm");
                json.writeRawValue(List.of(at.x(), at.y(), at.z()).toString());
                PlanWriter.energy(geometry, plan.requireMachine(), json);
            }
            json.writeFieldName("leafBoundariesMm");
            json.writeRawValue(arc.boundariesMm().toString());
            json.writeArrayFieldStart("controlPoints");
            for (Arc.Point point : arc.points()) {
                json.writeStartObject();
                json.writeNumberField("gantryDeg", point.angle().gantryDeg());
                if (point.angle().occurrence() > 0) {
                    json.writeNumberField("occurrence", point.angle().occurrence());
                }
                json.writeNumberField("cumulativeWeight", point.weight());
                json.writeFieldName("leftMm");
                json.writeRawValue(Arrays.toString(point.leftMm()));
                json.writeFieldName("rightMm");
                json.writeRawValue(Arrays.toString(point.rightMm()));
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    /** The plan with these arcs. Its beams must be their static view, or an edit to either would be lost unseen. */
    static Plan read(Json arcs, Plan listed, Case patientCase) {
        listed.requireWholeCourse();
        Plan plan = StaticView.plan(
                patientCase,
                listed.fractions(),
                arcs.list().stream()
                        .map(arc -> Faults.in(arc, () -> arc(arc, listed.machine())))
                        .toList(),
                listed.machine());
        if (!plan.isComputed()) {
            ArcFluence.of(patientCase, plan.arcs());
        }
        if (!alike(
                plan.beams(),
                listed.beams(),
                (a, b) -> a.angle().matches(b.angle())
                        && Objects.equals(a.geometry(), b.geometry())
                        && alike(a.apertures(), b.apertures(), ArcJson::alike))) {
            throw new BadInputException(
                    "the plan's beams and its arcs disagree, so one of them was changed; take out \"arcs\" to keep the beams as a step-and-shoot plan");
        }
        return plan;
    }

    private static <T> boolean alike(List<T> a, List<T> b, BiPredicate<T, T> same) {
        return a.size() == b.size() && IntStream.range(0, a.size()).allMatch(i -> same.test(a.get(i), b.get(i)));
    }

    private static boolean alike(Aperture a, Aperture b) {
        return Math.abs(a.weight() - b.weight()) < 1e-6 * a.weight()
                && alike(
                        a.leaves(),
                        b.leaves(),
                        (x, y) -> Math.abs(x.yMm() - y.yMm())
                                        + Math.abs(x.leftMm() - y.leftMm())
                                        + Math.abs(x.rightMm() - y.rightMm())
                                < Beamlet.TOLERANCE_MM);
    }

    private static Arc arc(Json json, @Nullable Machine machine) {
        List<Arc.Point> points = json.get("controlPoints").list().stream()
                .map(point -> new Arc.Point(
                        new BeamAngle(
                                point.get("gantryDeg").number(),
                                json.get("couchDeg").number(),
                                point.get("occurrence").exists()
                                        ? point.get("occurrence").integer()
                                        : 0),
                        point.get("cumulativeWeight").number(),
                        numbers(point.get("leftMm")),
                        numbers(point.get("rightMm"))))
                .toList();
        Arc arc = new Arc(
                Arrays.stream(numbers(json.get("leafBoundariesMm"))).boxed().toList(),
                points,
                machine == null || points.isEmpty()
                        ? null
                        : PlanReader.geometry(json, points.get(0).angle(), machine));
        if (!json.get("direction").text().equals(arc.isClockwise() ? CLOCKWISE : COUNTER_CLOCKWISE)) {
            throw new BadInputException("its direction is not the one in which its gantry angles run");
        }
        return arc;
    }

    private static double[] numbers(Json list) {
        return list.list().stream().mapToDouble(Json::number).toArray();
    }
}
