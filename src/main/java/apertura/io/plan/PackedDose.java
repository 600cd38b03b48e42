package apertura.io.plan;

import apertura.io.files.Json;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** A dose's values as text, in the steps of {@link DoseGrid#steps}. */
public final class PackedDose {
    private PackedDose() {}

    /** The differences from voxel to voxel, first their high bytes and then their low ones, which deflates well. */
    public static String of(DoseGrid dose) {
        int count = dose.gy().length;
        byte[] bytes = new byte[2 * count];
        for (int voxel = 0, before = 0; voxel < count; voxel++) {
            int step = dose.steps(voxel);
            bytes[voxel] = (byte) ((step - before) >> Byte.SIZE);
            bytes[count + voxel] = (byte) (step - before);
            before = step;
        }
        return deflated(bytes);
    }

    public static DoseGrid read(Json packed, double maxGy, Grid grid, double[] planesMm) {
        Limits.reserve(8L * grid.voxelCount(), "a stored dose");
        byte[] bytes = inflated(packed, 2L * grid.voxelCount() + 1);
        if (bytes.length != 2L * grid.voxelCount()) {
            throw new BadInputException(packed + " does not fit its grid");
        }
        float[] gy = new float[grid.voxelCount()];
        for (int voxel = 0, step = 0; voxel < gy.length; voxel++) {
            step = (step + (bytes[voxel] << Byte.SIZE) + Byte.toUnsignedInt(bytes[gy.length + voxel])) & DoseGrid.STEPS;
            gy[voxel] = (float) (maxGy * step / DoseGrid.STEPS);
        }
        return new DoseGrid(grid, planesMm, gy);
    }

    static String deflated(byte[] bytes) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(Base64.getEncoder().wrap(text))) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString(StandardCharsets.US_ASCII);
    }

    static byte[] inflated(Json packed, long mostBytes) {
        try (InputStream in = new InflaterInputStream(Base64.getDecoder()
                .wrap(new ByteArrayInputStream(packed.text().getBytes(StandardCharsets.US_ASCII))))) {
            return in.readNBytes((int) Math.min(mostBytes, Integer.MAX_VALUE - 8));
        } catch (IOException e) {
            throw new BadInputException(packed + " is damaged", e);
        }
    }
}
