package apertura.io.dicom;

import apertura.delivery.Delivery;
import apertura.delivery.Skin;
import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.Uids;
import apertura.io.goals.DefinitionLines;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Definition;
import apertura.model.Note;
import apertura.model.Rectangle;
import apertura.model.Target;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The RT Plan. Step-and-shoot beams are STATIC: each shape has two control points, and nothing moves between them. An arc is DYNAMIC. */
final class RtPlan {
    static final String CREATOR = "APERTURA";
    private static final String NONE = "NONE";

    private final ExportData exportData;
    private final Delivery delivery;
    private final int referenceVoxel;
    private final String referenceUid;

    RtPlan(ExportData exportData, Uids uids) {
        referenceUid = uids.of("POINT", 1);
        this.exportData = exportData;
        delivery = exportData.delivery();
        referenceVoxel = exportData.referenceVoxel();
    }

    DataSet content(Study study, AnatomyFiles anatomy) {
        DataSet content = new DataSet();
        List<Definition> overrides = exportData.unstatedOverrides();
        if (!overrides.isEmpty()) {
            content.text(Tag.PRIVATE_CREATOR, CREATOR).lines(Tag.DENSITY_OVERRIDES, DefinitionLines.format(overrides));
        }
        return content.text(Tag.RT_PLAN_LABEL, exportData.planName())
                .text(Tag.RT_PLAN_NAME, exportData.planName())
                .text(Tag.RT_PLAN_DESCRIPTION, description())
                .text(Tag.RT_PLAN_DATE, study.date())
                .text(Tag.RT_PLAN_TIME, study.time())
                .text(Tag.PLAN_INTENT, "RESEARCH")
                .text(Tag.RT_PLAN_GEOMETRY, "PATIENT")
                .items(Tag.DOSE_REFERENCE_SEQUENCE, doseReferences(anatomy))
                .item(Tag.FRACTION_GROUP_SEQUENCE, fractionGroup())
                .items(
                        Tag.BEAM_SEQUENCE,
                        delivery.beams().stream().map(this::beam).toList())
                .item(
                        Tag.PATIENT_SETUP_SEQUENCE,
                        new DataSet()
                                .integers(Tag.PATIENT_SETUP_NUMBER, 1)
                                .text(
                                        Tag.PATIENT_POSITION,
                                        exportData
                                                .patientCase()
                                                .patient()
                                                .position()
                                                .name()))
                .item(
                        Tag.REFERENCED_STRUCTURE_SET_SEQUENCE,
                        anatomy.structureSet().reference())
                .text(Tag.APPROVAL_STATUS, "UNAPPROVED");
    }

    /** Whole notes, as many as the attribute holds. */
    private String description() {
        String more = " Further notes are in the RT Dose's Image Comments.";
        String text = ExportData.RESEARCH_ONLY;
        for (Note note : exportData.notes()) {
            String longer = text + " " + note;
            if ((longer + more).getBytes(StandardCharsets.UTF_8).length > Vr.ST.longest) {
                return text + more;
            }
            text = longer;
        }
        return text;
    }

    /** The prescriptions, and the point at which each beam's dose is stated. */
    private List<DataSet> doseReferences(AnatomyFiles anatomy) {
        List<DataSet> items = new ArrayList<>();
        // The rest of a course is to give its share of each prescription.
        double share = (double) exportData.saved().plan().fractions()
                / exportData.saved().plan().courseFractions();
        for (Target target : exportData.evaluation().targets()) {
            // A target that the plan's structure set lacks can only be named.
            items.add(anatomy.roiNumber(target.structure())
                    .map(number -> new DataSet()
                            .text(Tag.DOSE_REFERENCE_STRUCTURE_TYPE, "VOLUME")
                            .integers(Tag.REFERENCED_ROI_NUMBER, number))
                    .orElseGet(() -> new DataSet().text(Tag.DOSE_REFERENCE_STRUCTURE_TYPE, "SITE"))
                    .integers(Tag.DOSE_REFERENCE_NUMBER, items.size() + 1)
                    .text(Tag.DOSE_REFERENCE_DESCRIPTION, target.structure().name())
                    .text(Tag.DOSE_REFERENCE_TYPE, "TARGET")
                    .decimals(Tag.TARGET_PRESCRIPTION_DOSE, share * target.prescriptionGy()));
        }
        Vec3 point = exportData.patientCase().grid().centreMm(referenceVoxel);
        items.add(new DataSet()
                .integers(Tag.DOSE_REFERENCE_NUMBER, items.size() + 1)
                .text(Tag.DOSE_REFERENCE_UID, referenceUid)
                .text(Tag.DOSE_REFERENCE_STRUCTURE_TYPE, "COORDINATES")
                .decimals(Tag.DOSE_REFERENCE_POINT_COORDINATES, point.x(), point.y(), point.z())
                .text(Tag.DOSE_REFERENCE_DESCRIPTION, "Beam dose point")
                .text(Tag.DOSE_REFERENCE_TYPE, "TARGET"));
        return items;
    }

    private DataSet fractionGroup() {
        double[] beamsGy = exportData.beamsGy(referenceVoxel);

        return new DataSet()
                .integers(Tag.FRACTION_GROUP_NUMBER, 1)
                .integers(
                        Tag.NUMBER_OF_FRACTIONS_PLANNED,
                        exportData.saved().plan().fractions())
                .integers(Tag.NUMBER_OF_BEAMS, delivery.beams().size())
                .integers(Tag.NUMBER_OF_BRACHY_APPLICATION_SETUPS, 0)
                .items(
                        Tag.REFERENCED_BEAM_SEQUENCE,
                        delivery.beams().stream()
                                .map(beam -> new DataSet()
                                        .integers(Tag.REFERENCED_BEAM_NUMBER, beam.number())
                                        .decimals(Tag.BEAM_METERSET, beam.mu())
                                        .text(Tag.REFERENCED_DOSE_REFERENCE_UID, referenceUid)
                                        .decimals(Tag.BEAM_DOSE, beamsGy[beam.number() - 1]))
                                .toList());
    }

    private DataSet beam(TreatmentBeam beam) {

        BeamAngle angle = beam.geometry().angle();
        DataSet leaves = device("MLCX")
                .integers(Tag.NUMBER_OF_LEAF_JAW_PAIRS, beam.leafPairs())
                .decimals(Tag.LEAF_POSITION_BOUNDARIES, beam.leafBoundariesMm());
        return new DataSet()
                .integers(Tag.BEAM_NUMBER, beam.number())
                .text(
                        Tag.BEAM_NAME,
                        "B" + beam.number() + " G" + Decimals.plain(BeamReader.tidy(angle.gantryDeg()))
                                + (beam.isArc() ? "-" + Decimals.plain(BeamReader.tidy(beam.lastGantryDeg())) : "")
                                + (angle.couchDeg() == 0
                                        ? ""
                                        : " T" + Decimals.plain(BeamReader.tidy(angle.couchDeg()))))
                .text(Tag.BEAM_DESCRIPTION, exportData.monitorUnitNote())
                .text(Tag.BEAM_TYPE, beam.isArc() ? "DYNAMIC" : "STATIC")
                .text(Tag.RADIATION_TYPE, "PHOTON")
                .text(Tag.TREATMENT_DELIVERY_TYPE, "TREATMENT")
                .whole(Tag.TREATMENT_MACHINE_NAME, delivery.machine().name())
                .text(Tag.PRIMARY_DOSIMETER_UNIT, "MU")
                .decimals(Tag.SOURCE_AXIS_DISTANCE, beam.geometry().sadMm())
                .items(
                        Tag.BEAM_LIMITING_DEVICE_SEQUENCE,
                        onThisHead(
                                device("ASYMX").integers(Tag.NUMBER_OF_LEAF_JAW_PAIRS, 1),
                                device("ASYMY").integers(Tag.NUMBER_OF_LEAF_JAW_PAIRS, 1),
                                leaves))
                .item(
                        Tag.PRIMARY_FLUENCE_MODE_SEQUENCE,
                        beam.geometry().unflattened()
                                ? new DataSet()
                                        .text(Tag.FLUENCE_MODE, "NON_STANDARD")
                                        .text(Tag.FLUENCE_MODE_ID, "FFF")
                                : new DataSet().text(Tag.FLUENCE_MODE, "STANDARD"))
                .integers(Tag.NUMBER_OF_WEDGES, 0)
                .integers(Tag.NUMBER_OF_COMPENSATORS, 0)
                .integers(Tag.NUMBER_OF_BOLI, 0)
                .integers(Tag.NUMBER_OF_BLOCKS, 0)
                .decimals(Tag.FINAL_CUMULATIVE_METERSET_WEIGHT, 1)
                .integers(Tag.NUMBER_OF_CONTROL_POINTS, beam.points().size())
                .items(Tag.CONTROL_POINT_SEQUENCE, controlPoints(beam))
                .integers(Tag.REFERENCED_PATIENT_SETUP_NUMBER, 1);
    }

    private List<DataSet> controlPoints(TreatmentBeam beam) {
        List<DataSet> points = new ArrayList<>();
        boolean arc = beam.isArc();
        for (int p = 0; p < beam.points().size(); p++) {
            DataSet point = controlPoint(p, beam.points().get(p));
            if (p == 0 || arc) {
                // A direction holds for the interval that follows.
                point.decimals(
                                Tag.GANTRY_ANGLE,
                                BeamReader.tidy(beam.points().get(p).gantryDeg()))
                        .text(
                                Tag.GANTRY_ROTATION_DIRECTION,
                                beam.turnDeg(p) == 0 ? NONE : beam.turnDeg(p) > 0 ? "CW" : "CC");
            }
            points.add(point);
        }
        BeamGeometry geometry = beam.geometry();
        Vec3 isocentre = geometry.isocenterMm();
        points.get(0)
                .decimals(Tag.NOMINAL_BEAM_ENERGY, geometry.energyMv())
                .decimals(Tag.DOSE_RATE_SET, delivery.machine().speeds().doseRateMuPerMin())
                .decimals(Tag.BEAM_LIMITING_DEVICE_ANGLE, BeamReader.tidy(geometry.collimatorDeg()))
                .text(Tag.BEAM_LIMITING_DEVICE_ROTATION_DIRECTION, NONE)
                .decimals(
                        Tag.PATIENT_SUPPORT_ANGLE,
                        BeamReader.tidy(geometry.angle().couchDeg()))
                .text(Tag.PATIENT_SUPPORT_ROTATION_DIRECTION, NONE)
                .decimals(Tag.TABLE_TOP_ECCENTRIC_ANGLE, 0)
                .text(Tag.TABLE_TOP_ECCENTRIC_ROTATION_DIRECTION, NONE)
                .empty(
                        Tag.TABLE_TOP_VERTICAL_POSITION,
                        Tag.TABLE_TOP_LONGITUDINAL_POSITION,
                        Tag.TABLE_TOP_LATERAL_POSITION)
                .decimals(Tag.ISOCENTER_POSITION, isocentre.x(), isocentre.y(), isocentre.z());
        Skin.ssdMm(exportData.patientCase(), geometry)
                .ifPresent(ssdMm -> points.get(0).decimals(Tag.SOURCE_TO_SURFACE_DISTANCE, ssdMm));
        return points;
    }

    private DataSet controlPoint(int index, ControlPoint point) {
        Rectangle jaws = point.jaws();
        double[] banks = DoubleStream.concat(Arrays.stream(point.leftMm()), Arrays.stream(point.rightMm()))
                .toArray();
        return new DataSet()
                .integers(Tag.CONTROL_POINT_INDEX, index)
                .decimals(Tag.CUMULATIVE_METERSET_WEIGHT, point.share())
                // A record system counts the beam's dose at the point that follows the targets, in step with the
                // monitor units.
                .item(
                        Tag.REFERENCED_DOSE_REFERENCE_SEQUENCE,
                        new DataSet()
                                .integers(
                                        Tag.REFERENCED_DOSE_REFERENCE_NUMBER,
                                        exportData.evaluation().targets().size() + 1)
                                .decimals(Tag.CUMULATIVE_DOSE_REFERENCE_COEFFICIENT, point.share()))
                .items(
                        Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE,
                        onThisHead(
                                device("ASYMX").decimals(Tag.LEAF_JAW_POSITIONS, jaws.x1Mm(), jaws.x2Mm()),
                                device("ASYMY").decimals(Tag.LEAF_JAW_POSITIONS, jaws.y1Mm(), jaws.y2Mm()),
                                device("MLCX").decimals(Tag.LEAF_JAW_POSITIONS, banks)));
    }

    private List<DataSet> onThisHead(DataSet xJaws, DataSet yJaws, DataSet leaves) {
        return delivery.machine().limits().xJaws() ? List.of(xJaws, yJaws, leaves) : List.of(yJaws, leaves);
    }

    private static DataSet device(String type) {
        return new DataSet().text(Tag.RT_BEAM_LIMITING_DEVICE_TYPE, type);
    }
}
