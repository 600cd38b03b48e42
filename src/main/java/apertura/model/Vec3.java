package apertura.model;

import java.util.List;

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

    /** From three numbers with commas between them. A refusal begins with {@code needed}. */
    public static Vec3 parse(String text, String needed) {
        List<String> parts = List.of(text.strip().split("\\s*[,;]\\s*", -1));
        if (parts.size() != 3 || !parts.stream().allMatch(part -> part.matches("[-+]?(\\d{1,5}\\.?\\d*|\\.\\d+)"))) {
            throw new BadInputException(needed + " in mm, such as 12.5,-30,0, not \"" + text + "\"");
        }
        return new Vec3(
                Double.parseDouble(parts.get(0)), Double.parseDouble(parts.get(1)), Double.parseDouble(parts.get(2)));
    }

    /** As {@link #parse} reads it. */
    public String inText() {
        return Decimals.plain(x) + ", " + Decimals.plain(y) + ", " + Decimals.plain(z);
    }
}
