package apertura.model;

/** A point or an extent in three dimensions. */
public record Vec3(double x, double y, double z) {
    public Vec3 minus(Vec3 other) {
        return new Vec3(x - other.x, y - other.y, z - other.z);
    }

    public Vec3 plus(Vec3 other) {
        return new Vec3(x + other.x, y + other.y, z + other.z);
    }

    public Vec3 times(double factor) {
        return new Vec3(factor * x, factor * y, factor * z);
    }

    public double dot(Vec3 other) {
        return x * other.x + y * other.y + z * other.z;
    }

    public double length() {
        return Math.sqrt(dot(this));
    }

    /** As messages name a point of the patient. */
    public String asPlace() {
        return "at x " + Decimals.fixed(x, 0) + ", y " + Decimals.fixed(y, 0) + ", z " + Decimals.fixed(z, 0) + " mm";
    }

    boolean isFinite() {
        return Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(z);
    }
}
