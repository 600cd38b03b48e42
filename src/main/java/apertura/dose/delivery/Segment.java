package apertura.dose.delivery;

/**
 * An aperture as the machine forms it. The arrays have a position for every pair, from the most negative y.
 *
 * @param aperture its place among the beam's apertures in the plan, counting from 1
 * @param weight over the whole course
 * @param mu in one fraction
 */
public record Segment(int aperture, double weight, double mu, Jaws jaws, double[] leftMm, double[] rightMm) {
    public boolean isOpen(int pair) {
        return rightMm[pair] > leftMm[pair];
    }

    /** The distances that all leaves move on the way to the other segment, added up. */
    double travelMm(Segment other) {
        double sum = 0;
        for (int pair = 0; pair < leftMm.length; pair++) {
            sum += Math.abs(leftMm[pair] - other.leftMm[pair]) + Math.abs(rightMm[pair] - other.rightMm[pair]);
        }
        return sum;
    }

    /** Leaves move together, so the one with the longest way sets the time. */
    double longestMoveMm(Segment other) {
        double longest = 0;
        for (int pair = 0; pair < leftMm.length; pair++) {
            longest = Math.max(longest, Math.abs(leftMm[pair] - other.leftMm[pair]));
            longest = Math.max(longest, Math.abs(rightMm[pair] - other.rightMm[pair]));
        }
        return longest;
    }
}
