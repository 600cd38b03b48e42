package apertura.ui.slice;

import apertura.model.Vec3;

/** Where a plane lies in a picture. One scale serves both directions, so shapes are true. */
record Viewport(Plane plane, Vec3 centreMm, double pixelsPerMm, double width, double height) {
    double x(double acrossMm) {
        return width / 2 + (acrossMm - Plane.part(centreMm, plane.across)) * pixelsPerMm;
    }

    double y(double alongMm) {
        return height / 2 + plane.downwards * (alongMm - Plane.part(centreMm, plane.along)) * pixelsPerMm;
    }

    double x(Vec3 pointMm) {
        return x(Plane.part(pointMm, plane.across));
    }

    double y(Vec3 pointMm) {
        return y(Plane.part(pointMm, plane.along));
    }

    double acrossMm(double x) {
        return Plane.part(centreMm, plane.across) + (x - width / 2) / pixelsPerMm;
    }

    double alongMm(double y) {
        return Plane.part(centreMm, plane.along) + plane.downwards * (y - height / 2) / pixelsPerMm;
    }

    /** The point under a pixel, in the slice that passes through the cursor. */
    Vec3 pointAt(double x, double y, Vec3 cursorMm) {
        return plane.point(acrossMm(x), alongMm(y), Plane.part(cursorMm, plane.through));
    }

    /** The same view with more or fewer pixels. */
    Viewport scaled(double factor) {
        return new Viewport(plane, centreMm, pixelsPerMm * factor, width * factor, height * factor);
    }
}
