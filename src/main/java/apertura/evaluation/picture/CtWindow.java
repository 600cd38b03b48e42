package apertura.evaluation.picture;

/** The range of Hounsfield units that runs from black to white. */
public record CtWindow(double widthHu, double levelHu) {
    public static final CtWindow SOFT_TISSUE = new CtWindow(500, 40);
    public static final CtWindow BONE = new CtWindow(1800, 400);
    public static final CtWindow LUNG = new CtWindow(1500, -600);
    public static final CtWindow BRAIN = new CtWindow(100, 40);

    public int grey(double hu) {
        return 0x010101 * Math.max(0, Math.min(255, (int) (255 * ((hu - levelHu) / widthHu + 0.5))));
    }
}
