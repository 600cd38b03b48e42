package apertura.dose;

/**
 * A dose, and what each beam gives one place.
 *
 * @param pointGy the mean over that place's voxels, over the whole course
 */
public record BeamDoses(Dose dose, double[] pointGy) {}
