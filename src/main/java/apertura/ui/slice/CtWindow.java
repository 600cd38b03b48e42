package apertura.ui.slice;

/** The range of Hounsfield units that runs from black to white. */
record CtWindow(double widthHu, double levelHu) {
    static final CtWindow SOFT_TISSUE = new CtWindow(500, 40);
    static final CtWindow BONE = new CtWindow(1800, 400);
    static final CtWindow LUNG = new CtWindow(1500, -600);
    static final CtWindow BRAIN = new CtWindow(100, 40);

    int grey(double hu) {
        return 0x010101 * (int) Math.max(0, Math.min(255, 255 * ((hu - levelHu) / widthHu + 0.5)));
    }
}
