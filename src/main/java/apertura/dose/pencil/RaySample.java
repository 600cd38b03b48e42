package apertura.dose.pencil;

import apertura.model.BeamModel;

/** One thread's scratch space: a point as a beam sees it, and the Gaussians with which it reads the fluence. */
final class RaySample {
    /** The depth in mm of water, then the inverse of each component's width. */
    static final int PATH = 1 + BeamModel.COMPONENTS;

    /** Projected to the isocentre plane. */
    float uMm;

    float vMm;
    /** From the source, along the beam's axis. */
    float zMm;

    final float[] path = new float[PATH];
    final float[] weights = new float[Pencil.TERMS];
    final float[] variancesMm2 = new float[Pencil.TERMS];
}
