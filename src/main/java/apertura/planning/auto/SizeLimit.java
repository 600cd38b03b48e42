package apertura.planning.auto;

/** How large a draft may grow. */
record SizeLimit(int angles, int apertures) {
    /** No larger than the draft is. */
    static SizeLimit of(WorkingPlan draft) {
        return new SizeLimit(draft.beams().size(), draft.size());
    }

    SizeLimit plusApertures(int more, int limit) {
        return new SizeLimit(angles, (int) Math.min(limit, (long) apertures + more));
    }
}
