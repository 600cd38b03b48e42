package apertura.dose;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.pencil.PencilBeamEngine;
import apertura.dose.pencil.Phantoms;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.Definition;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Rectangle;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import apertura.workflow.Recalculate;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each thing that changes a computed dose, against the same set-up stated in another way. */
class WhatTheBeamMeetsTest {
    private static final BeamAngle FRONT = new BeamAngle(0, 0);
    private static final Predicate<Vec3> BLOCK = p -> Math.abs(p.y()) < 42;
    private static final Predicate<Vec3> SLAB = p -> p.y() > -62 && p.y() < -42;

    private static Case water(Predicate<Vec3> where) {
        return Phantoms.of(new Vec3(60, 72, 60), 4, PatientPosition.HFS, p -> where.test(p) ? 1 : 0);
    }

    private static Structure region(Case of, String name, String type, Predicate<Vec3> where) {
        return new Structure(
                name,
                IntStream.range(0, of.grid().voxelCount())
                        .filter(voxel -> where.test(of.grid().centreMm(voxel)))
                        .toArray(),
                null,
                new Traits(null, type, null));
    }

    private static Dose square(Case patientCase, double sideMm) {
        PencilBeamEngine engine = new PencilBeamEngine(patientCase, Machine.GENERIC);
        return engine.dose(List.of(Phantoms.square(engine, FRONT, Phantoms.ORIGIN, sideMm)), Progress.NONE);
    }

    /** A bolus is drawn in air, and a couch is on the CT but outside the body. */
    @ParameterizedTest
    @CsvSource({"BOLUS, false", "SUPPORT, true"})
    void aBolusAndACouchAbsorbAsTheSameWaterInTheBodyDoes(String type, boolean onCt) {
        Case ct = water(onCt ? BLOCK.or(SLAB) : BLOCK);
        Structure body = region(ct, "Body", "EXTERNAL", BLOCK);
        double thicker = square(water(BLOCK.or(SLAB)), 50).at(Phantoms.ORIGIN);
        assertEquals(
                thicker,
                square(ct.withStructures(List.of(body, region(ct, "Extra", type, SLAB)), List.of()), 50)
                        .at(Phantoms.ORIGIN),
                1e-6);
        assertTrue(square(ct.withStructures(List.of(body), List.of()), 50).at(Phantoms.ORIGIN) > 1.05 * thicker);
    }

    @Test
    void metalInTheBeamIsWarnedOfUntilItHasADensity() {
        Predicate<Vec3> screw = p -> p.length() < 7;
        Case ct = Phantoms.of(new Vec3(60, 60, 60), 4, PatientPosition.HFS, p -> screw.test(p) ? 2.6 : 1);
        assertTrue(Note.warnings(square(ct, 50).notes()).toString().contains("cc of metal"));
        Case known = ct.withStructures(
                List.of(ct.structure("Body"), region(ct, "Screw", "", screw)),
                List.of(new Definition.Density("Screw", 3.7)));
        assertFalse(square(known, 50).notes().toString().contains("metal"));
    }

    @Test
    void onlySmallFieldsAreWarnedOf() {
        assertTrue(Note.warnings(square(water(BLOCK), 14).notes())
                .toString()
                .contains("100 % of the monitor units go through openings smaller"));
        assertFalse(square(water(BLOCK), 16).notes().toString().contains("openings smaller"));
    }

    /** One pair of leaves, open from 10 to 40 mm, on a beam from the front of a patient who lies as the plan says. */
    private static Dose offAxis(boolean leavesAlongY, PatientPosition stated) {
        Case ct = water(BLOCK);
        ControlPoint open =
                new ControlPoint(0, 0, new Rectangle(-50, 50, -50, 50), new double[] {10}, new double[] {40});
        TreatmentBeam beam = new TreatmentBeam(
                1,
                "",
                Machine.GENERIC.geometry(FRONT, 0, Phantoms.ORIGIN),
                100,
                1,
                List.of(),
                new double[] {-10, 10},
                leavesAlongY,
                List.of(open, open.at(1, 0)));
        ClinicPlan plan = new ClinicPlan("p", "", "", stated, 1, List.of(), List.of(beam), null, List.of(), List.of());
        return Dose.stored(
                ct, Recalculate.on(Machine.GENERIC).of(ct, plan, Progress.NONE).dose());
    }

    @ParameterizedTest
    @CsvSource({
        "false, HFS, 1, -1, 0",
        "true, HFS, 0, -1, 1",
        "false, FFS, -1, -1, 0",
        "true, FFS, 0, -1, -1",
        "false, HFP, -1, 1, 0"
    })
    void theDoseLiesWhereIecPutsTheOpening(boolean leavesAlongY, PatientPosition stated, int x, int y, int z) {
        Vec3 peak = offAxis(leavesAlongY, stated).hottestMm();
        assertArrayEquals(new double[] {25 * x, 28 * y, 25 * z}, new double[] {peak.x(), peak.y(), peak.z()}, 9);
    }
}
