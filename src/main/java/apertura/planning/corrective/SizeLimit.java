package apertura.planning.corrective;

/** How large a working plan may grow. */
public record SizeLimit(int angles, int apertures) {
    /** No larger than the working plan is. */
    public static SizeLimit of(WorkingPlan working) {
        return new SizeLimit(working.beams().size(), working.size());
    }

    public SizeLimit plusApertures(int more, int limit) {
        return new SizeLimit(angles, (int) Math.min(limit, (long) apertures + more));
    }
}
