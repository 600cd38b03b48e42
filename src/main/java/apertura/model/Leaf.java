package apertura.model;

/** One open leaf pair at the isocentre plane. */
public record Leaf(double yMm, double leftMm, double rightMm) {
    public Leaf {
        if (!Double.isFinite(yMm + leftMm + rightMm) || leftMm > rightMm) {
            throw new BadInputException("the leaf pair at y = " + yMm
                    + " mm needs finite positions with leftMm <= rightMm, not " + leftMm + " and " + rightMm);
        }
        if (Math.max(-leftMm, rightMm) > 10_000) {
            throw new BadInputException("the leaf pair at y = " + yMm + " mm stands more than 10 m from the axis");
        }
    }
}
