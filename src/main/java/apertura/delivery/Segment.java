package apertura.delivery;

import apertura.model.ControlPoint;
import apertura.model.Rectangle;

/**
 * An aperture as the machine forms it.
 *
 * @param aperture its place among the beam's apertures in the plan, counting from 1
 * @param mu in one fraction
 * @param shape its jaws and leaves
 */
record Segment(int aperture, double mu, ControlPoint shape) {
    Segment(int aperture, double mu, Rectangle jaws, double[] leftMm, double[] rightMm) {
        this(aperture, mu, new ControlPoint(0, 0, jaws, leftMm, rightMm));
    }

    /** The distances that all leaves move on the way to the other segment, added up. */
    double travelMm(Segment other) {
        double sum = 0;
        for (int pair = 0; pair < shape.leftMm().length; pair++) {
            sum += Math.abs(shape.leftMm()[pair] - other.shape.leftMm()[pair])
                    + Math.abs(shape.rightMm()[pair] - other.shape.rightMm()[pair]);
        }
        return sum;
    }
}
