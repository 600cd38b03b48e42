package apertura.io.dicom;

import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Where an axial image's pixels lie. Its rows may run either way along x or y; a case's always run along +x.
 *
 * @param cornerMm the centre of the pixel with the least x and y
 * @param first that pixel's index in the file
 * @param xStride the step in the file's index for a step along +x
 * @param normal +1 where the image's own normal points to the head, else -1
 */
record ImagePlane(
        int nx, int ny, double dxMm, double dyMm, Vec3 cornerMm, int first, int xStride, int yStride, int normal) {
    /** A tilt of this much moves the far edge of a 500 mm image by a quarter of a millimetre. */
    private static final double SKEW = 5e-4;

    static ImagePlane of(Attributes image) {
        double[] cosines = image.numbers(Tag.IMAGE_ORIENTATION_PATIENT, 6);
        double[] position = image.numbers(Tag.IMAGE_POSITION_PATIENT, 3);
        double[] spacing = image.numbers(Tag.PIXEL_SPACING, 2);
        int columns = image.integer(Tag.COLUMNS);
        int rows = image.integer(Tag.ROWS);
        Limits.count((long) rows * columns, Limits.MAX_VOXELS, "pixels in a slice");
        if (rows == 0 || columns == 0 || !(spacing[0] > 0 && spacing[1] > 0)) {
            throw new BadInputException("its rows, columns and pixel spacing must be positive");
        }
        long[] whole = Arrays.stream(cosines).mapToLong(Math::round).toArray();
        boolean rowsAlongX = whole[0] != 0;
        boolean axial = Math.abs(whole[rowsAlongX ? 0 : 1] * whole[rowsAlongX ? 4 : 3]) == 1
                && Arrays.stream(whole).filter(cosine -> cosine != 0).count() == 2;
        if (!axial || IntStream.range(0, 6).anyMatch(i -> Math.abs(cosines[i] - Math.rint(cosines[i])) > SKEW)) {
            throw new BadInputException("it is oblique, tilted or not axial (its direction cosines are "
                    + Arrays.stream(cosines)
                            .mapToObj(c -> Decimals.plain(Math.rint(1e4 * c) / 1e4))
                            .collect(Collectors.joining(", "))
                    + "); resample it to axial slices in its source");
        }
        // Pixel Spacing gives the distance between rows first.
        Axis along = new Axis(columns, spacing[1], 1, whole[rowsAlongX ? 0 : 1] > 0);
        Axis down = new Axis(rows, spacing[0], columns, whole[rowsAlongX ? 4 : 3] > 0);
        Axis x = rowsAlongX ? along : down;
        Axis y = rowsAlongX ? down : along;
        return new ImagePlane(
                x.count,
                y.count,
                x.stepMm,
                y.stepMm,
                new Vec3(x.least(position[0]), y.least(position[1]), position[2]),
                x.first() + y.first(),
                x.signedStride(),
                y.signedStride(),
                (int) (whole[0] * whole[4] - whole[1] * whole[3]));
    }

    private record Axis(int count, double stepMm, int stride, boolean ascends) {
        double least(double firstMm) {
            return ascends ? firstMm : firstMm - (count - 1) * stepMm;
        }

        int first() {
            return ascends ? 0 : (count - 1) * stride;
        }

        int signedStride() {
            return ascends ? stride : -stride;
        }
    }

    int size() {
        return nx * ny;
    }

    /** The file's index of a pixel. */
    int index(int ix, int iy) {
        return first + ix * xStride + iy * yStride;
    }

    Grid grid(int nz, double firstZMm, double dzMm) {
        Limits.count((double) size() * nz, Limits.MAX_VOXELS, "voxels");
        return new Grid(nx, ny, nz, new Vec3(dxMm, dyMm, dzMm), new Vec3(cornerMm.x(), cornerMm.y(), firstZMm));
    }
}
