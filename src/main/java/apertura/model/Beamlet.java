package apertura.model;

/** One matrix column's rectangle at the isocentre plane, given by its centre and size. */
public record Beamlet(double xMm, double yMm, double widthMm, double heightMm) {
    /** Positions closer than this are the same position. */
    public static final double TOLERANCE_MM = 0.01;

    public Beamlet {
        if (!Double.isFinite(xMm + yMm + widthMm + heightMm) || widthMm <= 0 || heightMm <= 0) {
            throw new BadInputException("a beamlet needs a finite centre and a positive size, but has centre " + xMm
                    + ", " + yMm + " and size " + widthMm + " x " + heightMm + " mm");
        }
    }

    public double leftMm() {
        return xMm - widthMm / 2;
    }

    public double rightMm() {
        return xMm + widthMm / 2;
    }

    public double areaCm2() {
        return widthMm * heightMm / 100;
    }
}
