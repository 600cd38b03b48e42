package apertura.dose.montecarlo;

/** A straight path through the voxels, as points at equal distances that all lie in the box. One thread's. */
final class Ray {
    /** The points keep this many voxels from the box's faces. */
    private static final float MARGIN = 1;

    final Direction direction = new Direction();

    /** The first point's place, and the step to the next. */
    float x;

    float y;
    float z;
    float dx;
    float dy;
    float dz;
    int points;
    private final Voxels voxels;
    private float enterSteps;
    private float leaveSteps;

    Ray(Voxels voxels) {
        this.voxels = voxels;
    }

    /** From this place along the direction. The first point lies this share of a step beyond the start, or beyond where the ray enters. */
    void start(float fromX, float fromY, float fromZ, float stepMm, float phase) {
        dx = direction.x * stepMm * voxels.perX;
        dy = direction.y * stepMm * voxels.perY;
        dz = direction.z * stepMm * voxels.perZ;
        enterSteps = 0;
        leaveSteps = Float.MAX_VALUE;
        clip(fromX, dx, voxels.grid.nx());
        clip(fromY, dy, voxels.grid.ny());
        clip(fromZ, dz, voxels.grid.nz());
        float first = enterSteps + phase;
        points = leaveSteps > first ? (int) (leaveSteps - first) + 1 : 0;
        x = fromX + first * dx;
        y = fromY + first * dy;
        z = fromZ + first * dz;
    }

    private void clip(float from, float step, int size) {
        float inverse = 1 / (Math.abs(step) < 1e-9f ? 1e-9f : step);
        float low = (MARGIN - from) * inverse;
        float high = (size - MARGIN - from) * inverse;
        enterSteps = Math.max(enterSteps, Math.min(low, high));
        leaveSteps = Math.min(leaveSteps, Math.max(low, high));
    }

    /** The voxel of a point, whose number is a float because converting it costs more than the rest. */
    int voxel(float point) {
        return voxels.at(x + point * dx, y + point * dy, z + point * dz);
    }
}
