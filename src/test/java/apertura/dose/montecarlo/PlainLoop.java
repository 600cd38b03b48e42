package apertura.dose.montecarlo;

import apertura.dose.DensityMap;
import apertura.dose.Dose;
import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.MachineBeam;
import apertura.model.Vec3;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The same physics without any trick: each photon interacts once, where Woodcock's method puts it, and each electron is traced through every
 * voxel that it crosses. It is what the engine's speed and its stretched tracks are held against. Lengths are in mm from the box's corner.
 */
final class PlainLoop {
    private final double[] tally;
    private final Voxels voxels;
    private final double[] spacing;
    private final int[] size;
    private final double densest;
    private final SplittableRandom random;

    PlainLoop(DensityMap densities, long seed) {
        voxels = new Voxels(densities.medium().grid(), densities.medium().values());
        Grid grid = voxels.grid;
        spacing = new double[] {
            grid.spacingMm().x(), grid.spacingMm().y(), grid.spacingMm().z()
        };
        size = new int[] {grid.nx(), grid.ny(), grid.nz()};
        tally = new double[grid.voxelCount()];
        densest = IntStream.range(0, tally.length)
                .mapToDouble(i -> voxels.densities[i])
                .max()
                .orElseThrow();
        random = new SplittableRandom(seed);
    }

    /** The dose of {@link Tanks#square} at an SSD of 900 mm, from so many photons. */
    Dose field(Case tank, MachineBeam beam, double sideMm, long photons) {
        Head head = new Head(beam);
        Vec3 corner = voxels.grid.originMm().minus(voxels.grid.spacingMm().times(0.5));
        float[] mev = new float[1];
        float[] weight = new float[1];
        Direction direction = new Direction();
        for (long i = 0; i < photons; i++) {
            head.spectrum.draw(random.nextFloat(), 1, mev, weight);
            double u = (random.nextDouble() - 0.5) * sideMm;
            double v = (random.nextDouble() - 0.5) * sideMm;
            direction.along((float) u, 1000, (float) v);
            photon(
                    new double[] {0.9 * u - corner.x(), -corner.y(), 0.9 * v - corner.z()},
                    direction,
                    mev[0],
                    weight[0]);
        }
        double gy = 100 * sideMm * sideMm * head.photonsPerMuMm2 / photons / (1000 * voxels.grid.voxelCc());
        return Dose.ofVoxels(
                tank, voxel -> gy * tally[voxels.grid.voxelAt(tank.grid().centreMm(voxel))]);
    }

    /** -1 outside the box. */
    private int voxel(double[] at) {
        int index = 0;
        for (int axis = 2; axis >= 0; axis--) {
            int i = (int) Math.floor(at[axis] / spacing[axis]);
            if (i < 0 || i >= size[axis]) {
                return -1;
            }
            index = index * size[axis] + i;
        }
        return index;
    }

    /** From a place in the box. The tally gets MeV over the density. */
    private void photon(double[] start, Direction heading, float startMev, double weight) {
        double[] at = start.clone();
        Direction direction = new Direction();
        direction.set(heading);
        Interaction interaction = new Interaction();
        float mev = startMev;
        for (double photons = weight; photons > 0 && mev > Photons.LEAST_MEV; ) {
            double mm = -Math.log(1 - random.nextDouble()) / (Photons.attenuationPerMm(mev) * densest);
            at[0] += mm * direction.x;
            at[1] += mm * direction.y;
            at[2] += mm * direction.z;
            int voxel = voxel(at);
            if (voxel < 0) {
                return;
            }
            if (random.nextDouble() * densest < voxels.densities[voxel]) {
                interaction.draw(mev, direction, random);
                for (int e = 0; e < interaction.electrons; e++) {
                    electron(at.clone(), interaction.electronDirections[e], interaction.electronMev[e], photons);
                }
                photons *= interaction.photons;
                mev = interaction.photonMev;
                direction.set(interaction.photonDirection);
            }
        }
    }

    private void electron(double[] at, Direction direction, float mev, double weight) {
        if (mev < 0.1) {
            tally[voxel(at)] += weight * Electrons.absorbedMev(mev) / voxels.densities[voxel(at)];
            return;
        }
        for (float left = Electrons.rangeMm(mev); left > 0; ) {
            float step = left < 0.45 ? left : Electrons.stepMm(left);
            double mevPerMm =
                    weight * (Electrons.absorbedOverMev(left) - Electrons.absorbedOverMev(left - step)) / step;
            double hinge = random.nextDouble();
            double mean = -Math.expm1(-step * Electrons.scatteringPerMm(Electrons.energyMev(left - step / 2)));
            double chance = 1 - random.nextDouble();
            if (!trace(at, direction, hinge * step, mevPerMm)) {
                return;
            }
            direction.turn(
                    (float) Math.min(2, mean < 0.3 ? -mean * Math.log(chance) : 2 * Math.pow(chance, 2 / mean - 1)),
                    random.nextInt());
            if (!trace(at, direction, (1 - hinge) * step, mevPerMm)) {
                return;
            }
            left -= step;
        }
    }

    /** False if the electron has left. */
    private boolean trace(double[] at, Direction direction, double waterMm, double mevPerMm) {
        double[] along = {direction.x, direction.y, direction.z};
        for (double left = waterMm; left > 1e-9; ) {
            int voxel = voxel(at);
            if (voxel < 0 || voxels.densities[voxel] == 0) {
                return false;
            }
            double mm = left / voxels.densities[voxel];
            for (int axis = 0; axis < 3; axis++) {
                double wall = (Math.floor(at[axis] / spacing[axis]) + (along[axis] > 0 ? 1 : 0)) * spacing[axis];
                mm = along[axis] == 0 ? mm : Math.min(mm, (wall - at[axis]) / along[axis] + 1e-6);
            }
            tally[voxel] += mevPerMm * mm;
            left -= mm * voxels.densities[voxel];
            for (int axis = 0; axis < 3; axis++) {
                at[axis] += mm * along[axis];
            }
        }
        return true;
    }
}
