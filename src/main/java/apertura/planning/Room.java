package apertura.planning;

/** How large a draft may grow. */
record Room(int angles, int apertures) {
    /** No larger than the draft is. */
    static Room of(Draft draft) {
        return new Room(draft.beams().size(), draft.size());
    }

    Room plusApertures(int more, int limit) {
        return new Room(angles, (int) Math.min(limit, (long) apertures + more));
    }
}
