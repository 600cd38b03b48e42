package apertura.evaluation.picture;

import apertura.model.Vec3;

/** Where a plane lies in a picture. One scale serves both directions, so shapes are true. */
public record Viewport(Plane plane, Vec3 centreMm, double pixelsPerMm, double width, double height) {
    public double x(double acrossMm) {
        return width / 2 + (acrossMm - Plane.part(centreMm, plane.across)) * pixelsPerMm;
    }

    public double y(double alongMm) {
        return height / 2 + plane.downwards * (alongMm - Plane.part(centreMm, plane.along)) * pixelsPerMm;
    }

    public double x(Vec3 pointMm) {
        return x(Plane.part(pointMm, plane.across));
    }

    public double y(Vec3 pointMm) {
        return y(Plane.part(pointMm, plane.along));
    }

    public double acrossMm(double x) {
        return Plane.part(centreMm, plane.across) + (x - width / 2) / pixelsPerMm;
    }

    public double alongMm(double y) {
        return Plane.part(centreMm, plane.along) + plane.downwards * (y - height / 2) / pixelsPerMm;
    }

    /** The point under a pixel, in the slice that lies at this position. */
    public Vec3 pointAt(double x, double y, double throughMm) {
        return plane.point(acrossMm(x), alongMm(y), throughMm);
    }

    /** The same view with more or fewer pixels. */
    Viewport scaled(double factor) {
        return new Viewport(plane, centreMm, pixelsPerMm * factor, width * factor, height * factor);
    }
}
