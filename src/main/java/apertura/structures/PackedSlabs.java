package apertura.structures;

import apertura.model.BadInputException;
import apertura.model.Slab;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Contours as one word of text. Each slab is its z, its two faces and its number of outlines; each outline is its number
 * of coordinates and then, for each, the step from the point before. All are 32-bit integers, lengths in micrometres.
 * The whole is deflated and written in Base64 for URLs.
 */
final class PackedSlabs {
    private static final double PER_MM = 1000;
    private static final int MOST_BYTES = 200 << 20;

    private PackedSlabs() {}

    static String pack(List<Slab> slabs) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
            for (Slab slab : slabs) {
                out.writeInt(steps(slab.zMm()));
                out.writeInt(steps(slab.lowMm()));
                out.writeInt(steps(slab.highMm()));
                out.writeInt(slab.outlines().size());
                for (double[] xy : slab.outlines()) {
                    out.writeInt(xy.length);
                    for (int i = 0; i < xy.length; i++) {
                        out.writeInt(steps(xy[i]) - (i < 2 ? 0 : steps(xy[i - 2])));
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
    }

    private static int steps(double mm) {
        return (int) Math.round(PER_MM * mm);
    }

    static List<Slab> unpack(String packed) {
        try (InputStream in = new InflaterInputStream(
                new ByteArrayInputStream(Base64.getUrlDecoder().decode(packed)))) {
            IntBuffer values = ByteBuffer.wrap(in.readNBytes(MOST_BYTES)).asIntBuffer();
            if (in.read() >= 0) {
                throw new BadInputException("it has too many points");
            }
            List<Slab> slabs = new ArrayList<>();
            while (values.hasRemaining()) {
                Slab plane = new Slab(values.get() / PER_MM, values.get() / PER_MM, values.get() / PER_MM, List.of());
                List<double[]> outlines = new ArrayList<>();
                for (int left = values.get(); left > 0; left--) {
                    outlines.add(outline(values));
                }
                slabs.add(plane.with(outlines));
            }
            return slabs;
        } catch (IOException | IllegalArgumentException | BufferUnderflowException e) {
            throw new BadInputException("its contours are damaged or cut short", e);
        }
    }

    private static double[] outline(IntBuffer values) {
        int count = values.get();
        if (count < 0 || count > values.remaining()) {
            throw new BufferUnderflowException();
        }
        int[] at = new int[2];
        double[] xy = new double[count];
        for (int i = 0; i < count; i++) {
            at[i & 1] += values.get();
            xy[i] = at[i & 1] / PER_MM;
        }
        return xy;
    }
}
