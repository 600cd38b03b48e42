package apertura.dose.pencil;

import apertura.delivery.Exposure;
import apertura.dose.Medium;
import apertura.model.Grid;
import apertura.model.MachineBeam;
import java.util.HashMap;
import java.util.List;

/** One of a machine's beams, ready for a case. */
record CalibratedPencil(MachineBeam beam, Pencil pencil, Rays rays, Rays sparseRays, float gyPerUnit) {
    private static final double FINEST_STEP_MM = 2;
    private static final double COARSEST_STEP_MM = 3.5;
    /** Of the rays that a rough dose has outside the field, where there is only scatter. */
    private static final double SPARSE_STEP_MM = 10;

    static CalibratedPencil of(MachineBeam beam, Medium medium, Grid grid) {
        Pencil pencil = new Pencil(beam.model());
        double voxelMm = 10 * Math.cbrt(grid.voxelCc());
        Rays rays = new Rays(
                medium, beam.model(), Math.max(FINEST_STEP_MM, Math.min(COARSEST_STEP_MM, Math.rint(2 * voxelMm) / 2)));
        return new CalibratedPencil(beam, pencil, rays, new Rays(medium, beam.model(), SPARSE_STEP_MM), (float)
                (beam.gyPerMu() / new WaterTank(pencil, new HashMap<>()).reference()));
    }

    Ladder fluence(List<Exposure> exposures) {
        return new Ladder(exposures, beam.model(), beam.leafTransmission(), Lines.BEST);
    }

    /** At point i of the x, y, z triples. */
    float gy(Fan fan, Ladder fluence, float[] pointsMm, int i, RaySample spot) {
        if (!fan.place(pointsMm, i, spot)) {
            return 0;
        }
        fan.read(spot);
        return gyPerUnit * pencil.dose(spot, fluence);
    }
}
