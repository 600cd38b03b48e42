package apertura.io.pdf;

import apertura.delivery.Delivery;
import apertura.delivery.Skin;
import apertura.dose.StructureDose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.Uids;
import apertura.io.pdf.Flow.Row;
import apertura.io.pdf.Pen.Style;
import apertura.model.Addition;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Grid;
import apertura.model.Palette;
import apertura.model.Patient;
import apertura.model.Plan;
import apertura.model.Rectangle;
import apertura.model.RunSummary;
import apertura.model.Sector;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The report's tables. */
record Tables(Flow flow, ExportData exportData) {
    private static final double[] FACTS = {110, Flow.WIDTH - 110};
    private static final Style ACCEPTABLE = new Style(9, 0x9a6700, false);
    static final Style MISSED = new Style(9, 0xcf222e, true);

    /** The name and the ID, as far as they are known. */
    static String patient(Patient patient) {
        String name = patient.name()
                .replaceFirst("\\^+$", "")
                .replaceFirst("\\^", ", ")
                .replace('^', ' ')
                .strip();
        return (name.isEmpty() ? "Anonymous" : name) + (patient.id().isBlank() ? "" : ", ID " + patient.id());
    }

    void overview() throws IOException {
        Case patientCase = exportData.patientCase();
        Grid grid = patientCase.grid();
        Plan plan = exportData.saved().plan();
        List<Row> rows = new ArrayList<>();
        rows.add(new Row(
                "Patient",
                patient(patientCase.patient()) + " (" + patientCase.patient().position() + ")"));
        rows.add(new Row(
                "Case",
                patientCase.name() + " (" + patientCase.provenance().format() + ")"
                        + (patientCase.beams().isEmpty()
                                ? ""
                                : ", " + Decimals.count(patientCase.beams().size(), "candidate beam"))
                        + (patientCase.ct() == null ? ", no CT" : "")));
        rows.add(new Row(
                "Dose grid",
                grid.nx() + " × " + grid.ny() + " × " + grid.nz() + " voxels of " + triple(grid.spacingMm(), 3, " × ")
                        + " mm"));
        rows.add(new Row(
                "Plan",
                exportData.planName() + ": " + plan.size() + ", " + Decimals.count(plan.fractions(), "fraction")));
        for (Target target : exportData.evaluation().targets()) {
            rows.add(new Row(
                    "Prescription",
                    target.structure().name() + ": " + Decimals.plain(target.prescriptionGy()) + " Gy, "
                            + Decimals.fixed(target.prescriptionGy() / plan.courseFractions(), 2) + " Gy a fraction"));
        }
        rows.add(new Row("RT Plan UID", new Uids(exportData).plan()));
        rows.add(new Row("Greatest dose", Decimals.fixed(exportData.evaluation().maxGy(), 2) + " Gy"));
        rows.add(new Row(
                "Machine",
                exportData.delivery().machine().name() + ", "
                        + Decimals.count(exportData.delivery().beams().get(0).leafPairs(), "leaf pair") + ": "
                        + exportData.delivery().summary()));
        flow.table(FACTS, List.of(), rows);
    }

    void settings() throws IOException {
        Settings settings = exportData.saved().settings();
        RunSummary summary = exportData.saved().summary();
        List<Row> rows = new ArrayList<>();
        if (settings == null) {
            rows.add(new Row("Method", "Not recorded in the plan"));
        } else {
            rows.add(new Row(
                    "Method",
                    settings.method().title()
                            + listed(
                                    ", without ",
                                    settings.without().stream().sorted().map(Addition::id))));
            String limits = limits(settings);
            rows.add(new Row("Limits", limits.isEmpty() ? "None" : limits));
            if (!settings.sparing().isEmpty()) {
                rows.add(new Row(
                        "Spared by hand",
                        listed(
                                "",
                                settings.sparing().entrySet().stream()
                                        .map(organ -> organ.getKey()
                                                + (organ.getValue() > 0 ? " +" : " ")
                                                + organ.getValue()))));
            }
            if (!settings.required().isEmpty()) {
                rows.add(new Row(
                        "Required angles",
                        listed("", settings.required().stream().map(Tables::angle))));
            }
            if (!settings.excluded().isEmpty()) {
                rows.add(new Row(
                        "Excluded angles",
                        listed("", settings.excluded().stream().map(Tables::angle))));
            }
        }
        if (settings != null && !settings.avoided().isEmpty()) {
            rows.add(new Row("Avoided gantry angles", Sector.format(settings.avoided())));
        }
        if (summary != null) {
            exportData.saved().aboutPhi().ifPresent(text -> rows.add(new Row("Angles", text)));
            rows.add(new Row(
                    "Run",
                    "Stopped after " + Decimals.count(summary.iterations(), "iteration") + " because "
                            + summary.stopReason()));
        }
        flow.table(FACTS, List.of(), rows);
    }

    private static String limits(Settings settings) {
        return listed(
                "",
                Stream.of(Setting.values())
                        .filter(settings::isOn)
                        .map(setting -> setting.inReport(settings.amount(setting)))
                        .filter(limit -> !limit.isEmpty()));
    }

    static void goals(Flow flow, Evaluation evaluation) throws IOException {
        Case patientCase = evaluation.dose().patientCase();
        List<Row> rows = new ArrayList<>();
        for (GoalResult result : evaluation.results()) {
            Goal goal = result.goal();
            Structure structure = patientCase.structure(goal.structure());
            String unit = " " + goal.metric().unit().symbol();
            int places = places(result);
            rows.add(new Row(
                    Palette.of(patientCase, structure),
                    style(result),
                    List.of(
                            structure.name(),
                            goal.conditionInPrint()
                                    + (goal.basis().isPlain()
                                            ? ""
                                            : " (" + goal.basis().describe() + ")"),
                            value(result),
                            (result.met() ? "+" : "−") + Decimals.fixed(Math.abs(result.margin()), places) + unit,
                            share(result.coveredShare()),
                            result.state().label())));
        }
        flow.table(
                new double[] {144, 105, -70, -65, -60, -55},
                List.of("Structure", "Goal", "Achieved", "Margin", "Dose known", "Result"),
                rows);
    }

    /** A narrow miss must not read as the limit itself. */
    private static int places(GoalResult result) {
        return result.met() || result.margin() <= -0.005 ? 2 : 4;
    }

    static String value(GoalResult result) {
        return Decimals.fixed(result.value(), places(result)) + " "
                + result.goal().metric().unit().symbol();
    }

    static Style style(GoalResult result) {
        return switch (result.state()) {
            case MET -> Style.BODY;
            case ACCEPTABLE -> ACCEPTABLE;
            case MISSED -> MISSED;
        };
    }

    /** The doses are those of the structures that have one. */
    static void statistics(Flow flow, Case patientCase, List<StructureDose> doses) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (Structure structure : patientCase.structures()) {
            List<String> cells =
                    new ArrayList<>(List.of(structure.name(), Decimals.fixed(patientCase.volumeCc(structure), 1)));
            doses.stream()
                    .filter(dose -> dose.structure().equals(structure))
                    .findFirst()
                    .ifPresentOrElse(
                            dose -> {
                                Statistics s = Statistics.of(dose);
                                cells.add(share(dose.coveredShare()));
                                Stream.of(s.minGy(), s.d95Gy(), s.meanGy(), s.d2Gy(), s.maxGy())
                                        .forEach(gy -> cells.add(Decimals.fixed(gy, 1)));
                            },
                            () -> cells.add(structure.size() == 0 ? "empty" : "nowhere"));
            rows.add(new Row(Palette.of(patientCase, structure), Style.BODY, cells));
        }
        flow.table(
                new double[] {139, -60, -60, -48, -48, -48, -48, -48},
                List.of("Structure", "Volume, cc", "Dose known", "Min, Gy", "D95, Gy", "Mean, Gy", "D2, Gy", "Max, Gy"),
                rows);
    }

    void beams() throws IOException {
        Delivery delivery = exportData.delivery();
        List<Row> rows = new ArrayList<>();
        for (TreatmentBeam beam : delivery.beams()) {
            BeamGeometry geometry = beam.geometry();
            rows.add(new Row(
                    Integer.toString(beam.number()),
                    degrees(geometry.angle().gantryDeg()) + (beam.isArc() ? "–" + degrees(beam.lastGantryDeg()) : ""),
                    degrees(geometry.angle().couchDeg()),
                    degrees(geometry.collimatorDeg()),
                    Decimals.plain(geometry.energyMv()) + (geometry.unflattened() ? " FFF" : " MV"),
                    triple(geometry.isocenterMm(), 1, ", "),
                    Integer.toString(beam.shapes().length),
                    Decimals.fixed(beam.mu(), 1)));
        }
        rows.add(new Row(
                "Total",
                "",
                "",
                "",
                "",
                "",
                Integer.toString(delivery.segmentCount()),
                Decimals.fixed(delivery.mu(), 1)));
        flow.table(
                new double[] {35, -65, -45, -58, -50, -126, -60, -60},
                List.of(
                        "Beam",
                        "Gantry",
                        "Couch",
                        "Collimator",
                        "Energy",
                        "Isocentre x, y, z in mm",
                        "Segments",
                        delivery.calibrated() ? "MU" : "MU (nominal)"),
                rows);
    }

    /** The beams' jaws, distances and doses. */
    void setUp() throws IOException {
        boolean xJaws = exportData.delivery().machine().limits().xJaws();
        int voxel = exportData.referenceVoxel();
        double[] beamsGy = exportData.beamsGy(voxel);
        List<Row> rows = new ArrayList<>();
        for (TreatmentBeam beam : exportData.delivery().beams()) {
            Rectangle jaws = beam.points().stream()
                    .map(ControlPoint::jaws)
                    .reduce(Rectangle::around)
                    .orElseThrow();
            OptionalDouble ssdMm = Skin.ssdMm(exportData.patientCase(), beam.geometry());
            boolean moving =
                    beam.points().stream().anyMatch(point -> !point.jaws().equals(jaws));
            rows.add(new Row(
                    Integer.toString(beam.number()),
                    xJaws ? rounded(jaws.x1Mm(), 1) : "none",
                    xJaws ? rounded(jaws.x2Mm(), 1) : "none",
                    rounded(jaws.y1Mm(), 1),
                    rounded(jaws.y2Mm(), 1),
                    moving ? "tracking" : "fixed",
                    ssdMm.isPresent() ? Decimals.fixed(ssdMm.getAsDouble(), 0) : "unknown",
                    Decimals.fixed(beamsGy[beam.number() - 1], 3)));
        }
        flow.table(
                new double[] {35, -60, -60, -60, -60, -70, -74, -80},
                List.of("Beam", "X1, mm", "X2, mm", "Y1, mm", "Y2, mm", "Jaws", "SSD, mm", "Dose, Gy"),
                rows);
        flow.paragraph(
                "Jaws are at the isocentre plane; those that track the segments are given at their widest. The dose is at "
                        + triple(exportData.patientCase().grid().centreMm(voxel), 1, ", ") + " mm.",
                Style.SMALL);
    }

    static String angle(BeamAngle angle) {
        return degrees(angle.gantryDeg())
                + (angle.couchDeg() == 0 ? "" : " (couch " + degrees(angle.couchDeg()) + ")")
                + angle.suffix();
    }

    private static String degrees(double degrees) {
        return rounded(degrees, 1) + "°";
    }

    private static String triple(Vec3 v, int places, String between) {
        return String.join(between, rounded(v.x(), places), rounded(v.y(), places), rounded(v.z(), places));
    }

    private static String rounded(double value, int places) {
        return Decimals.plain(Double.parseDouble(Decimals.fixed(value, places)));
    }

    /** Rounded down, so that only the whole reads as 100 %. */
    static String share(double share) {
        return Decimals.plain(Math.floor(1000 * share) / 10) + " %";
    }

    private static String listed(String lead, Stream<String> items) {
        String joined = items.collect(Collectors.joining(", "));
        return joined.isEmpty() ? "" : lead + joined;
    }
}
