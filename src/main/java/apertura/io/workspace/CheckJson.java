package apertura.io.workspace;

import apertura.evaluation.check.CheckResult;
import apertura.evaluation.check.PointCheck;
import apertura.evaluation.check.SecondCheck;
import apertura.io.files.Json;
import apertura.io.plan.PackedDose;
import apertura.model.BadInputException;
import apertura.model.BeamQuality;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Vec3;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** A second check in saved work. Its dose lies on the case's grid, and is stored in 65,535 steps of its peak, as an RT Dose would hold it. */
final class CheckJson {

    private CheckJson() {}

    static void write(CheckResult check, ObjectNode node) {
        node.put("plan", check.planName()).put("fractions", check.fractions());
        check.summary().forEach(node.putArray("summary")::add);
        ArrayNode notes = node.putArray("notes");
        check.notes()
                .forEach(note ->
                        notes.addObject().put("warning", note.isWarning()).put("text", note.text()));
        PointCheck point = check.point();
        ObjectNode at = node.putObject("point")
                .put("xMm", point.pointMm().x())
                .put("yMm", point.pointMm().y())
                .put("zMm", point.pointMm().z())
                .put("tolerancePercent", point.tolerancePercent());
        planGy(at, point.theirsGy());
        ArrayNode beams = at.putArray("beams");
        for (PointCheck.BeamDose beam : point.beams()) {
            planGy(
                    beams.addObject()
                            .put("name", beam.name())
                            .put("energy", beam.energy().toString())
                            .put("gy", beam.oursGy()),
                    beam.theirsGy());
        }
        ArrayNode structures = node.putArray("structures");
        check.structures().forEach(cells -> cells.forEach(structures.addArray()::add));
        node.put("maxGy", check.dose().maxGy()).put("dose", PackedDose.of(check.dose()));
    }

    private static void planGy(ObjectNode node, double gy) {
        if (Double.isFinite(gy)) {
            node.put("planGy", gy);
        }
    }

    static CheckResult read(Json json, Grid grid) {
        Json at = json.get("point");
        PointCheck point = new PointCheck(
                new Vec3(
                        at.get("xMm").number(),
                        at.get("yMm").number(),
                        at.get("zMm").number()),
                at.get("beams").list().stream()
                        .map(beam -> new PointCheck.BeamDose(
                                beam.get("name").text(),
                                BeamQuality.parse(beam.get("energy").text()),
                                beam.get("gy").number(),
                                beam.get("planGy").number(Double.NaN)))
                        .toList(),
                at.get("planGy").number(Double.NaN),
                at.get("tolerancePercent").number());
        List<List<String>> structures =
                json.get("structures").list().stream().map(CheckJson::texts).toList();
        if (structures.stream().anyMatch(cells -> cells.size() != SecondCheck.Row.HEADS.size())) {
            throw new BadInputException(
                    json.get("structures") + " must have " + SecondCheck.Row.HEADS.size() + " cells in each row");
        }
        return new CheckResult(
                json.get("plan").text(),
                json.get("fractions").integer(),
                PackedDose.read(json.get("dose"), json.get("maxGy").number(), grid, grid.planesMm()),
                texts(json.get("summary")),
                point,
                structures,
                json.get("notes").list().stream()
                        .map(note -> new Note(
                                note.get("warning").flag(), note.get("text").text()))
                        .toList());
    }

    private static List<String> texts(Json list) {
        return list.list().stream().map(Json::text).toList();
    }
}
