package apertura.io.hdf5;

import apertura.io.caseassembly.Names;
import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.goals.DefinitionLines;
import apertura.model.BadInputException;
import apertura.model.BeamGeometry;
import apertura.model.BeamSetUp;
import apertura.model.Clinic;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Rectangle;
import apertura.model.Tilt;
import apertura.model.TreatmentBeam;
import io.jhdf.api.WritableGroup;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The clinic's UIDs, plans and doses in a case file. */
final class ClinicGroup {
    private static final String NAME = "clinic";
    /** A control point's share, gantry angle and four jaws come before its leaves. */
    private static final int BEFORE_LEAVES = 6;

    /** How files before 0.3.0 mark a beam without a flattening filter, among its extras. */
    private static final String FORMERLY_UNFLATTENED = "unflattened or other special fluence";

    /** And one with a bolus. */
    private static final String FORMER_BOLUS = "bolus";

    private ClinicGroup() {}

    static void write(WritableGroup root, Clinic clinic, boolean compress) {
        if (clinic.equals(Clinic.NONE)) {
            return;
        }
        WritableGroup group = root.putGroup(NAME);
        CaseWriter.text(group, "ctSeriesUid", clinic.ctSeriesUid());
        CaseWriter.text(group, "structureSetUid", clinic.structureSetUid());
        LongText.put(
                group,
                "obstacles",
                clinic.obstacles().stream()
                        .map(obstacle -> obstacle.structure() + "\t" + obstacle.cause())
                        .collect(Collectors.joining("\n")));
        // An attribute could not hold a thousand UIDs.
        LateDataset.put(
                group,
                "ctSliceUids",
                false,
                () -> String.join("\n", clinic.ctSliceUids()).getBytes(StandardCharsets.US_ASCII));
        for (int p = 0; p < clinic.plans().size(); p++) {
            write(group.putGroup(Integer.toString(p)), clinic.plans().get(p), compress);
        }
    }

    private static void write(WritableGroup group, ClinicPlan plan, boolean compress) {
        CaseWriter.text(group, "name", plan.name());
        CaseWriter.text(group, "label", plan.label());
        CaseWriter.text(group, "uid", plan.uid());
        CaseWriter.text(group, "patientPosition", plan.position().name());
        LongText.put(group, "notes", Note.join("\n", plan.notes()));
        LongText.put(group, "definitions", DefinitionLines.format(plan.overrides()));
        group.putAttribute("fractions", plan.fractions());
        LateDataset.put(
                group,
                "prescriptionsGy",
                false,
                () -> plan.prescriptionsGy().stream().mapToDouble(gy -> gy).toArray());
        DoseGrid dose = plan.dose();
        if (dose != null) {
            Grid grid = dose.grid();
            float[][][] gy = new float[grid.nz()][grid.ny()][];
            for (int line = 0; line < grid.nz() * grid.ny(); line++) {
                gy[line / grid.ny()][line % grid.ny()] =
                        Arrays.copyOfRange(dose.gy(), line * grid.nx(), (line + 1) * grid.nx());
            }
            CaseWriter.place(
                    group.putDataset("doseGy", gy, LateDataset.options(compress, 1, grid.ny(), grid.nx())), grid);
            LateDataset.put(group, "planesMm", false, dose::planesMm);
        }
        for (int b = 0; b < plan.beams().size(); b++) {
            TreatmentBeam beam = plan.beams().get(b);
            WritableGroup node = group.putGroup(Integer.toString(b));
            CaseWriter.geometry(node, beam.geometry());
            CaseWriter.text(node, "name", beam.name());
            LongText.put(node, "extras", String.join("\n", beam.extras()));
            node.putAttribute("number", beam.number());
            node.putAttribute("fractions", beam.fractions());
            node.putAttribute("leavesAlongY", beam.leavesAlongY() ? 1 : 0);
            if (Double.isFinite(beam.mu())) {
                node.putAttribute("mu", beam.mu());
            }
            LateDataset.put(node, "leafBoundariesMm", false, beam::leafBoundariesMm);
            write(node, beam.setUp());
            LateDataset.put(
                    node,
                    "controlPoints",
                    compress,
                    () -> beam.points().stream()
                            .flatMap(point -> Stream.of(
                                    new double[] {point.share(), point.gantryDeg()},
                                    point.jaws().sidesMm(),
                                    point.leftMm(),
                                    point.rightMm()))
                            .flatMapToDouble(Arrays::stream)
                            .toArray());
        }
    }

    private static void write(WritableGroup node, BeamSetUp setUp) {
        Tilt tilt = setUp.tilt();
        if (!setUp.describe().isEmpty()) {
            CaseWriter.text(node, "patientPosition", Objects.toString(setUp.position(), ""));
            node.putAttribute("eccentricDeg", tilt.eccentricDeg());
            node.putAttribute("pitchDeg", tilt.pitchDeg());
            node.putAttribute("rollDeg", tilt.rollDeg());
            node.putAttribute("gantryPitchDeg", tilt.gantryPitchDeg());
            node.putAttribute("bolus", setUp.bolus() ? 1 : 0);
            node.putAttribute("coneMm", setUp.coneMm());
            LateDataset.put(node, "secondLayerMm", false, setUp::secondLayerMm);
        }
    }

    private static BeamSetUp setUp(HdfNode node, boolean formerBolus) {
        return new BeamSetUp(
                PatientPosition.of(node.text("patientPosition", "")).orElse(null),
                new Tilt(
                        node.number("eccentricDeg", 0),
                        node.number("pitchDeg", 0),
                        node.number("rollDeg", 0),
                        node.number("gantryPitchDeg", 0)),
                formerBolus || node.number("bolus", 0) != 0,
                node.number("coneMm", 0),
                node.has("secondLayerMm") ? doubles(node, "secondLayerMm") : new double[0]);
    }

    static Clinic read(HdfNode root) {
        if (!root.has(NAME) || !root.get(NAME).isGroup() || !root.get(NAME).has("ctSliceUids")) {
            return Clinic.NONE;
        }
        HdfNode group = root.get(NAME);
        int[] uids = group.get("ctSliceUids").numbers().all().ints();
        return new Clinic(
                group.text("ctSeriesUid", ""),
                new String(uids, 0, uids.length).lines().toList(),
                group.text("structureSetUid", ""),
                CaseReader.numbered(group).stream()
                        .map(node -> Faults.in(node, () -> plan(node)))
                        .toList(),
                LongText.get(group, "obstacles", "")
                        .lines()
                        .map(line -> line.split("\t", 2))
                        .map(parts -> new Clinic.Obstacle(parts.length > 1 ? parts[0] : "", parts[parts.length - 1]))
                        .toList());
    }

    private static ClinicPlan plan(HdfNode node) {
        DoseGrid dose = null;
        if (node.has("doseGy")) {
            Grid grid = CaseReader.cubeGrid(node.get("doseGy"));
            Limits.reserve(8L * grid.voxelCount(), "a dose");
            dose = new DoseGrid(
                    grid,
                    doubles(node, "planesMm"),
                    node.get("doseGy").numbers().all().floats());
        }
        return new ClinicPlan(
                node.text("name", ""),
                node.text("label", ""),
                node.text("uid", ""),
                Names.position(node.text("patientPosition")),
                node.integers("fractions", 1)[0],
                Arrays.stream(doubles(node, "prescriptionsGy")).boxed().toList(),
                CaseReader.numbered(node).stream().map(ClinicGroup::beam).toList(),
                dose,
                LongText.notes(node),
                DefinitionLines.of(LongText.get(node, "definitions", "")).definitions());
    }

    private static TreatmentBeam beam(HdfNode node) {
        double[] boundaries = doubles(node, "leafBoundariesMm");
        double[] values = doubles(node, "controlPoints");
        List<String> extras =
                new ArrayList<>(LongText.get(node, "extras", "").lines().toList());
        BeamSetUp setUp = setUp(node, extras.remove(FORMER_BOLUS));
        int pairs = Math.max(0, boundaries.length - 1) + setUp.secondLayerPairs();
        int width = BEFORE_LEAVES + 2 * pairs;
        if (values.length % width != 0) {
            throw new BadInputException(node + " does not have " + width + " values for each control point");
        }
        List<ControlPoint> points = new ArrayList<>();
        for (int at = 0; at < values.length; at += width) {
            points.add(new ControlPoint(
                    values[at],
                    values[at + 1],
                    Rectangle.of(Arrays.copyOfRange(values, at + 2, at + BEFORE_LEAVES)),
                    Arrays.copyOfRange(values, at + BEFORE_LEAVES, at + BEFORE_LEAVES + pairs),
                    Arrays.copyOfRange(values, at + BEFORE_LEAVES + pairs, at + width)));
        }

        BeamGeometry geometry = CaseReader.geometry(node);
        boolean unflattened = extras.remove(FORMERLY_UNFLATTENED) || geometry.unflattened();
        return new TreatmentBeam(
                node.integers("number", 1)[0],
                node.text("name", ""),
                geometry.withEnergy(geometry.energyMv(), unflattened),
                node.number("mu", Double.NaN),
                node.integers("fractions", 1)[0],
                extras,
                boundaries,
                node.number("leavesAlongY", 0) != 0,
                points,
                setUp);
    }

    private static double[] doubles(HdfNode node, String name) {
        return node.get(name).numbers().all().doubles();
    }
}
