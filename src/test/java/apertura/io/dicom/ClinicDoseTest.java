package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.delivery.Fields;
import apertura.evaluation.check.SecondCheck;
import apertura.io.goals.DefinitionLines;
import apertura.io.hdf5.CaseFile;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Rectangle;
import apertura.model.Structure;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import apertura.structures.Definitions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dose of what clinics' plans and structure sets hold, against symmetry, geometry or the same thing stated otherwise. */
class ClinicDoseTest {
    @TempDir
    Path folder;

    private WaterBox box() {
        return new WaterBox(folder);
    }

    private static void assertSame(DoseGrid expected, DoseGrid actual) {
        assertArrayEquals(expected.gy(), actual.gy(), (float) (0.002 * expected.maxGy()));
    }

    private static void assertNoted(List<Note> notes, String part) {
        assertTrue(notes.toString().contains(part), notes.toString());
    }

    private WaterBox arc(double fromDeg, double toDeg, String direction) {
        WaterBox box = box();
        box.first.decimals(Tag.GANTRY_ANGLE, fromDeg).text(Tag.GANTRY_ROTATION_DIRECTION, direction);
        box.last.decimals(Tag.GANTRY_ANGLE, toDeg);
        return box;
    }

    @ParameterizedTest
    @CsvSource({
        "181,179,CW,358",
        "179,181,CC,-358",
        "180,180,CW,360",
        "260,100,CW,200",
        "260,100,CC,-160",
        "0,180,CC,-180",
        "0,180,CW,180",
        "350,10,CW,20",
        "0,0,NONE,0"
    })
    void theDirectionDecidesTheGantrysWay(double fromDeg, double toDeg, String direction, double turnDeg) {
        TreatmentBeam beam = arc(fromDeg, toDeg, direction)
                .open()
                .clinic()
                .plans()
                .get(0)
                .beams()
                .get(0);
        assertEquals(
                turnDeg,
                IntStream.range(0, beam.points().size())
                        .mapToDouble(beam::turnDeg)
                        .sum(),
                1e-3);
        assertEquals(turnDeg == 0 ? 0 : 100 / Math.abs(turnDeg), beam.mostMuPerDeg(), 1e-4);
    }

    @Test
    void aWholeTurnGivesTheSameDoseOnEverySide() {
        DoseGrid dose = arc(180, 180, "CW").check().dose();
        for (double[] xy : new double[][] {{0, -62}, {62, 0}, {-62, 0}}) {
            assertEquals(1, dose.at(xy[0], xy[1], 0) / dose.at(0, 62, 0), 0.01);
        }
        assertTrue(arc(0, 90, "NONE").refusal().contains("Gantry Rotation Direction"));
    }

    @ParameterizedTest
    @CsvSource({"8, stand still", "6, runs against"})
    void amongManyControlPointsNoStepIsAWholeTurn(double oddDeg, String said) {
        WaterBox box = arc(0, 22, "CW");
        List<DataSet> points = new ArrayList<>(List.of(box.first));
        IntStream.range(1, 11)
                .forEach(p -> points.add(new DataSet()
                        .decimals(Tag.CUMULATIVE_METERSET_WEIGHT, p / 11.0)
                        .decimals(Tag.GANTRY_ANGLE, p == 5 ? oddDeg : 2 * p)));
        points.add(box.last);
        box.beam.items(Tag.CONTROL_POINT_SEQUENCE, points);
        ClinicPlan plan = box.open().clinic().plans().get(0);
        assertEquals(12, plan.beams().get(0).points().size());
        assertNoted(plan.notes(), said);
    }

    /**
     * Where the source lies for a patient who is head first and supine, with the gantry upright. Pitch raises the head, so the
     * source is seen towards it; roll lowers the left side; gantry pitch swings the source away from the gantry.
     */
    @ParameterizedTest
    @CsvSource({"TABLE_TOP_PITCH_ANGLE,0,0.5", "TABLE_TOP_ROLL_ANGLE,-0.5,0", "GANTRY_PITCH_ANGLE,0,-0.5"})
    void theBeamTurnsWithTheTableAndTheGantry(Tag angle, double sourceX, double sourceZ) {
        WaterBox box = box();
        WaterBox.put(box.first, angle, 30);
        Case patientCase = box.open();
        Vec3 source = Fields.of(patientCase, patientCase.clinic().plans().get(0), Machine.GENERIC)
                .get(0)
                .geometry()
                .axes(PatientPosition.HFS)
                .toSource();
        assertEquals(
                0, source.minus(new Vec3(sourceX, -Math.sqrt(0.75), sourceZ)).length(), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"TABLE_TOP_ECCENTRIC_ANGLE,30,PATIENT_SUPPORT_ANGLE,30", "TABLE_TOP_ROLL_ANGLE,350,GANTRY_ANGLE,70"})
    void twoAnglesAboutOneAxisAreAlike(Tag angle, double degrees, Tag other, double otherDegrees) {
        WaterBox one = arc(60, 60, "NONE");
        WaterBox two = arc(60, other == Tag.GANTRY_ANGLE ? otherDegrees : 60, "NONE");
        WaterBox.put(one.first, angle, degrees);
        WaterBox.put(two.first, other, otherDegrees);
        List.of(one, two).forEach(box -> box.xJaws.decimals(Tag.LEAF_JAW_POSITIONS, -5, 30));
        assertSame(two.check().dose(), one.check().dose());
    }

    @ParameterizedTest
    @CsvSource({"HFDL,-1,0", "HFDR,1,0", "FFDL,-1,0", "FFP,0,1", "HFS,0,-1"})
    void anUprightBeamEntersThroughTheUpperSideWhicheverFileGivesThePosition(
            PatientPosition position, int upX, int upY) {
        WaterBox scanned = box();
        scanned.slices.forEach(slice -> slice.text(Tag.PATIENT_POSITION, position.name()));
        scanned.setUp.empty(Tag.PATIENT_POSITION);
        WaterBox planned = box();
        planned.setUp.text(Tag.PATIENT_POSITION, position.name());
        List.of(scanned, planned).forEach(box -> box.xJaws.decimals(Tag.LEAF_JAW_POSITIONS, -10, 30));
        DoseGrid dose = scanned.check().dose();
        assertTrue(dose.at(60 * upX, 60 * upY, 0) > 1.5 * dose.at(-60 * upX, -60 * upY, 0));
        assertSame(dose, planned.check().dose());
    }

    @Test
    void aConeLetsThroughItsCircle() {
        WaterBox box = box();
        DataSet geometry = box.applicator(new DataSet().text(Tag.APPLICATOR_TYPE, "PHOTON_CIRC"), "SYM_CIRCULAR", 30);
        TreatmentBeam beam = box.open().clinic().plans().get(0).beams().get(0);
        assertEquals(
                Math.PI * 225,
                beam.opening(beam.points().get(0)).stream()
                        .mapToDouble(r -> (r.x2Mm() - r.x1Mm()) * (r.y2Mm() - r.y1Mm()))
                        .sum(),
                1e-6);
        DoseGrid dose = box.check().dose();
        assertEquals(0.5, dose.at(15 / Math.sqrt(2), 0, 15 / Math.sqrt(2)) / dose.at(0, 0, 0), 0.07);
        assertTrue(dose.at(18, 0, 18) < 0.05 * dose.at(0, 0, 0));
        geometry.empty(Tag.APPLICATOR_OPENING);
        assertTrue(box.refusal().contains("applicator"));
    }

    @ParameterizedTest
    @CsvSource({"MLCX1,MLCX2", "MLCX,MLCX"})
    void twoLayersLeaveOpenWhatBothDo(String upper, String lower) {
        WaterBox box = box();
        box.beam.items(
                Tag.BEAM_LIMITING_DEVICE_SEQUENCE,
                List.of(WaterBox.leaves(upper, -20, 0, 20), WaterBox.leaves(lower, -30, -10, 10, 30)));
        box.first.items(
                Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE,
                List.of(Exported.device(lower, 70, -30, -10, 70, 30, 40), Exported.device(upper, -20, -20, 20, 20)));
        Case patientCase = box.open();
        TreatmentBeam beam = patientCase.clinic().plans().get(0).beams().get(0);
        assertEquals(
                List.of(new Rectangle(-20, 20, -10, 0), new Rectangle(-20, 20, 0, 10), new Rectangle(-10, 20, 10, 20)),
                beam.opening(beam.points().get(0)));
        DoseGrid dose = WaterBox.check(patientCase).dose();
        assertTrue(dose.at(-28, 0, 0) < 0.1 * dose.at(0, 0, 0) && dose.at(0, 0, -18) < 0.1 * dose.at(0, 0, 0));
    }

    @Test
    void theEnhancedFormOfTheJawsGivesTheSameDose() {
        WaterBox classic = box();
        classic.xJaws.decimals(Tag.LEAF_JAW_POSITIONS, -5, 30);
        WaterBox box = box();
        box.first.empty(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE);
        assertTrue(box.refusal().contains("no jaws or leaves bound"));
        box.beam.items(
                Tag.ENHANCED_RT_BEAM_LIMITING_DEVICE_SEQUENCE,
                List.of(WaterBox.enhancedDevice(1, "130330", 0), WaterBox.enhancedDevice(2, "130330", 90)));
        assertTrue(box.refusal().contains("the first control point lacks"));
        box.first.items(
                Tag.ENHANCED_RT_BEAM_LIMITING_OPENING_SEQUENCE,
                List.of(WaterBox.opening(1, -5, 30), WaterBox.opening(2, -20, 20)));
        assertSame(classic.check().dose(), box.check().dose());
    }

    @Test
    void aBeamWithoutMonitorUnitsIsLeftOutAndOneThatGivesNoDoseIsNamed() {
        WaterBox box = box();
        DoseGrid alone = box.check().dose();
        box.secondBeam(90).integers(Tag.NUMBER_OF_WEDGES, 1);
        SecondCheck check = box.check();
        assertSame(alone, check.dose());
        assertNoted(check.notes(), "Beam 2 has no monitor units, so it is left out");
        box.secondBeam(90);
        box.group.items(Tag.REFERENCED_BEAM_SEQUENCE, List.of(box.meterset, WaterBox.meterset(2, 50)));
        assertFalse(box.check().notes().toString().contains("gives no dose"));
        box.first.decimals(Tag.ISOCENTER_POSITION, 200, 0, 0);
        assertNoted(
                box.check().notes(),
                "Beam 1 has 100.0 MU but gives no dose beyond leakage and scatter: it misses the body");
        box.first.items(Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE, List.of(Exported.device("X", 0, 0), box.yJaws));
        assertNoted(box.check().notes(), "never open");
        box.last.decimals(Tag.CUMULATIVE_METERSET_WEIGHT, 0);
        assertTrue(box.refusal().contains("must rise from 0"));
    }

    @ParameterizedTest
    @CsvSource({"1.2.246.352.70.1.70,0", "2.16.840.1.114493.1.2.1.4.1.1.481.5,0", "1.2.999.1,1"})
    void aPlanOfAPrivateClassIsListed(String classUid, int stops) throws IOException {
        WaterBox box = box();
        Path files = box.write();
        Files.write(
                files.resolve("rp"),
                box.plan
                        .text(Tag.SOP_CLASS_UID, classUid)
                        .text(Tag.MODALITY, "RTPLAN")
                        .toFile(new Instance(Instance.Kind.RTPLAN, "", Exported.PLAN, 1), StandardCharsets.US_ASCII));
        ClinicPlan plan = Exported.open(files).clinic().plans().get(0);
        assertEquals(100, plan.mu());
        assertEquals(stops, plan.beams().get(0).extras().size());
    }

    @Test
    void aSumOfPlansIsADoseOfItsOwn() {
        Exported.whole(folder);
        Exported.write(
                folder.resolve("rd"),
                Instance.Kind.RTDOSE,
                "1.9",
                Exported.dose(-12, 12)
                        .text(Tag.DOSE_SUMMATION_TYPE, "MULTI_PLAN")
                        .items(
                                Tag.REFERENCED_RT_PLAN_SEQUENCE,
                                List.of(Exported.link(Exported.PLAN), Exported.link("1.8"))));
        List<ClinicPlan> plans = Exported.open(folder).clinic().plans();
        assertEquals(55, plans.get(0).dose().at(10, 0, 0), 1e-3);
        assertEquals(
                List.of(0, 2), plans.stream().map(plan -> plan.beams().size()).toList());
        assertNoted(plans.get(0).notes(), "a sum of 2 plans");
    }

    /** Z/A is 0.466 for steel, 0.482 for aluminium and 0.555 for water. */
    @ParameterizedTest
    @CsvSource({"8,0.466", "2.7,0.482", "0.3,0.555"})
    void aMassDensityBecomesAnElectronDensity(double mass, double zOverA) {
        WaterBox box = box();
        box.region("Insert", WaterBox.box(-9, 9, -9, 9), "ORGAN")
                .item(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE, WaterBox.property("REL_MASS_DENSITY", mass));
        assertEquals(
                mass * zOverA / 0.555, box.open().structure("Insert").traits().density(), 0.01);
    }

    @Test
    void aMaterialWithoutADensityStopsTheDoseUntilItIsGivenOne() {
        WaterBox box = box();
        box.region("Hip", WaterBox.box(-9, 9, -9, 9), "ORGAN")
                .item(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE, WaterBox.property("REL_STOP_RATIO", 3));
        assertTrue(box.refusal().contains("REL_STOP_RATIO"));
        assertEquals(
                box().gy(0, 40, 0),
                WaterBox.check(Definitions.add(
                                box.open(), DefinitionLines.of("Hip: density 1").definitions()))
                        .dose()
                        .at(0, 40, 0),
                1e-4);
    }

    @Test
    void aCouchBeyondTheImageAbsorbsAsOneWithinItDoes() {
        WaterBox narrow = arc(180, 180, "NONE");
        WaterBox wide = arc(180, 180, "NONE");
        double bare = narrow.gy(0, 0, 0);
        wide.slices.clear();
        Arrays.stream(WaterBox.PLANES).forEach(z -> wide.slices.add(WaterBox.slice(z, 72)));
        List.of(narrow, wide)
                .forEach(box -> box.region("Couch", WaterBox.box(-120, 120, 88, 128), "SUPPORT")
                        .item(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE, WaterBox.property("REL_ELEC_DENSITY", 0.7)));
        assertEquals(1, narrow.gy(0, 0, 0) / wide.gy(0, 0, 0), 0.002);
        assertTrue(narrow.gy(0, 0, 0) < 0.93 * bare);
        narrow.observations.get("Couch").empty(Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE);
        assertNoted(narrow.check().notes(), "Couch reaches beyond the CT's field of view");
    }

    @ParameterizedTest
    @CsvSource({"Skin,ORGAN,76", "Body,EXTERNAL,76", "Patient,ORGAN,0"})
    void aRindOrASpeckIsNoBody(String name, String type, double innerMm) {
        WaterBox box = box();
        double gy = box.gy(0, 0, 0);
        box.regions.clear();
        box.region(
                name,
                innerMm == 0
                        ? WaterBox.box(-20, 20, -20, 20)
                        : Stream.of(WaterBox.box(-80, 80, -80, 80), WaterBox.box(-innerMm, innerMm, -innerMm, innerMm))
                                .flatMap(List::stream)
                                .toList(),
                type);
        assertEquals(gy, box.gy(0, 0, 0), 1e-3);
        assertNoted(box.open().provenance().notes(), name + " does not hold the patient's tissue");
    }

    @Test
    void anOutlineThatLeavesOutTissueOrATargetIsDoubted() {
        WaterBox box = box();
        box.region("PTV", WaterBox.box(-8, 8, -60, -40), "PTV");
        assertFalse(box.check().notes().toString().contains("outline"));
        box.region("Body", WaterBox.box(-80, 80, -20, 80), "EXTERNAL");
        List<Note> notes = box.check().notes();
        assertNoted(notes, "Body, leaves out about 922 cc");
        assertNoted(notes, "100 % of PTV lies outside");
        box.region(
                "Body",
                Stream.of(WaterBox.box(-80, 80, -80, 80), WaterBox.box(20, 60, -20, 20))
                        .flatMap(List::stream)
                        .toList(),
                "EXTERNAL");
        assertNoted(box.check().notes(), "cc of matter");
    }

    @Test
    void aCaseFileKeepsAllOfIt() {
        WaterBox box = box();
        box.applicator(new DataSet(), "SYM_CIRCULAR", 30);
        box.beam
                .items(
                        Tag.BEAM_LIMITING_DEVICE_SEQUENCE,
                        List.of(WaterBox.leaves("MLCX1", -20, 20), WaterBox.leaves("MLCX2", -30, 0, 30)))
                .integers(Tag.NUMBER_OF_BOLI, 1);
        box.first.items(
                Tag.BEAM_LIMITING_DEVICE_POSITION_SEQUENCE,
                List.of(Exported.device("MLCX1", -9, 20), Exported.device("MLCX2", -20, -20, 5, 8)));
        List.of(
                        Tag.TABLE_TOP_ECCENTRIC_ANGLE,
                        Tag.TABLE_TOP_PITCH_ANGLE,
                        Tag.TABLE_TOP_ROLL_ANGLE,
                        Tag.GANTRY_PITCH_ANGLE)
                .forEach(tag -> WaterBox.put(box.first, tag, tag.number % 7 + 1));
        box.plan.items(Tag.PATIENT_SETUP_SEQUENCE, List.of(WaterBox.setUp(2, "FFS"), box.setUp));
        box.slices.forEach(slice -> slice.text(Tag.RESCALE_TYPE, "Z_EFF").text(Tag.PATIENT_SEX, "O"));
        Case read = box.open();
        CaseFile.write(read, folder.resolve("case.h5"), true, Progress.NONE);
        Case again = CaseFile.read(folder.resolve("case.h5"), Progress.NONE);
        Function<Case, List<Object>> facts = one -> {
            TreatmentBeam beam = one.clinic().plans().get(0).beams().get(0);
            return List.of(
                    one.patient(),
                    one.clinic().obstacles(),
                    beam.particulars(),
                    beam.opening(beam.points().get(1)));
        };
        assertEquals(facts.apply(read), facts.apply(again));
        assertEquals(
                8, again.clinic().plans().get(0).beams().get(0).particulars().size());
    }

    @Test
    void anExportRepeatsThePatientAndTheStudyUnlessItIsAnonymised() throws IOException {
        WaterBox box = box();
        box.slices.forEach(slice -> slice.text(Tag.PATIENT_BIRTH_DATE, "19700101")
                .text(Tag.ACCESSION_NUMBER, "A7")
                .text(Tag.REFERRING_PHYSICIAN_NAME, "Müller^Zoë"));
        String name = "Ж".repeat(64);
        Case read = box.open();
        Structure body = read.structure("Body");
        Case patientCase = read.withStructures(
                        List.of(new Structure(name, body.voxels(), body.contours(), body.traits())), List.of())
                .detached();
        for (Case exported : List.of(patientCase, patientCase.anonymised())) {
            Map<String, byte[]> files = new HashMap<>();
            DicomExport.writeAnatomy(exported, files::put);
            Attributes set = new Parser(
                            new ByteArrayInputStream(files.get("rtstruct.dcm")), files.get("rtstruct.dcm").length, true)
                    .read();
            assertEquals(
                    exported.isAnonymised() ? List.of("", "", "") : List.of("19700101", "A7", "Müller^Zoë"),
                    Stream.of(Tag.PATIENT_BIRTH_DATE, Tag.ACCESSION_NUMBER, Tag.REFERRING_PHYSICIAN_NAME)
                            .map(set::text)
                            .toList());
            assertTrue(set.within(Tag.STRUCTURE_SET_ROI_SEQUENCE)
                    .anyMatch(roi -> roi.text(Tag.ROI_NAME).equals(name)));
        }
    }
}
