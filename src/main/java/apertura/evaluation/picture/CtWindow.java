package apertura.evaluation.picture;

/** The range of Hounsfield units that runs from black to white. */
public record CtWindow(double widthHu, double levelHu) {
    public static final CtWindow SOFT_TISSUE = new CtWindow(500, 40);
    public static final CtWindow BONE = new CtWindow(1800, 400);
    public static final CtWindow LUNG = new CtWindow(1500, -600);
    public static final CtWindow BRAIN = new CtWindow(100, 40);

    /** Writes the values as opaque greys, from this pixel on. */
    void paint(float[] hu, int[] argb, int first) {
        float perHu = (float) (255 / widthHu);
        float atZero = (float) (255 * (0.5 - levelHu / widthHu));
        for (int i = 0; i < hu.length; i++) {
            argb[first + i] = 0xff000000 | 0x010101 * Math.max(0, Math.min(255, (int) (atZero + perHu * hu[i])));
        }
    }
}
